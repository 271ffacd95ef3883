import { PURPOSES } from '../../model/sensor-look.js';
import type { Comparison, Standing } from '../compare.js';
import { isBaseline } from '../contenders.js';
import { formatEstimate, type Estimate } from '../statistics.js';
import { leadingRows, type Plot, type Section } from './section.js';
import { summaryOf } from './summary.js';

interface Column {
  heading: string;
  meaning: string;
  /** A column that has no value in any row is left out. */
  value: (row: Partial<Standing>) => Estimate | undefined;
  digits?: number;
}

/** The baseline with the lowest weighted RMSE. It need not be the best on another figure. */
function rivalOf({ results }: Comparison): Standing {
  const baselines = results.filter(({ name }) => isBaseline(name));
  return baselines.reduce((a, b) => (b.weightedRmse.mean < a.weightedRmse.mean ? b : a));
}

function columnsFor(comparison: Comparison): Column[] {
  const { score, results, goal } = comparison;
  const rival = rivalOf(comparison).name;
  const source = score === 'covariance' ? "as the filter's covariance states it" : 'against the truth';
  const sharesTime = results[0].timePercent !== undefined;
  const columns: Column[] = [
    {
      heading: 'weighted RMSE (m)',
      meaning: `position error ${source}, with each target weighted by its part of the threat`,
      value: (row) => row.weightedRmse,
    },
    {
      heading: `below ${rival} (%)`,
      meaning: 'how much lower that is than under the baseline with the lowest',
      value: (row) => row.belowPercent?.[rival],
    },
    { heading: 'true RMSE (m)', meaning: 'the weighted error against the truth', value: (row) => row.trueRmse },
    {
      heading: 'plain RMSE (m)',
      meaning: 'the error with equal weights',
      value: (row) => (sharesTime ? undefined : row.rmse),
    },
    {
      heading: 'track RMSE (m)',
      meaning: `the true error of tracks, lost ones included, with equal weights. The goal for it is ${goal} m`,
      value: (row) => row.trackRmse,
    },
    {
      heading: 'within goal (%)',
      meaning: 'the share of track-time with a true error under the goal. A track just at its goal has about 65%',
      value: (row) => row.withinGoalPercent,
      digits: 2,
    },
    {
      heading: 'by covariance (%)',
      meaning: "the same, as the filter's covariance states it",
      value: (row) => row.statedWithinGoalPercent,
      digits: 2,
    },
    {
      heading: 'tracking (%)',
      meaning: 'radar time spent on tracks, reacquiring and slewing; the rest was search or idle',
      value: (row) => row.trackingPercent,
    },
    {
      heading: 'to find (s)',
      meaning: "the mean time from a target's arrival to its first detection",
      value: (row) => row.secondsToFind,
    },
    {
      heading: 'to confirm (s)',
      meaning: "the mean time from a target's arrival to its first confirmed track",
      value: (row) => row.secondsToConfirm,
    },
    { heading: 'false', meaning: 'confirmed tracks in a run that never had a target', value: (row) => row.falseTracks },
    { heading: 'swaps', meaning: 'times in a run that a track went over to another target', value: (row) => row.swaps },
    {
      heading: 'breaks',
      meaning: "times in a run that a target's track ended or strayed, or a new one took its place",
      value: (row) => row.breaks,
    },
    { heading: 'lost', meaning: 'tracks lost in a run', value: (row) => row.tracksLost, digits: 2 },
    {
      heading: 'GOSPA (m)',
      meaning: 'one distance for position errors, missed targets and false tracks together',
      value: (row) => row.gospa,
      digits: 0,
    },
    {
      heading: 'longest unseen (s)',
      meaning: 'the longest that a tracked target went from one look to the next',
      value: (row) => row.longestUnseenSeconds,
    },
    ...results[0].sensorTravel.map((_, sensor, { length }): Column => ({
      heading: `travel${length > 1 ? ` ${sensor + 1}` : ''} (°/min)`,
      meaning: `how far the drive ${length > 1 ? `of the mission's sensor ${sensor + 1} ` : ''}turned`,
      value: (row) => row.sensorTravel?.[sensor],
      digits: 0,
    })),
    {
      heading: 'mean dwell (ticks)',
      meaning: 'ticks from one stop to the next',
      value: (row) => (sharesTime ? undefined : row.meanDwellTicks),
    },
  ];
  return columns.filter(({ value }) => results.some((row) => value(row)));
}

function plotsOf(comparison: Comparison): Plot[] {
  const { results, seconds } = comparison;
  const rival = rivalOf(comparison);
  const plot = (title: string, yLabel: string, curve: (row: Standing) => number[] | undefined): Plot[] => {
    if (!curve(results[0])) return [];
    const series = results.map((row) => ({ label: row.name, values: curve(row)! }));
    return [{ title, xLabel: 'time (s)', yLabel, x: seconds, series }];
  };
  return [
    ...plot('Threat-weighted position error', 'RMSE (m)', (row) => row.series),
    ...plot(`The same, relative to ${rival.name}`, 'ratio', (row) =>
      row.series.map((value, n) => (rival.series[n] > 0 ? value / rival.series[n] : 1)),
    ),
    ...plot('GOSPA', 'distance (m)', (row) => row.curves.gospa),
    ...plot('Tracks within the accuracy goal', 'share (%)', (row) => row.curves.withinGoalPercent),
    ...plot('Radar time spent on tracking so far', 'share (%)', (row) => row.curves.trackingPercent),
  ];
}

export function comparisonSection(comparison: Comparison): Section {
  const { description, runs, ticks, warmupTicks, seed, results, winner, tied, lowerBound } = comparison;
  const columns = columnsFor(comparison);
  const line = (name: string, row: Partial<Standing>): string[] => [
    name,
    ...columns.map(({ value, digits }) => (value(row) ? formatEstimate(value(row)!, digits) : '')),
  ];
  const rows = results.map((row) => line(row.name, row));
  const purposes = PURPOSES.filter((purpose) => results.some(({ timePercent }) => timePercent?.[purpose].mean));
  if (lowerBound) rows.push(line('lower bound', lowerBound));
  return {
    title: description || 'Scenario',
    summary: summaryOf(comparison),
    table: [['strategy', ...columns.map(({ heading }) => heading)], ...rows],
    leadingRows: leadingRows(results, { winner, tied }),
    notes: [
      `Seed ${seed}, runs ${runs}, ticks ${ticks} (the last ${ticks - warmupTicks} scored). ± is a 95% confidence interval.`,
      ...columns.map(({ heading, meaning }) => `${heading}: ${meaning}.`),
    ],
    plots: plotsOf(comparison),
    ...(results[0].timePercent && {
      bars: {
        title: 'Radar time by purpose (%)',
        parts: purposes,
        rows: results.map(({ name, timePercent }) => ({
          label: name,
          values: purposes.map((purpose) => timePercent![purpose].mean),
        })),
      },
    }),
  };
}
