import { resolveMission } from '../../missions/resolve.js';
import { isArray } from '../../model/array.js';
import { invalidField } from '../../wire/problem.js';
import type { Comparison } from '../compare.js';
import type { Section } from '../report/section.js';
import type { Scenario } from '../scenario.js';
import { formatEstimate } from '../statistics.js';
import type { Shares } from './settings.js';

interface Outcome {
  comparison: object;
  section: Section;
}

/** The scenario with this share for every array. */
export function atShare(scenario: Scenario, { share, baselines }: Shares[number]): Scenario {
  const config = structuredClone(scenario.config);
  for (const { radar } of [config, ...(config.sensors ?? [])]) if (radar?.array) radar.array.share = share;
  const { mission } = resolveMission(config);
  return { ...scenario, config, mission, baselines: { ...scenario.baselines, ...baselines }, shares: undefined };
}

/** Plays the scenario at each of its `shares`, for a curve of error against radar time. */
export async function compareShares(scenario: Scenario, play: (one: Scenario) => Promise<Outcome>): Promise<Outcome> {
  if (!scenario.mission.sensors.some(isArray)) throw invalidField('/shares', 'needs a mission with an array');
  const points = scenario.shares!.toSorted((a, b) => a.share - b.share);
  const comparisons: Comparison[] = [];
  for (const one of points.map((point) => atShare(scenario, point)))
    comparisons.push((await play(one)).comparison as Comparison);

  const { description, seed, runs, ticks, warmupTicks } = scenario;
  const percents = points.map(({ share }) => Number((100 * share).toPrecision(6)));
  const rows = comparisons[0].results.map(({ name }, row) => {
    return { name, errors: comparisons.map(({ results }) => results[row].weightedRmse) };
  });
  const series = rows.map(({ name, errors }) => ({ label: name, values: errors.map(({ mean }) => mean) }));
  const section = {
    title: description || 'Scenario',
    table: [
      ['strategy', ...percents.map((percent) => `at ${percent}% (m)`)],
      ...rows.map(({ name, errors }) => [name, ...errors.map((error) => formatEstimate(error))]),
    ],
    notes: [
      `Seed ${seed}, runs ${runs}, ticks ${ticks} (the last ${ticks - warmupTicks} scored). ± is a 95% confidence interval.`,
      "Each column is the weighted position error with that share of the array's time.",
    ],
    plots: [
      {
        title: 'Error against radar time',
        xLabel: 'share of the time (%)',
        yLabel: 'weighted RMSE (m)',
        x: percents,
        series,
      },
    ],
  };
  return { comparison: { shares: comparisons.map((one, n) => ({ share: points[n].share, ...one })) }, section };
}
