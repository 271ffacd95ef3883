import type { Terrain } from './terrain.js';
import type { ViewSettings } from './view.js';

/** A mission as the maths sees it: every default filled in, every position in metres on the plane. */
export interface Mission extends DwellModel {
  /** May be empty, and then every track's threat is 1. */
  assets: Asset[];
  threat: ThreatSettings;
  /** At least one. The mission's own `radar` and `platform` are the first one's. */
  sensors: Sensor[];
  platform: PlatformPath;
  targets: DwellModel['targets'] & TargetSettings;
  search?: SearchSettings;
  /** Whether any setting describes a real beam, so that replies say where to point it. */
  steered: boolean;
  dwell: DwellSettings & CycleSettings;
  policy: PolicySettings;
  origin?: LatLon;
  terrain?: Terrain;
  /** Of level ground or water, where there is no terrain. */
  surfaceAltitude?: number;
  layout?: string[];
}

/** All that the cost of a dwell depends on. */
export interface DwellModel {
  radar: RadarSettings;
  targets: { accelerationSigma: number };
  dwell: DwellSettings;
}

export interface LatLon {
  lat: number;
  lon: number;
}

export type AssetId = string | number;

export interface Asset {
  id: AssetId;
  position: number[];
  altitude?: number;
  radius: number;
  centrality: number;
  weight: number;
}

export interface ThreatSettings {
  speedScale: number;
  speedCap: number;
  moments: 'auto' | 'taylor1' | 'taylor2';
  normalize: boolean;
  threatWeight: number;
  rankLevels: number;
}

export interface RadarSettings {
  tickSeconds: number;
  rangeSigma: number;
  azimuthSigmaDeg: number;
  rangeRateSigma: number;
  detectionProbability: number;
  looksPerTick: number;
  /** Full width in azimuth. Left out, a look sees its own target only. */
  beamWidthDeg?: number;
  /** Degrees a second. Left out, the beam moves at once. */
  slewRateDeg?: number;
  minRange?: number;
  maxRange?: number;
  sector?: { centerDeg: number; widthDeg: number; from: 'north' | 'heading' };
  minRadialSpeed?: number;
  referenceRange?: number;
  delayTicks?: number;
  /** The end stops, in the mount's own degrees, unwrapped. */
  travelDeg?: number[];
  stepDeg?: number;
  settleSeconds?: number;
  north?: 'plane' | 'true';
  northOffsetDeg?: number;
  pitchDeg?: number;
  rollDeg?: number;
  /** Full width in elevation. Left out, the beam is a fan. */
  beamHeightDeg?: number;
  elevationSigmaDeg?: number;
  tiltRateDeg?: number;
  /** They bound the middle of a pencil beam, and the edges of a fan. */
  minElevationDeg?: number;
  maxElevationDeg?: number;
  /** [bearing, lowest clear elevation], in order of bearing from 0° to 360°. */
  horizon?: number[][];
  earthRadiusFactor?: number;
  view?: ViewSettings;
  array?: ArraySettings;
}

/** A length that an array's look may have. Only one of the mission's `modes` has an id. */
export interface LookLength {
  id?: string;
  seconds: number;
}

export interface ArraySettings {
  /** From the sector's `from`. Left out, there is no scan loss. For a turning face, where it is as a stream begins. */
  boresightDeg?: number;
  /** Shortest first. */
  lengths: LookLength[];
  referenceSeconds: number;
  overheadSeconds: number;
  share: number;
  rpm?: number;
}

export interface Sensor {
  id: string;
  radar: RadarSettings;
  platform: PlatformPath;
}

export interface TargetSettings {
  /** The goal for √(Pxx + Pyy), in metres. */
  accuracy?: number;
  /** The σ on each axis of a track that comes with no covariance. */
  defaultErrors?: { position: number; velocity: number };
}

/** What a track asks for itself, in place of the mission's settings. */
export interface TrackScheduling {
  priority?: number;
  accuracy?: number;
  accelerationSigma?: number;
  /** Its mean radar cross-section, in m². */
  rcs?: number;
  maxRevisitSeconds?: number;
}

export interface SearchRegion {
  id: string;
  polygon: number[][];
  arrivalsPerMinute: number;
  /** The lowest and the highest. Left out, targets appear on the surface. */
  altitudes?: number[];
  /** The size that an array searches for, in m². Left out, 1. */
  rcs?: number;
}

export interface SearchSettings {
  regions: SearchRegion[];
  missDistance: number;
  minShare: number;
  /** The side of a grid cell, in metres. */
  cellSize: number;
  /** About how many cells that makes. */
  cells: number;
}

export type PlatformPath =
  | { path: 'orbit'; center: number[]; radius: number; speed: number; altitude: number; segments: number }
  | { path: 'line'; state: number[]; altitude: number; durationSeconds: number; segments: number }
  | { path: 'fixed'; position: number[]; altitude: number };

export interface DwellSettings {
  operatingCost: number;
  alpha: { lead: number; others: number };
  beta: { lead: number; others: number };
  aggregate: 'mean' | 'max' | 'min';
  minTicks: number;
  maxTicks: number;
}

/** Settings of the cycle around the dwells. Training does not depend on them. */
export interface CycleSettings {
  maxSilentLooks: number;
  maxRevisitSeconds?: number;
}

export type FamilyName = 'gain' | 'quadratic';

export interface PolicySettings {
  family: FamilyName;
  seed: number;
  allocation?: number[];
}
