import type { Mission } from '../model/mission.js';
import type { TrackId } from '../model/track.js';
import type { Variety, Wedge } from './array/variety.js';
import type { DriveFaults } from './drive.js';
import type { MapError } from './ground.js';

// docs/simulation.md says what each setting means.

/** Random targets. */
export interface Traffic {
  count: number;
  center: number[];
  halfWidth: number;
  /** In place of the square of `halfWidth`. */
  wedge?: Wedge;
  /** Per axis. */
  maxSpeed: number;
  /** In place of `maxSpeed`: every target starts at this speed, on a random heading. */
  speed?: number;
  maxTurnRateDeg: number;
  /** Left out, targets stay for good. Each that leaves is replaced. */
  meanLifeSeconds?: number;
  /** Targets that join the `count`. */
  arrivalsPerMinute?: number;
  /** They fly between these, and climb or sink at up to `maxClimb`. Left out, they are on the surface. */
  altitudes?: number[];
  maxClimb?: number;
}

/** Targets that arrive singly, in pairs that cross, and in convoys. Each range is [least, greatest]. */
export interface Groups {
  perMinute: number;
  crossingShare: number;
  convoyShare: number;
  convoySize: number;
  convoyGap: number;
  lifeSeconds: number[];
  speeds: number[];
  /** Left out, the mission's first search region. */
  polygon?: number[][];
}

/** A mean number of false alarms in each look, and places that give more. */
export interface FalseAlarms {
  perLook: number;
  patches: { perLook: number; bearingsDeg: number[]; ranges: number[]; sensor?: string }[];
}

/** The rules of the `gnn` tracker. */
export interface Gnn {
  /** On νᵀ S⁻¹ ν. */
  gate: number;
  confirmHits: number;
  confirmLooks: number;
  /** So many in a row delete a confirmed track. */
  misses: number;
  /** How long a confirmed track lasts undetected, and how long a tentative one does. */
  unseenSeconds: number;
  tentativeSeconds: number;
}

/** One target's recorded positions, in order of time. The run starts at time 0. */
export interface Trajectory {
  id: TrackId;
  fixes: { time: number; position: number[]; altitude?: number }[];
}

/** When the tracker gives a track up. */
export interface Loss {
  unseenSeconds?: number;
  /** Further than this from its target, a track would no longer be given the target's detections. */
  distance?: number;
}

/** The process noise that the tracker takes up when a detection surprises it, and for how long. */
export interface Manoeuvres {
  accelerationSigma: number;
  holdSeconds: number;
}

/** The two models of the `imm` tracker: the process noise of each, and how long a target keeps to it. */
export interface Imm {
  calmSigma: number;
  turnSigma: number;
  calmSeconds: number;
  turnSeconds: number;
  /** On νᵀ S⁻¹ ν. */
  gate: number;
}

/** Things that happen at random times, and last a while. */
export interface Episodes {
  perMinute: number;
  seconds: number;
}

export const COASTING = ['silent', 'predicted', 'flagged', 'repeated'] as const;
export const SENDS = ['changed', 'all', 'complete'] as const;
export const TENTATIVE = ['flagged', 'unflagged', 'withheld'] as const;

/** How the tracker departs from the ideal one. */
export interface Habits {
  /** What it sends of a track that has had no detection. */
  coasting?: (typeof COASTING)[number];
  sends?: (typeof SENDS)[number];
  reportsDrops?: boolean;
  /** Whether it sends an array's `snrDb`. */
  snr?: boolean;
  /** How it sends the tracks that it has yet to confirm. */
  tentative?: (typeof TENTATIVE)[number];
  /** Its own process noise, where that is not the mission's. */
  accelerationSigma?: number;
  falseTracks?: Episodes;
  idSwitchesPerMinute?: number;
  dark?: Episodes;
}

/** A pd that replaces the mission's wherever all of the other keys apply. */
export interface Fade {
  detectionProbability: number;
  sensor?: string;
  targetShare?: number;
  bearingsDeg?: number[];
  fromSeconds?: number;
  toSeconds?: number;
  flicker?: { seconds: number; everySeconds: number };
}

/** A turning radar that feeds the tracker, and that the mission does not list. */
export interface OutsideRadar {
  position: number[];
  scanSeconds: number;
}

/** All that a simulated run depends on, but for its number and the scheduler. */
export interface World {
  mission: Mission;
  seed: number;
  tracker: 'ekf' | 'covariance' | 'imm' | 'gnn';
  imm?: Imm;
  gnn?: Gnn;
  falseAlarms?: FalseAlarms;
  initialError: { position: number; velocity: number };
  /** Of the true motion. Left out, the mission's. */
  accelerationSigma?: number;
  targets: { id: TrackId; state: number[]; estimate?: number[]; altitude?: number; climb?: number }[];
  traffic?: Traffic;
  variety?: Variety;
  groups?: Groups;
  trajectories?: Trajectory[];
  loss?: Loss;
  manoeuvres?: Manoeuvres;
  habits?: Habits;
  fades?: Fade[];
  drives?: DriveFaults[];
  outsideRadar?: OutsideRadar;
  mapError?: MapError;
}

/** What a target with no track counts as, in metres. */
export function missDistance({ mission, loss }: World): number {
  return mission.search?.missDistance ?? loss?.distance ?? 500;
}

/** Whether the mission says anything of height. Otherwise a recording's altitudes are left out. */
export function modelsHeight({ sensors, terrain, surfaceAltitude }: Mission): boolean {
  const settings = sensors.flatMap(({ radar }) => [
    radar.beamHeightDeg,
    radar.elevationSigmaDeg,
    radar.minElevationDeg,
    radar.maxElevationDeg,
    radar.horizon,
    radar.earthRadiusFactor,
  ]);
  return (terrain ?? surfaceAltitude) !== undefined || settings.some((setting) => setting !== undefined);
}

export function hasFliers({ mission, targets, traffic, trajectories = [] }: World): boolean {
  const recorded = modelsHeight(mission) ? trajectories.flatMap(({ fixes }) => fixes) : [];
  return !!traffic?.altitudes || [...targets, ...recorded].some(({ altitude }) => altitude !== undefined);
}

/** Keys of the random sequences that belong to no one target. A target's key is its serial, from 0 up. */
export const DRAWS = {
  randomOrder: -1,
  arrivals: -2,
  dark: -3,
  falseTracks: -4,
  idSwitches: -5,
  flicker: -6,
  outside: -7,
  drives: -8,
  heights: -9,
  groups: -10,
  falseAlarms: -11,
  traits: -12,
  /** And those below it, one for each sensor. */
  echoes: -100,
};
