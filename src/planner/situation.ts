import type { Drive } from '../drive/drive.js';
import type { Mission, RadarSettings, Sensor } from '../model/mission.js';
import { withinArc } from '../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Beam } from './beam.js';
import { halfHeight } from './beliefs/elevation.js';
import type { SearchGrid } from './beliefs/search-grid.js';
import type { LookChoice } from './choosers/choice.js';
import { halfBeam } from './coverage.js';
import type { Forecast, KnownTracks } from './forecast.js';
import { LOST, UNLIKELY } from './tuning.js';

/** What the looks are to achieve. */
export interface Objective {
  /** Each row's threat, or 0 for a track that is to be left alone; and that × its chance of being real. */
  threats: Float64Array;
  weights: Float64Array;
  maxRevisitSeconds?: number;
  /** How long the tracker keeps a track with no detection, where that has been found out. */
  timeouts?: { confirmed?: number; tentative?: number };
  /** Rows that a camera needs sharper. */
  cued?: Set<number>;
}

/** A sensor, and how the tracks will stand to it on the coming tick. */
export interface Setting {
  mission: Mission;
  tracks: KnownTracks;
  forecast: Forecast;
  grid?: SearchGrid;
  sensor: Sensor;
  radar: RadarSettings;
  beam: Beam;
  /** Its place in the mission. */
  index: number;
  drive: Drive;
  /** The drive in elevation, of a pencil beam. */
  tilt?: Drive;
  /** Its part in what the track has been promised: 1 over the sensors that see it about as well, or 0 if it is not one. */
  partIn: (row: number) => number;
  /** For an array: the factor on the measurement variances that bids are for, and its own `ticksToTrack`. */
  noise?: number;
  ticksToLook?: (row: number) => number;
}

/** All that a claim or a chooser goes by. */
export type Situation = Setting & Objective;

/** The looks that a sensor is to make on the coming tick, in order of time. There is at least one, if only `NO_LOOK`. */
export type Chooser = (situation: Situation) => LookChoice[];

/** Ticks from now to a look at a track, that one included. */
export function ticksToTrack({ drive, tilt, beam: { coverage }, ticksToLook }: Situation, row: number): number {
  if (ticksToLook) return ticksToLook(row);
  return Math.max(drive.ticksTo(coverage.azimuth[row]), tilt?.ticksTo(coverage.elevation[row]) ?? 1);
}

/** The track's weight × its chance of a detection, if the beam takes it in. */
export function stakeOf({ beam: { coverage }, weights }: Situation, row: number): number {
  return weights[row] * coverage.chance[row] * coverage.pdFactor[row];
}

/** By its Gaussian, that a target is outside a beam that is pointed at its track. */
export function strayChance({ radar, tilt, beam: { coverage } }: Situation, row: number): number {
  const inHeight = tilt ? withinArc(0, coverage.elevationSigma[row], halfHeight(radar)) : 1;
  return 1 - inHeight * withinArc(0, coverage.azimuthSigma[row], halfBeam(radar));
}

/** Whether looks that are made or chosen, and not yet answered, stand over half the chance that a new one would. */
export function isAwaited({ forecast, beam }: Situation, row: number): boolean {
  return forecast.pending[row] > 0.5 * beam.coverage.pdFactor[row];
}

/** The factor on the mission's pd: that the track is real, the sensor sound, and its target detectable. */
export function answerChance({ tracks, beam }: Situation, row: number): number {
  return tracks.evidence[row].existence.chance * beam.coverage.pdFactor[row];
}

/** Whether a look at the track stands a fair chance. Less will do the longer it has waited, so none is given up. */
export function mayAnswer(situation: Situation, row: number): boolean {
  return answerChance(situation, row) * (1 + situation.tracks.waited[row] / UNLIKELY.seconds) > UNLIKELY.chance;
}

/** In m² s: the error of a target that has no track, until search finds it again. */
export function lossCost({ mission, forecast, grid }: Situation, row: number): number {
  const P = row * TRACK_SIZE + COVARIANCE;
  const variance = Math.max(
    (mission.search?.missDistance ?? LOST.metres) ** 2,
    forecast.data[P] + forecast.data[P + 7],
  );
  return variance * Math.max(LOST.sweeps * (grid?.sweepSeconds ?? 0), LOST.seconds);
}
