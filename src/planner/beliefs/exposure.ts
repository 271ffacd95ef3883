import type { TrackId } from '../../model/track.js';
import type { EchoForecast } from '../choosers/array/state.js';
import type { VerticalFootprint } from './elevation.js';
import type { Clearance, Shadow } from './map-belief.js';
import { Agility } from './process-noise.js';
import type { Footprint, Detectability } from './detectability.js';
import { Existence } from './existence.js';
import type { Size } from './size.js';
import { MISSING } from '../tuning.js';

/** What the looks have shown of one track. */
export class TrackEvidence {
  readonly existence = new Existence();
  /** By sensor, once that has looked. */
  readonly detectabilities: (Detectability | undefined)[] = [];
  /** By sensor, for those that have a map. */
  readonly shadows: (Shadow | undefined)[] = [];
  /** Looks that may still be answered, oldest first. */
  readonly open: Exposure[] = [];
  /** Of its latest look: the tick on which that was due, and its chance of a detection by the mission. */
  dueAt = -Infinity;
  lookChance = NaN;
  /** The tick of its latest detection. */
  detectedAt = -Infinity;
  /** Looks since its last detection that brought none, and those of them that were not the sensor's fault. */
  misses = 0;
  silentLooks = 0;
  /** The row under which the planner last read it, and a bit for each sensor whose belief about it has changed since. */
  readAs = -1;
  unread = 0;
  readonly agility = new Agility();
  /** Once an array has had it in view. */
  size: Size | undefined;

  constructor(readonly id: TrackId) {}
}

/** Whether a sensor's last look at the track left the next with little chance, and nothing has detected it since. */
export function isMissing(belief: Detectability | undefined): boolean {
  return belief !== undefined && !belief.isFound && belief.answerChance < MISSING.part * belief.usualChance;
}

/** One sensor's look at one track, for `share` of a tick. */
export interface Exposure extends Footprint {
  track: TrackEvidence;
  sensor: number;
  share: number;
  /** As in `Coverage`, but `chance` has the factors of `vertical` and `clearance`. */
  chance: number;
  moving: number;
  /** For a pencil beam, and for a sensor with a map. */
  vertical?: VerticalFootprint;
  clearance?: Clearance;
  /** For an array. */
  echo?: EchoForecast;
  /** The tick on which its answer is due, and whether it has been counted as a hit or a miss. */
  dueAt: number;
  settled: boolean;
  /** Whether it was one of too many in the beam for its offset to be worth keeping. */
  crowded: boolean;
}
