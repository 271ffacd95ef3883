import type { TrackId } from './track.js';

export const PURPOSES = ['track', 'search', 'reacquire', 'slew', 'idle'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** What one sensor is to do on the coming tick. */
export interface SensorLook {
  sensor: string;
  purpose: Purpose;
  /** Clockwise from the plane's +y, in [0, 360). Null when idle. */
  bearingDeg: number | null;
  /** Slant range, elevation and place of the main target or cell at the look's time. Null when there is none. */
  range: number | null;
  elevationDeg: number | null;
  point: number[] | null;
  /** The tracks expected in the beam, the main one first. */
  targets: TrackId[];
}
