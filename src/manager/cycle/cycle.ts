import { isStale } from '../../planner/exposure.js';
import { meanHealth } from '../../planner/health.js';
import { meanSight } from '../../planner/sight.js';
import { DOUBT, SIGHT, STARVED } from '../../planner/tuning.js';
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

/** The wanted track whose wait, counted by the chance that a look would end it, is longest. */
function longestWaiting(context: StrategyContext): number {
  const { count, waited } = context.tracks;
  let [longest, most] = [NO_LEAD, -1];
  for (let row = 0; row < count; row++) {
    const wait = waited[row] > most && isWanted(context, row) ? waited[row] * oddsOf(context, row) : -1;
    if (wait > most) [longest, most] = [row, wait];
  }
  return longest;
}

/** The track, if any, that false ones may be keeping from its turn. */
function starved(context: StrategyContext): number | undefined {
  const { intake, tracks, mission } = context;
  const hasStale = intake.evidence.hasStale(tracks.evidence);
  if (!intake.hidesMisses && !hasStale) return undefined;
  const row = longestWaiting(context);
  // Tracks that are being missed may be false, and must not lengthen a round.
  const wanted = tracks.ids.filter((_, one) => isWanted(context, one) && tracks.evidence[one].misses < 1).length;
  // A target whose id is replaced waits under each of them.
  const ticks = hasStale ? STARVED.ticks / 2 : STARVED.ticks;
  const limit = Math.max(ticks, STARVED.rounds * wanted * mission.dwell.minTicks) * mission.radar.tickSeconds;
  return row !== NO_LEAD && tracks.waited[row] * oddsOf(context, row) > limit ? row : undefined;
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
    const longest = longestWaiting(context);
    if (longest === NO_LEAD) return { lead: longest };
    if (starved(context) !== undefined) {
      // Among stale ids, full dwells out of turn would keep the cycle from ever reaching the new ones.
      return context.intake.evidence.hasStale(context.tracks.evidence) ? { lead: longest, cap: 1 } : { lead: longest };
    }
    return this.pick(context, (row) => row === longest || (isWanted(context, row) && oddsOf(context, row) === 1));
  }

  judge(context: StrategyContext): Verdict {
    const verdict = judgeByPolicy(context);
    verdict.stop ||= starved(context) !== undefined;
    verdict.firm = !isWanted(context, context.tracks.lead);
    return verdict;
  }
}
