import type { Comparison } from '../compare.js';
import { formatEstimate } from '../statistics.js';
import type { Section } from './section.js';

const HEADING = [
  'strategy',
  'weighted RMSE (m)',
  'below round robin (%)',
  'plain RMSE (m)',
  'longest unseen (s)',
  'mean dwell (ticks)',
];

export function comparisonSection(comparison: Comparison): Section {
  const { description, runs, ticks, warmupTicks, seed, seconds, results, lowerBound } = comparison;
  const rows = results.map(({ name, weightedRmse, gainPercent, rmse, longestUnseenSeconds, meanDwellTicks }) => [
    name,
    ...[weightedRmse, gainPercent, rmse, longestUnseenSeconds, meanDwellTicks].map((value) => formatEstimate(value)),
  ]);
  const notes = [
    `Seed ${seed}, runs ${runs}, ticks ${ticks} (the last ${ticks - warmupTicks} scored). ± is a 95% confidence interval.`,
  ];
  if (lowerBound) {
    rows.push([
      'lower bound',
      formatEstimate(lowerBound.weightedRmse),
      formatEstimate(lowerBound.gainPercent),
      '',
      '',
      '',
    ]);
    const best = results.reduce((a, b) => (b.weightedRmse.mean < a.weightedRmse.mean ? b : a));
    const excess = 100 * (best.weightedRmse.mean / lowerBound.weightedRmse.mean - 1);
    notes.push(`The best here, ${best.name}, is ${excess.toFixed(1)}% above the lower bound for any schedule.`);
  }
  const lines = results.map(({ name, series }) => ({ label: name, values: series }));
  const ratios = lines.map(({ label, values }) => ({
    label,
    values: values.map((value, n) => value / lines[0].values[n]),
  }));
  return {
    title: description || 'Scenario',
    notes,
    table: [HEADING, ...rows],
    plots: [
      { title: 'Threat-weighted position error', xLabel: 'time (s)', yLabel: 'RMSE (m)', x: seconds, series: lines },
      { title: 'The same, relative to round robin', xLabel: 'time (s)', yLabel: 'ratio', x: seconds, series: ratios },
    ],
  };
}
