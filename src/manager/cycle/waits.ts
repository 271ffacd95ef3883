import { meanDetectability } from '../../planner/beliefs/detectability.js';
import { isMissing } from '../../planner/beliefs/exposure.js';
import { meanHealth } from '../../planner/beliefs/health.js';
import { isOn } from '../../planner/rules.js';
import { MISSING, STARVED } from '../../planner/tuning.js';
import type { StrategyContext } from '../strategy.js';

/* Under the thesis's strategies, a track that has stopped answering rests, and a wait counts by the chance of an answer. */

export function isInView({ intake }: StrategyContext, row: number): boolean {
  return !intake.steered || intake.planner.canSee(row, 0);
}

export function isWanted(context: StrategyContext, row: number): boolean {
  return context.tracks.scheduling?.[row]?.priority !== 0 && isInView(context, row);
}

export function isResting({ tracks }: StrategyContext, row: number): boolean {
  const { misses, detectabilities } = tracks.evidence[row];
  return misses > MISSING.cycleLooks - 0.1 && isMissing(detectabilities[0]) && isOn('rest');
}

function countedWait(context: StrategyContext, row: number): number {
  const { intake, tracks } = context;
  if (!isResting(context, row)) return tracks.waited[row];
  const track = tracks.evidence[row];
  const { health, coverage } = intake.sensors.beams[0];
  const pdFactor = intake.steered
    ? coverage.pdFactor[row]
    : meanHealth(health) * meanDetectability(intake.evidence.detectabilityOf(track, 0)!);
  return tracks.waited[row] * track.existence.chance * pdFactor;
}

/** The wanted row whose wait counts for most, if that is `over` so many seconds. */
export function longestWait(context: StrategyContext, over = -1): number | undefined {
  const { count, waited } = context.tracks;
  let longest: number | undefined;
  for (let row = 0, most = over; row < count; row++) {
    const wait = waited[row] > most && isWanted(context, row) ? countedWait(context, row) : NaN;
    if (wait > most) [longest, most] = [row, wait];
  }
  return longest;
}

/** Whether several tracks have stopped answering, as false ones and replaced ids do. */
export function hasSeveralResting(context: StrategyContext): boolean {
  let resting = 0;
  for (let row = 0; row < context.tracks.count && resting < 2; row++) resting += Number(isResting(context, row));
  return resting > 1;
}

function hasStarved(context: StrategyContext, { ticks, rounds }: Record<'ticks' | 'rounds', number>): boolean {
  const { tracks, mission } = context;
  const row = longestWait(context, ticks * mission.radar.tickSeconds);
  if (row === undefined) return false;
  const answering = tracks.evidence.filter(({ misses }, one) => misses < 1 && isWanted(context, one)).length;
  return countedWait(context, row) > rounds * answering * mission.dwell.minTicks * mission.radar.tickSeconds;
}

/** Whether false tracks may be keeping another from its turn. Those that are being missed do not lengthen a round. */
export function isStarving(context: StrategyContext): boolean {
  if (hasSeveralResting(context) && hasStarved(context, STARVED.amongMissing) && isOn('starved-among-resting'))
    return true;
  return context.intake.hidesMisses && hasStarved(context, STARVED.missesHidden) && isOn('starved-by-hidden-misses');
}
