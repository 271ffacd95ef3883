import { PLATFORM_SIZE } from '../model/platform.js';
import type { Purpose } from '../model/sensor-look.js';
import type { TrackId } from '../model/track.js';
import { BlindZone } from './blind-zone.js';
import { Coverage } from './coverage.js';

/** A look that a sensor has been told to make. */
export interface Order {
  purpose: Purpose;
  bearing?: number;
  /** The row of its main target. */
  main?: number;
}

export const IDLE: Order = { purpose: 'idle' };

/** One sensor as a stream knows it. */
export class Beam {
  readonly platform = new Float64Array(PLATFORM_SIZE);
  /** What its client has said: whether it has ever sent a state, its last altitude, and whether it may be used. */
  stateSent = false;
  altitude: number | undefined;
  inUse = true;
  /** In use, and at a known place. */
  available = true;
  /** Where it points. Unknown until it has been sent somewhere, or its client has said. */
  bearing: number | undefined;
  order = IDLE;
  readonly blindZone = new BlindZone();
  readonly coverage = new Coverage();
  /** For each tick whose answers are still to come, oldest first: the tracks lit, with their chances of detection. */
  readonly unanswered: [id: TrackId, chance: number][][] = [];
  /** Its last main target, and for how many ticks in a row. */
  dwell: { id?: TrackId; ticks: number } = { ticks: 0 };
  /** Ticks of search that `minShare` is owed. */
  searchOwed = 0;

  constructor(readonly id: string) {}
}
