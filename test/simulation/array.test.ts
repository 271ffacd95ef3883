import { expect, it } from 'vitest';
import { compareShares } from '../../src/simulation/array/shares.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { arrayMission, arrayScene } from '../support/arrays.js';
import { contest, scene, targetAt } from '../support/scenes.js';

const look = (bearingDeg, seconds, startSeconds = 0) => ({
  sensor: 'radar',
  purpose: 'track',
  bearingDeg,
  targets: [],
  startSeconds,
  seconds,
});

const worldWith = (target, settings) =>
  new Simulation(readScenario({ mission: arrayMission(settings), targets: [target], accelerationSigma: 0 }), 0);

it.each([
  ['the reference', 0, [look(0, 0.002)], 0.9],
  ['eight times as long, at 60° of scan', 60, [look(60, 0.016)], 0.9],
  ['four times as long, half a beam aside', 0, [look(1, 0.008)], 0.9],
  ['an eighth as long', 0, [look(0, 0.00025)], 0.45],
  ['two such, under one fade', 0, [look(0, 0.00025), look(0, 0.00025, 0.001)], 0.45],
])('detects as often as it should with a look that is %s', (_, bearingDeg, looks, pd) => {
  const simulation = worldWith(targetAt('a', bearingDeg, 50_000));
  const hits = Array.from({ length: 1000 }, () => simulation.tick({ next: null, looks }).tracks).flat();
  expect(Math.abs(hits.length / 1000 - pd)).toBeLessThan(0.05);
  expect(Math.min(...hits.map(({ snrDb }) => snrDb))).toBeGreaterThan(11.4);
});

it.each([
  ['overlaps', [look(0, 0.002), look(0, 0.002, 0.002)]],
  ['passes its share', [look(0, 0.016), look(0, 0.016, 0.02)]],
  ['cannot make', [look(0, 0.0001)]],
  ['outside its sector', [look(120, 0.002)]],
])('stops at a look that it must refuse: %s', (fault, looks) => {
  expect(() => worldWith(targetAt('a', 0), { array: { share: 0.2 } }).tick({ next: null, looks })).toThrow(fault);
});

it('plots error against the share of the time', async () => {
  const scenario = arrayScene('array-alike', {
    runs: 1,
    ticks: 20,
    warmupTicks: 10,
    baselines: {},
    shares: [{ share: 0.5 }, { share: 0.05 }],
  });
  const { section } = await compareShares(scenario, async (one) => ({ comparison: await contest(one, ['revisit']) }));
  const [{ x, series }] = section.plots;
  expect([x, series.map(({ label }) => label)]).toEqual([
    [5, 50],
    ['fixed-length', 'revisit'],
  ]);
  for (const { values } of series) expect(values[1]).toBeLessThan(values[0]);
});

it("scales any radar's variances by the fourth power of its range, once", () => {
  const radar = { referenceRange: 5000, detectionProbability: 0.9999, rangeSigma: 10 };
  const simulation = new Simulation(
    scene({ radar, targets: [targetAt('a', 0, 10_000)], initialError: { position: 1e4 } }),
    0,
  );
  expect(simulation.tick({ next: 'a' }).tracks[0].covariance[2][2]).toBeCloseTo(16 * 100, -1);
});
