import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shippedScenario } from '../../../src/simulation/experiments/experiment.js';
import { readScenario } from '../../../src/simulation/scenario.js';
import { trackingPercent } from '../../../src/simulation/scores.js';
import { shippedScenarioPath } from '../../../src/simulation/shipped.js';
import { HELD_OUT, margin, meanOf, race } from '../../support/margins.js';
import { FROM_SOURCE, ROOT, spawnService, succeed } from '../../support/process.js';
import { scratch } from '../../support/service.js';

// Holds the scenes to docs/evaluation.md.
const RUNS = 16;
const DATA = process.env.OUTSIDE_DATA ?? join(ROOT, '../shared/data');
const [SHIPS, AIRCRAFT] = ['solent-ships.csv', 'six-aircraft.json'].map((name) => join(DATA, name));

const fileOf = (name) => JSON.parse(readFileSync(shippedScenarioPath(name), 'utf8'));

const trackingTime = (runs) =>
  meanOf(
    runs.map(({ timePercent }) => ({ tracking: trackingPercent(timePercent) })),
    'tracking',
  );

const simulate = async (...args) =>
  JSON.parse(await succeed([...FROM_SOURCE, 'simulate', ...args, '--strategies', 'revisit', '--runs', '1', '--json']));

it.each([
  ['beam', 70.3, 8],
  ['slew', 77.3, 13],
  ['blind', 148.1, 3],
  ['late', 117, 10],
  ['two-radars', 15.5, 13],
  ['search', 153.6, 8],
])('in %s the best baseline has %d m, and revisit is at least %d per cent below it', async (name, metres, gain) => {
  const { best, revisit } = await race(shippedScenario(name), RUNS);
  expect(meanOf(best, 'weightedRmse') / metres).toBeCloseTo(1, 1.7);
  const [stated, real] = ['weightedRmse', 'trueRmse'].map((figure) => margin(revisit, best, figure));
  expect(stated.mean).toBeGreaterThanOrEqual(gain);
  expect(real.mean).toBeGreaterThan(0);
});

it.each([
  ['honest', 12],
  ['rain', 12],
  ['small-targets', 15],
  ['flicker', 12],
  ['outage', 8],
  ['dead-radar', 12],
  ['wedge', 12],
])('in %s revisit is at least %d per cent below round robin, and below it by true error', async (name, gain) => {
  const { revisit, best } = await race(shippedScenario(name), RUNS, ['round-robin']);
  const [stated, real] = ['weightedRmse', 'trueRmse'].map((figure) => margin(revisit, best, figure));
  expect(stated.mean).toBeGreaterThanOrEqual(gain);
  expect(real.mean).toBeGreaterThan(0);
});

it.each([0.05, 5])('a mission that says %d where 0.5 is true costs under 5 per cent of true error', async (told) => {
  const file = { ...fileOf('honest'), accelerationSigma: 0.5, habits: { accelerationSigma: 0.5 } };
  const runsWith = async (accelerationSigma) => {
    const mission = { ...structuredClone(file.mission), targets: { accelerationSigma } };
    return (await race(readScenario({ ...file, mission }), RUNS, [])).revisit;
  };
  expect(margin(await runsWith(told), await runsWith(0.5), 'trueRmse').mean).toBeGreaterThan(-5);
});

it.each([5, 80])('with %d arrivals a minute, revisit is no worse than the scan', async (arrivalsPerMinute) => {
  const file = fileOf('search');
  file.traffic.arrivalsPerMinute = file.mission.search.regions[0].arrivalsPerMinute = arrivalsPerMinute;
  const { revisit, best } = await race(readScenario(file), RUNS, ['scan']);
  expect(margin(revisit, best, 'weightedRmse').mean).toBeGreaterThan(0);
});

it('agile targets are held within the goal on 30 per cent less time than the best fixed rate takes', async () => {
  const { revisit, best: fixed } = await race(shippedScenario('agile'), RUNS, ['fixed-revisit']);
  expect(meanOf(revisit, 'statedWithinGoalPercent')).toBeGreaterThanOrEqual(99);
  expect(trackingTime(revisit)).toBeLessThanOrEqual(Math.min(47, 0.7 * trackingTime(fixed)));
});

// A schedule loses one in about 30 runs, so counts alone would rank nothing. This bounds the excess by its interval.
it('under one more aircraft in ten runs is lost than by any baseline, and 80 per cent of the time is search', async () => {
  const { revisit, baselines } = await race(shippedScenario('aircraft'), 64);
  for (const theirs of Object.values(baselines))
    expect(margin(revisit, theirs, 'tracksLost', { inUnits: true }).least).toBeGreaterThan(-0.1);
  expect(
    meanOf(
      revisit.map(({ timePercent }) => timePercent),
      'search',
    ),
  ).toBeGreaterThanOrEqual(80);
});

/** Fixes 0.05 s apart, on the cubics that join waypoints with their velocities. North is y. */
function flown({ time, positionNED, velocityNED }, id) {
  const fixes = Array.from({ length: 20 * time.at(-1) + 1 }, (_, step) => {
    const n = Math.min(
      time.findLastIndex((start) => start <= step / 20),
      time.length - 2,
    );
    const span = time[n + 1] - time[n];
    const s = (step / 20 - time[n]) / span;
    const position = [1, 0].map((axis) => {
      const [from, to] = [positionNED[n][axis], positionNED[n + 1][axis]];
      const bend = (1 - s) * velocityNED[n][axis] - s * velocityNED[n + 1][axis];
      return from + s * s * (3 - 2 * s) * (to - from) + s * (1 - s) * span * bend;
    });
    return { time: step / 20, position };
  });
  return { id, fixes };
}

it.skipIf(!existsSync(AIRCRAFT)).each([15, 0.5])(
  'six aircraft are all held, 96 per cent within 400 m on 13 per cent of the looks, from an accelerationSigma of %d',
  async (accelerationSigma) => {
    const file = fileOf('managed-radar');
    file.mission.targets.accelerationSigma = accelerationSigma;
    const trajectories = JSON.parse(readFileSync(AIRCRAFT, 'utf8')).map(flown);
    const { revisit } = await race({ ...readScenario(file), trajectories }, RUNS, []);
    expect(meanOf(revisit, 'tracksLost')).toBe(0);
    expect(meanOf(revisit, 'withinGoalPercent')).toBeGreaterThanOrEqual(96);
    expect(trackingTime(revisit)).toBeLessThanOrEqual(13);
  },
);

it.skipIf(!existsSync(SHIPS))('recorded ships are tracked better than by a plain scan', async () => {
  const { results } = await simulate('ships', '--truth', SHIPS, '--seed', String(HELD_OUT));
  expect(results.at(-1).belowPercent.scan.mean).toBeGreaterThan(0);
});

it('a service gives two radars the looks that they get in process', async () => {
  const { url } = await spawnService({ DATA_DIR: scratch() });
  expect(await simulate('two-radars', '--url', url)).toEqual(await simulate('two-radars'));
});
