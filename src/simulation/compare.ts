import { isArray } from '../model/array.js';
import { PURPOSES, type Purpose } from '../model/sensor-look.js';
import type { OutsideTracker } from './association/messages.js';
import { checkAssociation } from './association/settings.js';
import { isStrategy, objection, type Contender } from './contenders.js';
import { lowerBound } from './lower-bound.js';
import { runScenario, type RunScore, type Scheduler } from './run.js';
import { whyUnbounded, type Scenario } from './scenario.js';
import { curveTicks, trackingPercent, type Curves, type Figures } from './scores.js';
import type { Simulation } from './simulation.js';
import { estimate, mean, percentBelow, type Estimate } from './statistics.js';
import { judge, type Verdict } from './verdict.js';

/** Per cent below another's `weightedRmse`. The intervals come from the differences run by run. */
interface Gains {
  /** Below round robin's. */
  gainPercent: Estimate;
  /** Below each baseline's. A user's scheduler counts as one. */
  belowPercent: Partial<Record<Contender, Estimate>>;
}

export type Standing = { name: Contender } & { [Key in keyof Figures]: Estimate } & Gains & {
    meanDwellTicks: Estimate;
    /** As `belowPercent`, for `trueRmse`. */
    trueBelowPercent?: Gains['belowPercent'];
    sensorTravel: Estimate[];
    /** Where the mission has `search` or `accuracy`: the radar time by purpose, and its part that held tracks. */
    timePercent?: Record<Purpose, Estimate>;
    trackingPercent?: Estimate;
    /** Threat-weighted RMSE over all runs, at each of `Comparison.seconds`. */
    series: number[];
    /** Other figures at the same times. */
    curves: { gospa?: number[]; withinGoalPercent?: number[]; trackingPercent?: number[] };
  };

export interface Comparison extends Verdict<Contender> {
  description: string;
  seed: number;
  runs: number;
  ticks: number;
  warmupTicks: number;
  score: Scenario['score'];
  seconds: number[];
  results: Standing[];
  /** The mission's `targets.accuracy`. */
  goal?: number;
  /** The winner of the baselines alone. */
  bestBaseline: Contender;
  /** What no schedule can beat. */
  lowerBound?: Gains & { weightedRmse: Estimate };
}

export interface Contest {
  contenders: Contender[];
  connect: (name: Contender, run: number, simulation: Simulation) => Scheduler;
  /** Called for each run, if a user's tracker is to take the place of the scenario's. */
  startTracker?: () => OutsideTracker;
  onTick?: (name: Contender) => unknown;
  onProgress?: (done: number, total: number) => unknown;
}

const OPTIONAL_FIGURES = [
  'trueRmse',
  'trackRmse',
  'withinGoalPercent',
  'statedWithinGoalPercent',
  'secondsToFind',
  'tracksLost',
  'gospa',
  'secondsToConfirm',
  'falseTracks',
  'swaps',
  'breaks',
] as const;

function meanCurve(scores: RunScore[], name: keyof Curves): number[] | undefined {
  return scores[0].curves[name]?.map((_, point) => mean(scores.map(({ curves }) => curves[name]![point])));
}

function summarise(scores: RunScore[]): Omit<Standing, 'name' | keyof Gains> {
  const over = (figure: (score: RunScore) => number): Estimate => estimate(scores.map(figure));
  const summary: ReturnType<typeof summarise> = {
    weightedRmse: over((score) => score.weightedRmse),
    rmse: over((score) => score.rmse),
    longestUnseenSeconds: over((score) => score.longestUnseenSeconds),
    meanDwellTicks: over((score) => score.meanDwellTicks),
    sensorTravel: scores[0].sensorTravel.map((_, sensor) => over(({ sensorTravel }) => sensorTravel[sensor])),
    series: meanCurve(scores, 'squaredError')!.map(Math.sqrt),
    curves: {
      gospa: meanCurve(scores, 'squaredGospa')?.map(Math.sqrt),
      withinGoalPercent: meanCurve(scores, 'withinGoalPercent'),
      trackingPercent: meanCurve(scores, 'trackingPercent'),
    },
  };
  for (const key of OPTIONAL_FIGURES) {
    const values = scores.flatMap((score) => score[key] ?? []);
    if (values.length > 0) summary[key] = estimate(values);
  }
  if (!summary.curves.trackingPercent) return summary;
  const shares = PURPOSES.map((purpose) => [purpose, over(({ timePercent }) => timePercent[purpose])]);
  summary.timePercent = Object.fromEntries(shares) as Record<Purpose, Estimate>;
  summary.trackingPercent = over(({ timePercent }) => trackingPercent(timePercent));
  return summary;
}

/** Who runs: round robin or an array's like of it, the baselines that the scenario has settings for, and those asked for. */
export function entrants(scenario: Scenario, contenders: Contender[]): Contender[] {
  // A recording or a service's mission may have come since the scenario was read.
  checkAssociation(scenario);
  const first = scenario.mission.sensors.some(isArray) ? 'fixed-length' : 'round-robin';
  const names = [...new Set<Contender>([first, ...scenario.rivals, ...contenders])];
  const objections = names.map((name) => objection(scenario, name));
  const refusal = objections.find(Boolean) ?? (scenario.lowerBound ? whyUnbounded(scenario) : undefined);
  if (refusal) throw new Error(refusal);
  return names;
}

/** Runs every contender on the same targets and the same random draws. */
export async function compare(
  scenario: Scenario,
  { contenders, connect, startTracker, onTick, onProgress }: Contest,
): Promise<Comparison> {
  const { description, seed, runs, ticks, warmupTicks, score } = scenario;
  const names = entrants(scenario, contenders);
  const scores = names.map((): RunScore[] => []);
  const bounds: number[] = [];
  const total = runs * (names.length + Number(scenario.lowerBound));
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
          startTracker,
        ),
      );
    }
    if (!scenario.lowerBound) continue;
    await onProgress?.(done++, total);
    bounds.push(lowerBound(scenario, run));
  }
  await onProgress?.(total, total);

  const errors = scores.map((each) => each.map(({ weightedRmse }) => weightedRmse));
  const trueErrors = scores.map((each) => each.flatMap(({ trueRmse }) => trueRmse ?? []));
  const gains = (own: number[], all = errors): Gains => {
    const pairs = names.map((name, index) => [name, percentBelow(own, all[index])] as const);
    return { gainPercent: pairs[0][1], belowPercent: Object.fromEntries(pairs.filter(([name]) => !isStrategy(name))) };
  };
  const results = names.map((name, index) => ({
    name,
    ...gains(errors[index]),
    ...(trueErrors[index].length > 0 && { trueBelowPercent: gains(trueErrors[index], trueErrors).belowPercent }),
    ...summarise(scores[index]),
  }));
  const goal = scenario.mission.targets.accuracy;
  const judged = new Map(
    names.map((name, index) => [
      name,
      scores[index].map((run) => ({ ...run, trackingPercent: trackingPercent(run.timePercent) })),
    ]),
  );
  return {
    description,
    seed,
    runs,
    ticks,
    warmupTicks,
    score,
    seconds: curveTicks(ticks).map((tick) => (tick + 1) * scenario.mission.radar.tickSeconds),
    results,
    goal,
    ...judge(judged, names, goal),
    bestBaseline: judge(
      judged,
      names.filter((name) => !isStrategy(name)),
      goal,
    ).winner,
    ...(scenario.lowerBound && { lowerBound: { weightedRmse: estimate(bounds), ...gains(bounds) } }),
  };
}
