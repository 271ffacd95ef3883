/** A mission as the maths sees it: every default filled in, every position in metres on the plane. */
export interface Mission extends DwellModel {
  assets: Asset[];
  threat: ThreatSettings;
  platform: PlatformPath;
  dwell: DwellSettings & CycleSettings;
  policy: PolicySettings;
  origin?: LatLon;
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
