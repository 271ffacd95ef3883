import type { TrackId } from '../../model/track.js';

// What passes between the radars and a tracker that associates. docs/simulation.md gives it as a format.

/** An echo or a false alarm; nothing says which. Bearings are clockwise from +y. */
export interface Detection {
  /** Slant range, in metres. */
  range: number;
  bearingDeg: number;
  rangeSigma: number;
  bearingSigmaDeg: number;
  /** Only from a radar with Doppler. */
  rangeRate?: number;
  rangeRateSigma?: number;
  /** Only from an array. */
  snrDb?: number;
}

/** Where a beam was, and all that it detected there. */
export interface LookReport {
  sensor: string;
  time: number;
  /** The sensor's [x, vx, y, vy], and its height above the targets. */
  state: number[];
  altitude: number;
  bearingDeg: number;
  beamWidthDeg: number;
  minRange: number;
  maxRange?: number;
  /** Only from an array: the track that the look was made long enough for, if any. It may well miss any other. */
  sought?: TrackId[];
  detections: Detection[];
}

/** A Gaussian over [x, vx, y, vy] at a time. */
export interface Estimate {
  time: number;
  state: number[];
  covariance: number[][];
}

export interface TrackReport extends Estimate {
  id: TrackId;
  tentative?: boolean;
  existence?: number;
  /** Of its latest detection. */
  snrDb?: number;
  /** The estimate is a prediction, with no new detection in it. */
  coasted?: boolean;
}

/** A tracker in another process. It answers a tick's looks with all of its tracks. */
export interface OutsideTracker {
  update(time: number, looks: LookReport[]): Promise<TrackReport[]>;
  close(): Promise<void>;
}
