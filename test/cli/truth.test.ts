import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { withRecordedTruth } from '../../src/cli/truth.js';
import { scene } from '../support/scenes.js';
import { scratch } from '../support/service.js';

const path = join(scratch(), 'ships.csv');
writeFileSync(path, 'time,id,lat,lon\n100,ferry,50.78,-1.2\n130,ferry,50.781,-1.2\n');
const mission = { origin: { lat: 50.78, lon: -1.2 } };

it('a recording is put on the plane, and ends the run when it ends', async () => {
  const { ticks, trajectories } = await withRecordedTruth(scene({ mission, recording: {} }), path);
  expect(ticks).toBe(300);
  expect(trajectories).toMatchObject([
    { id: 'ferry', fixes: [{ time: 0 }, { time: 30, position: [expect.closeTo(0), expect.closeTo(111.2, 0)] }] },
  ]);
});

it.each([
  [{}, /ships.csv: .*"ferry".* the mission has no origin/],
  [{ mission, warmupTicks: 400 }, /its 30.0 s end within the warm-up/],
  [{ mission, recording: { minGapSeconds: 60 } }, /no target has positions at two times/],
])('a recording is refused for the scenario %j', async (settings, message) => {
  await expect(withRecordedTruth(scene({ recording: {}, ...settings }), path)).rejects.toThrow(message);
});
