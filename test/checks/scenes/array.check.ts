import { expect, it } from 'vitest';
import { arrayScene } from '../../support/arrays.js';
import { margin, race } from '../../support/margins.js';

// Holds the array's scenes to docs/arrays.md, which has more runs of the last two.
const RIVALS = ['fixed-length', 'van-keuk', 'q-ram'];

it('in array, revisit is 30 per cent below a fixed length, or 20 with no snrDb, below van-keuk, and no worse than q-ram', async () => {
  const { revisit, baselines } = await race(arrayScene('array'), 32, RIVALS);
  const [fixed, vanKeuk, qRam] = RIVALS.map((name) => margin(revisit, baselines[name], 'weightedRmse'));
  expect(fixed.mean).toBeGreaterThanOrEqual(30);
  expect(vanKeuk.least).toBeGreaterThan(0);
  expect(qRam.most).toBeGreaterThan(0);
  const deaf = await race(arrayScene('array', { habits: { snr: false } }), 32, []);
  expect(margin(deaf.revisit, baselines['fixed-length'], 'weightedRmse').mean).toBeGreaterThanOrEqual(20);
});

it.each(['array-crowd', 'array-alike'])(
  'in %s, revisit is below a fixed length, and loses to no baseline',
  async (name) => {
    const { revisit, baselines } = await race(arrayScene(name), 8, RIVALS);
    const [fixed, ...others] = RIVALS.map((rival) => margin(revisit, baselines[rival], 'weightedRmse'));
    expect(fixed.least).toBeGreaterThan(0);
    for (const { most } of others) expect(most).toBeGreaterThan(0);
  },
);
