import { schedule } from '../../manager/schedule.js';
import { Random } from '../../math/random.js';
import { EXAMPLE_MISSION } from '../../store/document.js';
import { resolveMission } from '../../missions/resolve.js';
import type { Track } from '../../wire/schemas/schedule.js';
import { mean } from '../statistics.js';
import { range, type Finding } from './experiment.js';

const TARGETS = 4;

/** Convex and rising, with d(0) > 0. */
const utility = (reward: number): number => 1 + 0.1 * reward + 0.01 * reward * reward;

function permutations(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((first) => permutations(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));
}

function binomial(levels: number, p: number): number[] {
  let ways = 1;
  return range(levels + 1).map((k) => {
    if (k > 0) ways *= (levels - k + 1) / k;
    return ways * p ** k * (1 - p) ** (levels - k);
  });
}

/** E T after each step of T ← T + X d(T) (3.8–3.11), summed exactly over the ranks' distributions. */
function expectedRewards(ranks: number[][]): number[] {
  const rewards = ranks.map(() => 0);
  const visit = (step: number, reward: number, chance: number): void => {
    ranks[step]?.forEach((probability, rank) => {
      const next = reward + rank * utility(reward);
      rewards[step] += chance * probability * next;
      visit(step + 1, next, chance * probability);
    });
  };
  visit(0, 0, 1);
  return rewards;
}

/** As in section 5.1, the covariance is the outer product of the error, and so singular. */
function drawTrack(id: number, random: Random): Track {
  const error = [10, 2, 10, 2].map((sigma) => sigma * random.normal());
  const state = [100, 4, 100, 4].map((limit, k) => random.uniform(-limit, limit) + error[k]);
  return { id, state, covariance: error.map((a) => error.map((b) => a * b)) };
}

export function order(quick: boolean): Finding {
  const { mission } = resolveMission(structuredClone(EXAMPLE_MISSION));
  const random = new Random(51);
  const scenes = range(quick ? 10 : 100).map(() => {
    const { queue } = schedule(mission, { tracks: range(TARGETS).map((id) => drawTrack(id, random)) }).reply;
    return queue.map(({ rankProbability }) => binomial(mission.threat.rankLevels, rankProbability));
  });
  // The first permutation is the queue's own order.
  const [queued, ...others] = permutations(range(TARGETS)).map((places) => {
    const rewards = scenes.map((ranks) => expectedRewards(places.map((place) => ranks[place])));
    return range(TARGETS).map((step) => mean(rewards.map((reward) => reward[step])));
  });
  const across = (summary: (values: number[]) => number): number[] =>
    queued.map((_, step) => summary(others.map((other) => other[step])));
  const series = [
    { label: 'the queue', values: queued },
    { label: 'best other order', values: across((values) => Math.max(...values)) },
    { label: 'mean of the others', values: across(mean) },
    { label: 'worst order', values: across((values) => Math.min(...values)) },
  ];
  const steps = range(TARGETS, 1);
  return {
    title: 'Order (5.1)',
    table: [
      ['mean reward after step', ...steps.map(String)],
      ...series.map(({ label, values }) => [label, ...values.map((value) => value.toFixed(4))]),
    ],
    notes: [
      `${scenes.length} scenes, d(x) = 1 + 0.1x + 0.01x². MissionAndPolicy that begin as the queue does tie with it until they part.`,
    ],
    plots: [{ title: 'Reward of the 24 active', xLabel: 'queue item', yLabel: 'mean reward', x: steps, series }],
    claims: [
      { claim: 'Singular covariances are accepted', holds: scenes.every((ranks) => ranks.length === TARGETS) },
      {
        claim: 'No order has a higher mean reward than the queue, at any step',
        holds: queued.every((reward, step) => reward >= series[1].values[step]),
      },
    ],
  };
}
