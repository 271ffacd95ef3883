import { isStale } from '../../planner/exposure.js';
import { meanHealth } from '../../planner/health.js';
import { meanSight } from '../../planner/sight.js';
import { DOUBT, SIGHT, STARVED } from '../../planner/tuning.js';
import { longestWait, starvedRow } from '../../planner/waits.js';
import { NO_LEAD } from '../intake/track-table.js';
import type { Choice, Strategy, StrategyContext, Verdict } from '../strategy.js';

export type MayLook = (row: number) => boolean;

function isInView({ intake }: StrategyContext, row: number): boolean {
  return !intake.steered || intake.planner.canSee(row, 0);
}

function isWanted(context: StrategyContext, row: number): boolean {
  return context.tracks.scheduling?.[row]?.priority !== 0 && isInView(context, row);
}

/** The factor on the first sensor's chance of seeing a track that is in doubt, and 1 for any other. */
function oddsOf({ intake, tracks }: StrategyContext, row: number): number {
  const track = tracks.evidence[row];
  if (!isStale(track)) return 1;
  const sight = intake.evidence.sightOf(track, 0);
  const { health, coverage } = intake.sensors.beams[0];
  const odds = intake.steered ? coverage.odds[row] : meanHealth(health) * meanSight(sight ?? SIGHT.prior);
  return sight?.doubted || odds < DOUBT.odds ? odds : 1;
}

function wantedOdds(context: StrategyContext): (row: number) => number {
  return (row) => (isWanted(context, row) ? oddsOf(context, row) : NaN);
}

/** Whether false tracks may be keeping another from its turn. Those that are being missed do not lengthen a round. */
function isStarving(context: StrategyContext): boolean {
  const { intake, tracks, mission } = context;
  const limit = intake.evidence.hasStale(tracks.evidence)
    ? STARVED.amongStale
    : intake.hidesMisses && STARVED.missesHidden;
  if (!limit) return false;
  const answers = (row: number): boolean => isWanted(context, row) && tracks.evidence[row].misses < 1;
  return starvedRow(mission, tracks, limit, wantedOdds(context), answers) !== undefined;
}

/** The mission's stopping policy, on the tracks as they will stand once the looks already made are answered. */
export function judgeByPolicy(context: StrategyContext): Verdict {
  const { policy, tracks, segment, intake } = context;
  const { count, priors, shares, lead, platform } = tracks;
  const data = intake.planner.expected();
  const score = policy.score(data === tracks.data ? tracks : { count, priors, shares, lead, platform, data }, segment);
  const stop = policy.stops(score) || oddsOf(context, lead) < 1;
  return { stop, firm: !isInView(context, lead), score, threshold: policy.threshold };
}

/** The thesis's cycle: pick a lead, and dwell on it until the policy stops. Its strategies differ in how they pick. */
export abstract class Cycle implements Strategy {
  /** At least one track passes `mayLook`. */
  protected abstract pick(context: StrategyContext, mayLook: MayLook): Choice;

  /** A track in doubt rests until it is the longest waiting. Each miss lowers its odds, so its rests grow. */
  choose(context: StrategyContext): Choice {
    const longest = longestWait(context.tracks, wantedOdds(context), -1);
    if (longest === undefined) return { lead: NO_LEAD };
    if (isStarving(context)) {
      // Among stale ids, full dwells out of turn would keep the cycle from ever reaching the new ones.
      return context.intake.evidence.hasStale(context.tracks.evidence) ? { lead: longest, cap: 1 } : { lead: longest };
    }
    return this.pick(context, (row) => row === longest || (isWanted(context, row) && oddsOf(context, row) === 1));
  }

  judge(context: StrategyContext): Verdict {
    const verdict = judgeByPolicy(context);
    verdict.stop ||= isStarving(context);
    verdict.firm = !isWanted(context, context.tracks.lead);
    return verdict;
  }
}
