import type { Figures } from './scores.js';
import { mean, pairedMargin } from './statistics.js';

/** A figure's value in each run, for each contender. Lower is better. */
export type Samples<Name> = ReadonlyMap<Name, number[]>;

export interface Ranking<Name> {
  /** The lowest on average. */
  winner: Name;
  /** The others that these runs cannot tell from it. With any, there is no winner to name. */
  tied: Name[];
}

export interface Verdict<Name> extends Ranking<Name> {
  judgedBy: 'error' | 'trackingTime';
  /** With an accuracy goal, those that hold it. */
  holdGoal?: Name[];
}

/** Whether `own` is above `other` by more than the 95% interval of their differences, run by run. */
function isAbove(own: number[], other: number[]): boolean {
  const { mean: excess, halfWidth } = pairedMargin(other, own);
  return excess > (halfWidth ?? Infinity);
}

export function rank<Name>(samples: Samples<Name>): Ranking<Name> {
  const [winner, least] = [...samples].reduce((a, b) => (mean(b[1]) < mean(a[1]) ? b : a));
  const tied = [...samples].filter(([name, own]) => name !== winner && !isAbove(own, least));
  return { winner, tied: tied.map(([name]) => name) };
}

export type Judged = Pick<Figures, 'weightedRmse' | 'trueRmse' | 'trackRmse' | 'tracksLost' | 'secondsToFind'> & {
  trackingPercent: number;
};

type Runs<Name> = ReadonlyMap<Name, Judged[]>;

function samplesOf<Name>(runs: Runs<Name>, names: Name[], figure: (run: Judged) => number): Samples<Name> {
  return new Map(names.map((name) => [name, runs.get(name)!.map(figure)]));
}

/** The goal is for the RMS error, so single errors may pass it. Time saved by losing tracks is no saving. */
function holders<Name>(runs: Runs<Name>, goal: number): Name[] {
  const accurate = [...runs.keys()].filter((name) => mean(runs.get(name)!.map((run) => run.trackRmse!)) <= goal);
  const lost = samplesOf(runs, [...runs.keys()], (run) => run.tracksLost ?? 0);
  const fewest = lost.get(rank(lost).winner)!;
  // A single run has no interval, so there every loss counts.
  const losesMore = (own: number[]): boolean => (own.length > 1 ? isAbove(own, fewest) : own[0] > fewest[0]);
  return accurate.filter((name) => !losesMore(lost.get(name)!));
}

/**
 * Who is best `among` some of the contenders: the one that holds an accuracy goal on the least tracking time, or else
 * the one with the lowest true error. Where targets have to be found it is always the error, which counts the unfound:
 * time that is taken from tracking is worth only what it finds, and a plain scan spends none on tracking.
 */
export function judge<Name>(runs: Runs<Name>, among: Name[], goal: number | undefined): Verdict<Name> {
  const holdGoal = goal === undefined ? undefined : holders(runs, goal);
  const holding = among.filter((name) => holdGoal?.includes(name));
  const mustFind = [...runs.values()].flat().some((run) => run.secondsToFind !== undefined);
  if (holding.length > 0 && !mustFind)
    return { judgedBy: 'trackingTime', holdGoal, ...rank(samplesOf(runs, holding, (run) => run.trackingPercent)) };
  return { judgedBy: 'error', holdGoal, ...rank(samplesOf(runs, among, (run) => run.trueRmse ?? run.weightedRmse)) };
}
