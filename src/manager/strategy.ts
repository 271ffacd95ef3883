import type { QueueEntry, Threat } from '../macro/queue.js';
import type { Policy } from '../micro/policy.js';
import type { Mission } from '../model/mission.js';
import type { Intake } from './intake/intake.js';
import type { TrackTable } from './intake/track-table.js';

/** The stream, as a strategy sees it. */
export interface StrategyContext {
  readonly mission: Mission;
  readonly policy: Policy;
  readonly intake: Intake;
  readonly tracks: TrackTable;
  /** The latest queue. Undefined before the first, and once the mission's assets or threat settings have changed. */
  readonly queue: QueueEntry[] | undefined;
  /** Length of the dwell under way, or of the one that has just ended. */
  readonly dwellTicks: number;
  /** The segment of the platform's path whose policy applies. */
  readonly segment: number;
  /** Ranks the known tracks anew. The reply carries the queue. */
  rank(known?: Threat[]): QueueEntry[];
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
  /** The sensor has to leave the track, so the dwell ends even before `minTicks`. */
  firm?: boolean;
  score: number;
  threshold: number;
}

/** Chooses the dwells of one stream. The service's strategies and the simulator's baselines are all one of these. */
export interface Strategy {
  /** The next dwell. */
  choose(context: StrategyContext): Choice;
  /** Whether the dwell under way has done its work. */
  judge(context: StrategyContext): Verdict;
}
