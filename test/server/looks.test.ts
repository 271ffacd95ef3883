import { expect, it } from 'vitest';
import { planLooks } from '../../src/manager/looks.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { Metrics } from '../../src/server/metrics.js';
import { countPlan } from '../../src/server/tally.js';
import { eventually, handleFor, startService } from '../support/service.js';
import { FIXED, THREE, track } from '../support/tracks.js';

const MISSION = {
  radar: { beamWidthDeg: 2 },
  sensors: [
    { id: 'east', platform: FIXED },
    { id: 'south', platform: { path: 'fixed', position: [0, -30_000] } },
  ],
  targets: { accuracy: 100 },
};

const service = await startService({ API_KEYS: 'a'.repeat(16), TRACKER_KEYS: 't'.repeat(16) });
await service.put('m', MISSION).expect(201);
const tracker = handleFor(service.url, 't'.repeat(16));
const looks = (body, id = 'm') => tracker.http.post(`/v1/missions/${id}/looks`).send(body);

/** The sum of the series that start with `name`. */
async function metric(name) {
  const lines = (await service.http.get('/metrics')).text.split('\n');
  const series = lines.filter((line) => line.startsWith(`radar_scheduler_${name}`));
  return series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
}

it('gives a tracker key the bearing of a target from each sensor', async () => {
  const { body } = await looks({ time: 5, tracks: [track('a', [0, 0, 0, 0], [1e5, 1, 1e5, 1])] }).expect(200);
  expect(body.ticks).toMatchObject([{ time: 5.1, looks: [{ sensor: 'east', targets: ['a'] }, { sensor: 'south' }] }]);
  expect(body.ticks[0].looks[0].bearingDeg).toBeCloseTo(270, 0);
});

it.each([3, 200])('plans %i ticks alike wherever the work is done, and counts the looks', async (ticks) => {
  const before = await metric('looks_total{sensor="south"');
  const request = { tracks: [...THREE, { id: 'bad', state: null, covariance: null }], ticks };
  const { mission } = resolveMission(structuredClone(MISSION));
  expect((await looks(request)).text).toBe(JSON.stringify(planLooks(mission, request)));
  expect((await metric('looks_total{sensor="south"')) - before).toBe(ticks);
});

it.each([
  [400, /ticks/, { tracks: THREE, ticks: 0 }],
  [400, /ticks/, { tracks: THREE, ticks: '3' }],
  [400, /ticks/, { tracks: THREE, ticks: 1e9 }],
  [400, /tracks/, {}],
  [400, /west/, { tracks: THREE, platforms: { west: { available: false } } }],
  [404, /absent/, { tracks: THREE }, 'absent'],
])('refuses with %i, naming %s', async (status, detail, body, id = 'm') => {
  expect((await looks(body, id)).body).toMatchObject({ status, detail: expect.stringMatching(detail) });
});

it("counts a stream's looks, and its tracks outside their goal for as long as it is open", async () => {
  const before = await metric('looks_total');
  const stream = await service.open('m/stream');
  await stream.ask({ type: 'plan', tracks: [...THREE, track('sharp', [0, 0, 0, 0], [1, 1, 1, 1])] });
  for (let n = 0; n < 2; n++) await stream.ask({ type: 'tick' });
  expect([(await metric('looks_total')) - before, await metric('tracks_outside_goal')]).toEqual([6, 3]);
  stream.socket.close();
  await eventually(async () => expect(await metric('tracks_outside_goal')).toBe(0));
});

it('names at most 64 sensors in the metrics', async () => {
  const metrics = new Metrics();
  for (let n = 0; n < 100; n++) countPlan(metrics.tally, [], [{ sensor: `s${n}`, purpose: 'idle' }]);
  expect(metrics.tally.sensors.size).toBeLessThanOrEqual(64);
  const { values } = await metrics.registry.getSingleMetric('radar_scheduler_looks_total').get();
  expect(values).toHaveLength(65);
  expect(values.at(-1)).toMatchObject({ value: 36, labels: { sensor: '(other)' } });
});
