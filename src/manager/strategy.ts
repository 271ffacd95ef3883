import type { QueueEntry, Threat } from '../macro/queue.js';
import type { Mission } from '../model/mission.js';
import type { TrackId, Warning } from '../model/track.js';
import type { Planner } from '../planner/planner.js';
import type { Misses } from './misses.js';
import type { TrackTable } from './track-table.js';

/** What a strategy may look at. */
export interface StrategyContext {
  readonly mission: Mission;
  readonly tracks: TrackTable;
  readonly misses: Pick<Misses, 'count' | 'isResting' | 'isBackedOff'>;
  readonly planner: Planner;
  /** The tracks' numbers, credited with the looks whose answers are not yet due. */
  readonly expected: Float64Array;
  /** Seconds of ticks since the stream opened. */
  readonly elapsed: number;
  /** The latest queue. Undefined before the first, and once the mission's assets or threat settings have changed. */
  readonly queue: QueueEntry[] | undefined;
  /** Length of the dwell under way, or of the one that has just ended. */
  readonly dwellTicks: number;
  /** The segment of the platform's path whose policy applies. */
  readonly segment: number;
  /** Whether the track has a priority, and is in view of the sensors that the strategy points. */
  isWanted(row: number): boolean;
  /** Whether it is wanted, and is not resting. */
  mayLook(row: number): boolean;
  /** Ranks the known tracks anew. The reply carries the queue. */
  plan(known?: Map<TrackId, Threat>): QueueEntry[];
  warn(warning: Warning): void;
}

export interface Choice {
  /** The row of the target to dwell on. */
  lead: number;
  /** The dwell stops after this many ticks, with the reason `time-ratio`. */
  cap?: number;
  /** Shares by row. Left out, the lead has the whole tick. */
  shares?: Float64Array;
}

export interface Verdict {
  stop: boolean;
  /** The beam has moved on, so the dwell ends even before `minTicks`. */
  firm?: boolean;
  score: number;
  threshold: number;
}

/** Chooses the dwells of one stream. The service's strategies and the simulator's baselines are all one of these. */
export interface Strategy {
  /** Whether it has the planner point every sensor. Otherwise the first is pointed at its lead. */
  readonly steers?: boolean;
  /** Called before each dwell, when there is a track that it `mayLook` at. One that `steers` is always called. */
  choose(context: StrategyContext): Choice;
  /** Whether it is keeping bounds on the tracks' waits, which nothing may then interrupt. */
  keepsBounds?(context: StrategyContext): boolean;
  /** The strategy's own stopping rule, in place of the mission's policy. */
  judge?(context: StrategyContext): Verdict;
}
