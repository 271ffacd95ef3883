import type { TrackId } from './track.js';
import type { ViewLook } from './view.js';

export const PURPOSES = ['track', 'search', 'reacquire', 'slew', 'idle', 'view'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** An angle as a sensor's mount takes it. */
export interface MountBearing {
  /** Clockwise from the mount's zero, in [0, 360). That is the plane's +y, unless `north` or `northOffsetDeg` moves it. */
  bearingDeg: number;
  /** With `travelDeg`: the same direction, in the turn that the drive is to take. */
  unwrappedDeg?: number;
}

/** What one sensor is to do on the coming tick. */
export interface SensorLook extends Omit<MountBearing, 'bearingDeg'>, ViewLook {
  sensor: string;
  purpose: Purpose;
  /** The claim that won it. Later releases may add names. */
  why: string;
  /** Null when idle. */
  bearingDeg: number | null;
  /** Slant range, elevation and place of the main target or cell at the look's time. Null when there is none. */
  range: number | null;
  /** For a pencil beam, the beam's own, which is null only when idle. */
  elevationDeg: number | null;
  point: number[] | null;
  /** The tracks expected in the beam, the main one first. */
  targets: TrackId[];
  /** For an array: when it starts within the tick, its length, and its mode if there are modes. */
  startSeconds?: number;
  seconds?: number;
  mode?: string;
  /** Where a look that is on its way will end, for a drive that goes there by itself. */
  toward?: MountBearing & { elevationDeg: number | null };
}
