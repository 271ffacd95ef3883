import { NO_LEAD } from '../intake/track-table.js';
import type { Choice, Strategy, StrategyContext, Verdict } from '../strategy.js';
import { hasSeveralResting, isInView, isResting, isStarving, isWanted, longestWait } from './waits.js';

export type MayLook = (row: number) => boolean;

/** The mission's stopping policy, on the tracks as they will stand once the looks already made are answered. */
export function judgeByPolicy(context: StrategyContext): Verdict {
  const { policy, tracks, segment, intake } = context;
  const { count, priors, shares, lead, platform } = tracks;
  const data = intake.planner.expected();
  const score = policy.score(data === tracks.data ? tracks : { count, priors, shares, lead, platform, data }, segment);
  const stop = policy.stops(score) || isResting(context, lead);
  return { stop, firm: !isInView(context, lead), score, threshold: policy.threshold };
}

/** The thesis's cycle: pick a lead, and dwell on it until the policy stops. Its strategies differ in how they pick. */
export abstract class Cycle implements Strategy {
  /** At least one track passes `mayLook`. */
  protected abstract pick(context: StrategyContext, mayLook: MayLook): Choice;

  /** A resting track is retried when its wait counts for most. Each miss lowers its chance, so its rests grow. */
  choose(context: StrategyContext): Choice {
    const longest = longestWait(context);
    if (longest === undefined) return { lead: NO_LEAD };
    if (isStarving(context)) {
      // Among ids that have gone, full dwells out of turn would keep the cycle from ever reaching the new ones.
      return hasSeveralResting(context) ? { lead: longest, cap: 1 } : { lead: longest };
    }
    return this.pick(context, (row) => row === longest || (isWanted(context, row) && !isResting(context, row)));
  }

  judge(context: StrategyContext): Verdict {
    const verdict = judgeByPolicy(context);
    verdict.stop ||= isStarving(context);
    verdict.firm = !isWanted(context, context.tracks.lead);
    return verdict;
  }
}
