import type { Contender } from './contenders.js';
import { lowerBound } from './lower-bound.js';
import { runScenario, type RunScore, type Scheduler } from './run.js';
import type { Scenario } from './scenario.js';
import type { Simulation } from './simulation.js';
import { estimate, mean, type Estimate } from './statistics.js';

const SERIES_POINTS = 200;

export interface Standing {
  name: Contender;
  weightedRmse: Estimate;
  /** Per cent below round robin's `weightedRmse`. Its interval comes from the differences run by run. */
  gainPercent: Estimate;
  rmse: Estimate;
  longestUnseenSeconds: Estimate;
  meanDwellTicks: Estimate;
  /** Threat-weighted RMSE over all runs, at each of `Comparison.seconds`. */
  series: number[];
}

export interface Comparison {
  description: string;
  seed: number;
  runs: number;
  ticks: number;
  warmupTicks: number;
  seconds: number[];
  results: Standing[];
  /** For the `covariance` tracker: what no schedule can beat. */
  lowerBound?: Pick<Standing, 'weightedRmse' | 'gainPercent'>;
}

export interface Contest {
  contenders: Contender[];
  connect: (name: Contender, run: number, simulation: Simulation) => Scheduler;
  onTick?: (name: Contender) => unknown;
  onProgress?: (done: number, total: number) => unknown;
}

/** Runs every contender on the same targets and the same random draws. Round robin always takes part. */
export async function compare(
  scenario: Scenario,
  { contenders, connect, onTick, onProgress }: Contest,
): Promise<Comparison> {
  const { description, seed, runs, ticks, warmupTicks } = scenario;
  const names = [...new Set<Contender>(['round-robin', ...contenders])];
  const bounded = scenario.tracker === 'covariance';
  const scores = names.map((): RunScore[] => []);
  const bounds: number[] = [];
  const total = runs * (names.length + Number(bounded));
  let done = 0;
  for (let run = 0; run < runs; run++) {
    for (const [index, name] of names.entries()) {
      await onProgress?.(done++, total);
      scores[index].push(
        await runScenario(
          scenario,
          run,
          (simulation) => connect(name, run, simulation),
          onTick && (() => onTick(name)),
        ),
      );
    }
    if (!bounded) continue;
    await onProgress?.(done++, total);
    bounds.push(lowerBound(scenario, run));
  }
  await onProgress?.(total, total);

  const baseline = scores[0].map((score) => score.weightedRmse);
  const against = (errors: number[]): NonNullable<Comparison['lowerBound']> => ({
    weightedRmse: estimate(errors),
    gainPercent: estimate(errors.map((error, run) => (100 * (baseline[run] - error)) / mean(baseline))),
  });
  const sampled = [...Array(ticks).keys()].filter((tick) => tick % Math.ceil(ticks / SERIES_POINTS) === 0);
  const results = scores.map((each, index) => ({
    name: names[index],
    ...against(each.map((score) => score.weightedRmse)),
    rmse: estimate(each.map((score) => score.rmse)),
    longestUnseenSeconds: estimate(each.map((score) => score.longestUnseenSeconds)),
    meanDwellTicks: estimate(each.map((score) => score.meanDwellTicks)),
    series: sampled.map((tick) => Math.sqrt(mean(each.map((score) => score.series[tick])))),
  }));
  const seconds = sampled.map((tick) => (tick + 1) * scenario.mission.radar.tickSeconds);
  return {
    description,
    seed,
    runs,
    ticks,
    warmupTicks,
    seconds,
    results,
    ...(bounded && { lowerBound: against(bounds) }),
  };
}
