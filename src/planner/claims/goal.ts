import { halfBeam } from '../coverage.js';
import { goalOf, hasGoals, pressure } from '../goals.js';
import { isAwaited, mayAnswer, stakeOf, strayChance, ticksToTrack, type Situation } from '../situation.js';
import { slipChance } from '../slip.js';
import { GOALS, TURNS } from '../tuning.js';
import type { Claim } from './claim.js';

/** `accuracy`: a track falls due shortly before it would pass its goal, or slip out of the beam. The weightiest goes first. */
export const goal: Claim = {
  name: 'goal',
  ask(situation) {
    const { mission, tracks } = situation;
    if (!hasGoals(mission, tracks)) return undefined;
    const bids = tracks.ids.map((_, row) => stakeOf(situation, row) * urgency(situation, row, GOALS.leadTicks));
    for (const row of shed(situation)) bids[row] = 0;
    return bids.some((bid) => bid > 0) ? { bid: (row) => bids[row] } : undefined;
  },
};

/** Whether promises fill the sensor's time, and have often left the track outside its goal. It then bids by worth. */
export function hasGivenWay({ tracks, beam }: Situation, row: number): boolean {
  return beam.promisedShare > GOALS.overload.busy && tracks.outsideGoal[row] > GOALS.overload.outside;
}

/** Once some goals have given way, the least threatening of the rest follow, until some time is left to go by worth. */
function shed(situation: Situation): number[] {
  const { tracks, beam, threats } = situation;
  if (beam.promisedShare < GOALS.overload.most) return [];
  const rows = [...tracks.ids.keys()];
  if (!rows.some((row) => hasGivenWay(situation, row) && mayAnswer(situation, row))) return [];
  const kept = rows.filter((row) => isPromised(situation, row)).sort((a, b) => threats[a] - threats[b]);
  return kept.slice(0, Math.round((1 - GOALS.overload.most) * kept.length));
}

export function isAboutToPassGoal(situation: Situation, row: number): boolean {
  return urgency(situation, row, GOALS.lastTicks) >= 1;
}

function isPromised(situation: Situation, row: number): boolean {
  const { mission, tracks, weights, partIn } = situation;
  if (goalOf(mission, tracks, row) === undefined || weights[row] === 0) return false;
  const isConfirmed = !tracks.evidence[row].existence.saidTentative;
  return isConfirmed && mayAnswer(situation, row) && !hasGivenWay(situation, row) && partIn(row) > 0;
}

/** 0 for a track that can wait for `leadTicks` after the beam could reach it, and otherwise about 1. */
function urgency(situation: Situation, row: number, leadTicks: number): number {
  if (!isPromised(situation, row)) return 0;
  const { tracks, forecast, radar, beam } = situation;
  const { azimuthSigma, range } = beam.coverage;
  const awaited = isAwaited(situation, row);
  const ticks = leadTicks + ticksToTrack(situation, row) - 1;
  const [a, unseen] = [forecast.turn[row], (awaited ? 0 : tracks.unseen[row]) + ticks * radar.tickSeconds];
  const outside = strayChance(situation, row) + slipChance(azimuthSigma[row], halfBeam(radar), range[row], a, unseen);
  const risk = { ticks, turn: (a * unseen ** 2) / 2, slipping: !awaited && outside > TURNS.dueChance };
  return pressure(situation, row, risk);
}
