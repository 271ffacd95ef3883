import type { TrackScheduling } from './mission.js';

export type TrackId = string | number;

/** A track is 14 numbers in a Float64Array: [x, vx, y, vy], then its packed covariance. */
export const TRACK_SIZE = 14;
export const COVARIANCE = 4;

/** Tracks side by side: row n has `ids[n]` and starts at `data[n * TRACK_SIZE]`. */
export interface TrackSet {
  ids: TrackId[];
  data: Float64Array;
  /** Each track's own settings, by row. Absent when no track has any. */
  scheduling?: (TrackScheduling | undefined)[];
  /** Each track's height (height.ts), by row. May be absent when no track has one. */
  heights?: Float64Array;
}

export type WarningCode =
  | 'motion-mismatch'
  | 'tracks-timing-out'
  | 'speed-capped'
  | 'covariance-floored'
  | 'altitude-ignored'
  | 'position-key-unknown'
  | 'time-ahead'
  | 'mean-replaced'
  | 'platform-off-path'
  | 'track-silent'
  | 'unknown-track'
  | 'revisit-bound-unmet'
  | 'asset-far-from-roads'
  | 'roads-unclassified'
  | 'position-in-degrees'
  | 'far-from-assets'
  | 'covariance-constant'
  | 'cycle-cut-short'
  | 'updated-and-dropped'
  | 'layout-changed'
  | 'long-gap'
  | 'stale-update'
  | 'track-out-of-view'
  | 'track-faint'
  | 'clutter'
  | 'existence-unusable'
  | 'snr-unusable'
  | 'beam-off-bearing'
  | 'drive-stalled'
  | 'report-time-ignored'
  | 'shadow-unreported'
  | 'north-unstated'
  | 'travel-unstated'
  | 'steps-leave-gaps'
  | 'sensor-unplaced'
  | 'scheduling-unused'
  | 'strategy-changed'
  | 'goals-unmet'
  | 'region-uncovered'
  | 'search-not-kept'
  | 'sensor-silent'
  | 'detections-low'
  | 'sector-dark'
  | 'altitude-default'
  | 'beyond-horizon'
  | 'under-ground'
  | 'asset-hidden'
  | 'surface-unknown'
  | 'terrain-short'
  | 'beam-off-elevation'
  | 'track-too-vague'
  | 'track-too-fast'
  | 'thread-shared'
  | 'hold-ended'
  | 'tick-rate';

/** Something the client should know that did not stop the work. `id` names the track, asset, region or sensor, if there is one. */
export interface Warning {
  id?: TrackId;
  code: WarningCode;
  detail: string;
}

export function copyTrack(from: Float64Array, fromRow: number, to: Float64Array, toRow: number): void {
  for (let k = 0; k < TRACK_SIZE; k++) to[toRow * TRACK_SIZE + k] = from[fromRow * TRACK_SIZE + k];
}

/** A total order on ids that needs no locale: integers by value, then strings by code unit. */
export function compareIds(a: TrackId, b: TrackId): number {
  if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
  return a < b ? -1 : a > b ? 1 : 0;
}
