import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { resolveMission } from '../../../src/missions/resolve.js';
import { shippedScenario } from '../../../src/simulation/experiments/experiment.js';
import { readScenario } from '../../../src/simulation/scenario.js';
import { shippedScenarioPath } from '../../../src/simulation/shipped.js';
import { buildTerrain } from '../../../src/terrain/terrain.js';
import { margin, meanOf, race } from '../../support/margins.js';
import { ROOT } from '../../support/process.js';

// Holds the scenes to docs/height.md.
const RUNS = 16;

// An SRTM tile (NASA) of Nice and Monaco, which is not shipped.
const TILE = join(process.env.OUTSIDE_DATA ?? join(ROOT, '../shared/data'), 'N43E007.hgt.zip');

/** These scenes score by true error, so that is what `weightedRmse` holds. */
async function standings(scenario, runs = RUNS) {
  expect(scenario.score).toBe('error');
  const { revisit, best } = await race(scenario, runs);
  return { best, revisit, below: margin(revisit, best, 'weightedRmse').mean };
}

it('in drones revisit is at least 8 per cent below the best baseline, and loses no more tracks', async () => {
  const { best, revisit, below } = await standings(shippedScenario('drones'));
  expect(meanOf(best, 'weightedRmse') / 88.4).toBeCloseTo(1, 1.7);
  expect(below).toBeGreaterThanOrEqual(8);
  expect(margin(revisit, best, 'tracksLost', { inUnits: true }).mean).toBeGreaterThanOrEqual(0);
});

it('in hills revisit is at least 8 per cent below round robin, the best baseline', async () => {
  const { best, below } = await standings({ ...shippedScenario('hills'), rivals: [] }, 64);
  expect(meanOf(best, 'weightedRmse') / 70.4).toBeCloseTo(1, 1.7);
  expect(below).toBeGreaterThanOrEqual(8);
});

it.skipIf(!existsSync(TILE))('over the hills behind Nice revisit is no worse than the best baseline', async () => {
  const file = JSON.parse(readFileSync(shippedScenarioPath('hills'), 'utf8'));
  delete file.relief;
  file.mission.origin = { lat: 43.8, lon: 7.3 };
  const { mission } = resolveMission(structuredClone(file.mission));
  const files = [{ name: TILE, bytes: readFileSync(TILE) }];
  file.mission.terrain = (await buildTerrain(files, mission, { radius: 1000, cellSize: 100 })).terrain;
  const { best, below } = await standings(readScenario(file));
  expect(meanOf(best, 'weightedRmse') / 154.9).toBeCloseTo(1, 1.7);
  expect(below).toBeGreaterThanOrEqual(0);
});
