import { expect, it } from 'vitest';
import { margin } from '../support/margins.js';
import { succeed } from '../support/process.js';
import { needStoneSoup, PYTHON } from '../support/python.js';

// Stone Soup's own choices take minutes, so they are replayed from the record. Every error is worked out afresh.
async function errorsIn(scene, count) {
  const seeds = Array.from({ length: count }, (_, n) => String(101 + n));
  const options = ['--scenes', scene, '--seeds', ...seeds, '--record', 'bench/stone_soup_choices.json', '--json'];
  const row = JSON.parse(await succeed([PYTHON, 'bench/stone_soup.py', ...options]));
  const of = (ours, figure) => ({
    ratio: row[ours][figure] / row.theirs[figure],
    ...margin(row.bySeed[ours], row.bySeed.theirs, figure),
  });
  const [free, stepped] = ['ours', 'oursAtResolution'].map((ours) => ({
    true: of(ours, 'true'),
    stated: of(ours, 'covariance'),
  }));
  return { free, stepped };
}

it.for([
  ['tutorial-1', 1],
  ['twelve-targets', 0.95],
])(
  "in %s our true and stated errors, with free bearings and at its steps, are at most %d of Stone Soup's",
  async ([scene, most], context) => {
    await needStoneSoup(context);
    const { free, stepped } = await errorsIn(scene, 8);
    for (const { ratio } of [free, stepped].flatMap(Object.values)) expect(ratio).toBeLessThanOrEqual(most);
  },
);

// The other two errors fall short, by the figures in docs/python.md.
it("in tutorial-2 our true error at its steps, and our stated error with free bearings, are at most Stone Soup's", async (context) => {
  await needStoneSoup(context);
  const { free, stepped } = await errorsIn('tutorial-2', 32);
  expect(stepped.true.ratio).toBeLessThanOrEqual(1);
  expect(free.stated.ratio).toBeLessThanOrEqual(1);
  // One track that goes astray outweighs all the others, so the runs show no loss here, but no tie either.
  expect(free.true.most).toBeGreaterThan(0);
});
