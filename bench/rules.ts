// npm run bench:rules -- [--runs N] [--seed N] [--scenes a,b] [name …]
// What each claim and special rule of the planner is worth: every scene and loop case is run again without it.
import { readdirSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { PROMISES, WORTHS } from '../src/planner/claims/index.js';
import { RULES, switches } from '../src/planner/rules.js';
import { shippedScenario } from '../src/simulation/experiments/experiment.js';
import type { RunScore } from '../src/simulation/run.js';
import { formatEstimate, pairedMargin, percentBelow, type Estimate } from '../src/simulation/statistics.js';
import { habitCase, loopOf } from '../test/support/cases.js';
import { play } from '../test/support/scenes.js';

const SCENARIOS = new URL('../scenarios/', import.meta.url);
const NAMES = [...[...PROMISES, ...WORTHS].map(({ name }) => name), ...RULES];
const LOOP_CASES = ['01', '02', '02b', '03', '13'];
const STRATEGIES = ['revisit', 'queue', 'uncertainty', 'allocation'];

const { values, positionals } = parseArgs({
  options: {
    runs: { type: 'string', default: '16' },
    seed: { type: 'string', default: '1001' },
    scenes: { type: 'string' },
  },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : NAMES;
if (!names.every((name) => NAMES.includes(name))) {
  console.error(`The claims and rules are ${NAMES.join(', ')}.`);
  process.exit(2);
}

/** Cameras' scenes and those that need a recording are left out. */
function radarScenes(): string[] {
  const isRadars = (file: string): boolean => /"(traffic|groups|targets": \[)/.test(file) && !file.includes('"view"');
  return readdirSync(SCENARIOS)
    .filter((file) => isRadars(readFileSync(new URL(file, SCENARIOS), 'utf8')))
    .map((file) => file.replace('.json', ''));
}

/** Runs `work` with everything on, and then without each claim or rule that had a say in it. */
async function withAndWithout<Result>(
  work: () => Promise<Result>,
  report: (name: string, on: Result, off: Result) => void,
): Promise<void> {
  const used = (switches.used = new Set<string>());
  const on = await work();
  switches.used = undefined;
  for (const name of names.filter((one) => used.has(one))) {
    switches.off = new Set([name]);
    report(name, on, await work());
    switches.off = new Set();
  }
}

const marked = (rise: Estimate, unit = ''): string =>
  `${formatEstimate(rise)}${unit}${Math.abs(rise.mean) > (rise.halfWidth ?? Infinity) ? ' *' : ''}`;

function rises(on: RunScore[], off: RunScore[]): string[] {
  const pair = (figure: keyof RunScore): [number[], number[]] =>
    [on, off].map((runs) => runs.map((run) => Number(run[figure] ?? 0))) as [number[], number[]];
  return [
    marked(percentBelow(...pair(on[0].trueRmse === undefined ? 'weightedRmse' : 'trueRmse')), '%'),
    on[0].trueRmse === undefined ? '' : marked(percentBelow(...pair('weightedRmse')), '%'),
    ...(['longestUnseenSeconds', 'tracksLost', 'swaps'] as const).map((figure) =>
      figure in on[0] ? marked(pairedMargin(...pair(figure))) : '',
    ),
  ];
}

console.log('By how much each figure is lower with the claim or rule than without. * is beyond its 95% interval.\n');
console.log(
  '| Name | Scene | True error | Stated error | Longest unseen (s) | Tracks lost | Swaps |\n' +
    '| --- '.repeat(7) +
    '|',
);
for (const scene of values.scenes?.split(',').filter(Boolean) ?? radarScenes()) {
  const scenario = { ...shippedScenario(scene), seed: Number(values.seed) };
  const runAll = async (): Promise<RunScore[]> => {
    const scores = [];
    for (let run = 0; run < Number(values.runs); run++) scores.push(await play(scenario, 'revisit', undefined, run));
    return scores;
  };
  await withAndWithout(runAll, (name, on, off) => console.log(`| ${[name, scene, ...rises(on, off)].join(' | ')} |`));
}

console.log('\n| Name | Case | Strategy | Longest wait with (s) | Without |\n' + '| --- '.repeat(5) + '|');
for (const number of LOOP_CASES) {
  for (const strategy of STRATEGIES) {
    await withAndWithout(
      async () => loopOf(number, { ...habitCase(number).input, strategy }).wait.toFixed(1),
      (name, on, off) => on !== off && console.log(`| ${[name, number, strategy, on, off].join(' | ')} |`),
    );
  }
}
