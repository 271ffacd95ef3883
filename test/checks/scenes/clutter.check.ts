import { expect, it } from 'vitest';
import { shippedScenario } from '../../../src/simulation/experiments/experiment.js';
import { margin, race } from '../../support/margins.js';

// Holds the scenes with an associating tracker to docs/evaluation.md. They score by true error.
const RUNS = 64;
const BLAME = ['sensor-silent', 'detections-low', 'sector-dark'];

function expectNoBlame(runs) {
  const blamed = runs.filter(({ warnings }) => BLAME.some((code) => warnings.has(code))).length;
  console.log(`The radar is blamed in ${blamed} runs`);
  expect(blamed).toBeLessThan(RUNS / 20);
}

it.each([
  ['clear', 3],
  ['clutter', 7],
  ['storm', 15],
  ['patch', 9],
])('in %s revisit is at least %d per cent below the best baseline, with no worse a GOSPA', async (name, gain) => {
  const scenario = shippedScenario(name);
  const { revisit, best } = await race(scenario, RUNS, scenario.rivals);
  const error = margin(revisit, best, 'weightedRmse');
  const gospa = margin(revisit, best, 'gospa');
  for (const figure of ['swaps', 'breaks', 'secondsToConfirm']) margin(revisit, best, figure, { inUnits: true });
  expectNoBlame(revisit);
  expect(error.mean).toBeGreaterThanOrEqual(gain);
  expect(error.least).toBeGreaterThan(0);
  expect(gospa.most).toBeGreaterThanOrEqual(0);
});

it('in clutter revisit is below the best baseline, though the tracker does not say which tracks are tentative', async () => {
  const clutter = shippedScenario('clutter');
  const { revisit, best } = await race(
    { ...clutter, habits: { ...clutter.habits, tentative: 'unflagged' } },
    RUNS,
    clutter.rivals,
  );
  expect(margin(revisit, best, 'weightedRmse').least).toBeGreaterThan(0);
  expectNoBlame(revisit);
});
