import { expect, it } from 'vitest';
import { arrayScene } from '../../support/arrays.js';
import { margin, race } from '../../support/margins.js';

// Holds the array's scenes to docs/arrays.md.
const RUNS = 32;
const RIVALS = ['fixed-length', 'van-keuk', 'q-ram'];

it.each(['array', 'array-crowd'])(
  'in %s, revisit is 30 per cent below a fixed length, 2 below q-ram, and clearly below van-keuk',
  async (name) => {
    const { revisit, baselines } = await race(arrayScene(name), RUNS, RIVALS);
    const [fixed, vanKeuk, qRam] = RIVALS.map((rival) => margin(revisit, baselines[rival], 'weightedRmse'));
    expect(fixed.mean).toBeGreaterThanOrEqual(30);
    expect(vanKeuk.least).toBeGreaterThan(5);
    expect(qRam.mean).toBeGreaterThanOrEqual(2);
    if (name !== 'array') return;
    const deaf = await race(arrayScene(name, { habits: { snr: false } }), RUNS, []);
    expect(margin(deaf.revisit, baselines['fixed-length'], 'weightedRmse').mean).toBeGreaterThanOrEqual(20);
  },
);

it('in array-alike, revisit is below every baseline', async () => {
  const { revisit, baselines } = await race(arrayScene('array-alike'), RUNS, RIVALS);
  for (const theirs of Object.values(baselines))
    expect(margin(revisit, theirs, 'weightedRmse').least).toBeGreaterThan(0);
});
