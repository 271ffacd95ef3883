import type { Comparison, Standing } from '../compare.js';
import { CONTENDERS, isStrategy } from '../contenders.js';
import { formatEstimate } from '../statistics.js';
import type { Ranking } from '../verdict.js';

const listed = (names: string[], type?: Intl.ListFormatType): string =>
  new Intl.ListFormat('en-GB', { type }).format(names);

/** Names the winner with its `feat` and its `figure`, unless the runs cannot tell it from others. */
export function leadSentence<Name extends string>(
  { winner, tied, runs }: Ranking<Name> & { runs: number },
  feat: string,
  figure: string,
): string {
  const lead = `${winner} ${feat}, ${figure}`;
  if (tied.length === 0) return `${lead}.`;
  if (runs === 1) return `No winner: ${lead}, but one run cannot tell that from chance.`;
  return `No winner: ${lead}, but compared run by run, these ${runs} runs cannot tell it from ${listed(tied, 'disjunction')}.`;
}

function goalSentence({ goal, holdGoal, judgedBy, results }: Comparison): string[] {
  if (!holdGoal) return [];
  const who = holdGoal.length === results.length ? 'all' : listed(holdGoal) || 'none';
  const why = judgedBy === 'error' && holdGoal.length > 0 ? ' Targets must also be found, so the error decides.' : '';
  return [`The goal of ${goal} m is held by ${who}.${why}`];
}

/** The best of the service's strategies against each of the user's schedulers, whoever has won. */
function userSentences({ results }: Comparison): string[] {
  const errorOf = (row: Standing): number => (row.trueRmse ?? row.weightedRmse).mean;
  const [ours] = results.filter(({ name }) => isStrategy(name)).sort((a, b) => errorOf(a) - errorOf(b));
  const theirs = ours ? results.filter(({ name }) => !CONTENDERS.includes(name)) : [];
  return theirs.map(({ name }) => {
    const { mean, halfWidth } = (ours.trueBelowPercent ?? ours.belowPercent)[name]!;
    const gap = `${formatEstimate({ mean: Math.abs(mean), halfWidth })}% ${mean < 0 ? 'above' : 'below'}`;
    return `The error of ${ours.name} is ${gap} that of ${name}.`;
  });
}

export function summaryOf(comparison: Comparison): string {
  const { results, winner, bestBaseline, judgedBy, holdGoal, lowerBound } = comparison;
  const row = (name: string): Standing => results.find((one) => one.name === name)!;
  const first = row(winner);
  const sentences: string[] = [];
  if (judgedBy === 'trackingTime') {
    const time = (name: string): string => `${row(name).trackingPercent!.mean.toFixed(1)}% of the radar's time`;
    sentences.push(leadSentence(comparison, 'holds the accuracy goal with the least tracking', time(winner)));
    if (winner !== bestBaseline && holdGoal!.includes(bestBaseline))
      sentences.push(`The best baseline, ${bestBaseline}, takes ${time(bestBaseline)}.`);
  } else {
    const error = `${(first.trueRmse ?? first.weightedRmse).mean.toFixed(1)} m`;
    sentences.push(leadSentence(comparison, `has the lowest ${first.trueRmse ? 'true ' : ''}error`, error));
    const gain = formatEstimate((first.trueBelowPercent ?? first.belowPercent)[bestBaseline]!);
    if (winner !== bestBaseline) sentences.push(`It is ${gain}% below the best baseline, ${bestBaseline}.`);
  }
  sentences.push(...userSentences(comparison), ...goalSentence(comparison));
  if (lowerBound) {
    const excess = 100 * (first.weightedRmse.mean / lowerBound.weightedRmse.mean - 1);
    sentences.push(`By covariance, ${winner} is ${excess.toFixed(1)}% above the lower bound for any schedule.`);
  }
  return sentences.join(' ');
}
