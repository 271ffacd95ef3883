import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { shippedScenario } from '../../src/simulation/experiments/experiment.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { shippedScenarioPath } from '../../src/simulation/shipped.js';
import { FROM_SOURCE, ROOT, spawnService, succeed } from '../support/process.js';
import { contest } from '../support/scenes.js';
import { scratch } from '../support/service.js';

// Holds the scenes to docs/evaluation.md. Nothing may be tuned on this seed.
const HELD_OUT = { seed: 1001, runs: 16 };
const SHIPS = join(process.env.OUTSIDE_DATA ?? join(ROOT, '../shared/data'), 'solent-ships.csv');

/** The standings by name, with `best` for the best baseline's. */
async function standings(scenario) {
  const { results, bestBaseline } = await contest({ ...scenario, ...HELD_OUT }, ['revisit']);
  const byName = Object.fromEntries(results.map((result) => [result.name, result]));
  return { ...byName, best: byName[bestBaseline] };
}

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
  const { best, revisit } = await standings(shippedScenario(name));
  expect(best.weightedRmse.mean / metres).toBeCloseTo(1, 1.7);
  expect(revisit.belowPercent[best.name].mean).toBeGreaterThanOrEqual(gain);
  expect(revisit.trueRmse.mean).toBeLessThan(best.trueRmse.mean);
});

it.each([5, 80])('with %d arrivals a minute, revisit is no worse than the scan', async (arrivalsPerMinute) => {
  const file = JSON.parse(readFileSync(shippedScenarioPath('search'), 'utf8'));
  file.traffic.arrivalsPerMinute = file.mission.search.regions[0].arrivalsPerMinute = arrivalsPerMinute;
  const { revisit } = await standings({ ...readScenario(file), rivals: ['scan'] });
  expect(revisit.belowPercent.scan.mean).toBeGreaterThan(0);
});

it('agile targets are held within the goal on 30 per cent less time than the best fixed rate takes', async () => {
  const { revisit, 'fixed-revisit': fixed } = await standings(shippedScenario('agile'));
  expect(revisit.withinGoalPercent.mean).toBeGreaterThanOrEqual(99);
  expect(revisit.trackingPercent.mean).toBeLessThanOrEqual(Math.min(47, 0.7 * fixed.trackingPercent.mean));
});

// Without the bound it loses more than the fixed rate does: four tracks to two.
it('with a revisit bound, no more aircraft are lost than at 2 Hz, and 80 per cent of the time is search', async () => {
  const file = JSON.parse(readFileSync(shippedScenarioPath('aircraft'), 'utf8'));
  file.mission.dwell = { maxRevisitSeconds: 4 };
  const { revisit, 'fixed-revisit': fixed } = await standings({ ...readScenario(file), rivals: ['fixed-revisit'] });
  expect(revisit.tracksLost.mean).toBeLessThanOrEqual(fixed.tracksLost.mean);
  expect(revisit.timePercent.search.mean).toBeGreaterThanOrEqual(80);
});

it.skipIf(!existsSync(SHIPS))('recorded ships are tracked better than by a plain scan', async () => {
  const { results } = await simulate('ships', '--truth', SHIPS, '--seed', String(HELD_OUT.seed));
  expect(results.at(-1).belowPercent.scan.mean).toBeGreaterThan(0);
});

it('a service gives two radars the looks that they get in process', async () => {
  const { url } = await spawnService({ DATA_DIR: scratch() });
  expect(await simulate('two-radars', '--url', url)).toEqual(await simulate('two-radars'));
});
