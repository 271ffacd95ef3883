import { formatEstimate, mean, pairedMargin, percentBelow } from '../../src/simulation/statistics.js';
import { play } from './scenes.js';

/** Nothing may be tuned on this seed. */
export const HELD_OUT = 1001;

/** Every run's scores and codes of warnings: `revisit`'s, and by name those of `rivals`, which are round robin and the scene's own unless given. */
export async function race(scenario, runs, rivals = ['round-robin', ...scenario.rivals]) {
  const scores = {};
  for (const name of new Set(['revisit', ...rivals])) {
    scores[name] = [];
    for (let run = 0; run < runs; run++) {
      const warnings = new Set();
      const note = (_, reply) => reply.warnings?.forEach(({ code }) => warnings.add(code));
      scores[name].push({ ...(await play({ ...scenario, seed: HELD_OUT }, name, note, run)), warnings });
    }
  }
  const { revisit, ...baselines } = scores;
  const errorOf = (all) => meanOf(all, 'trueRmse' in all[0] ? 'trueRmse' : 'weightedRmse');
  return { revisit, baselines, best: Object.values(baselines).sort((a, b) => errorOf(a) - errorOf(b))[0] };
}

export const meanOf = (runs, figure) => mean(runs.map((run) => run[figure]));

/**
 * By how much a figure is lower in our runs than in theirs, with the ends of its paired 95% interval, which it prints.
 * It is in per cent, unless `inUnits`.
 */
export function margin(ours, theirs, figure, { inUnits = false } = {}) {
  const below = (inUnits ? pairedMargin : percentBelow)(
    ...[ours, theirs].map((runs) => runs.map((run) => run[figure])),
  );
  const means = [ours, theirs].map((runs) => Number(meanOf(runs, figure).toPrecision(4))).join(' against ');
  console.log(
    `${figure}: ${means}, lower by ${formatEstimate(below, inUnits ? 2 : 1)}${inUnits ? '' : '%'} in ${ours.length} runs`,
  );
  return { mean: below.mean, least: below.mean - below.halfWidth, most: below.mean + below.halfWidth };
}
