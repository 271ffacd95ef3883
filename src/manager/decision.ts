import type { Policy } from '../micro/policy.js';
import type { TrackId } from '../model/track.js';
import type { Decision } from '../wire/replies.js';
import type { Reason } from '../wire/schemas/stream.js';
import type { Strategy, StrategyContext, Verdict } from './strategy.js';
import { NO_LEAD } from './track-table.js';

/** What may end a dwell. */
interface Rules {
  policy: Policy;
  strategy: Strategy | undefined;
  /** The ticks that its time ratio allows. */
  cap: number;
  /** Whether another track must have the beam now. */
  preempted: boolean;
}

function judge(context: StrategyContext, segment: number, { policy, strategy }: Rules): Verdict {
  if (strategy?.judge) return strategy.judge(context);
  const { tracks, expected } = context;
  const { count, priors, shares, lead, platform } = tracks;
  const dwell = expected === tracks.data ? tracks : { count, priors, shares, lead, platform, data: expected };
  const score = policy.score(dwell, segment);
  return { stop: policy.stops(score), score, threshold: policy.threshold };
}

function stopReason(
  context: StrategyContext,
  verdict: Verdict,
  { strategy, cap, preempted }: Rules,
): Reason | undefined {
  const { mission, tracks, misses, dwellTicks } = context;
  if (verdict.firm || (!strategy?.steers && !context.isWanted(tracks.lead))) return 'policy';
  if (dwellTicks < mission.dwell.minTicks) return undefined;
  if (dwellTicks >= mission.dwell.maxTicks) return 'max-ticks';
  if (verdict.stop || preempted || misses.isResting(tracks.lead)) return 'policy';
  return dwellTicks >= cap ? 'time-ratio' : undefined;
}

/** Stop or continue, for the dwell on `target` after the tick in hand. The caller fills in `next`. */
export function decide(context: StrategyContext, target: TrackId | null, rules: Rules): Decision {
  const { mission, tracks, dwellTicks, segment } = context;
  const verdict = tracks.lead === NO_LEAD ? undefined : judge(context, segment, rules);
  const stop = verdict ? stopReason(context, verdict, rules) : target === null ? 'idle' : 'track-lost';
  return {
    type: 'decision',
    action: stop ? 'stop' : 'continue',
    reason: stop ?? (dwellTicks < mission.dwell.minTicks ? 'min-ticks' : 'policy'),
    target,
    dwellTicks,
    next: null,
    segment,
    score: verdict?.score ?? 0,
    threshold: verdict?.threshold ?? rules.policy.threshold,
    policy: rules.policy.status,
  };
}
