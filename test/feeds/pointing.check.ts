import { readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runBridge } from '../../src/cli/bridge/bridge.js';
import { SchedulerStream } from '../../src/client/stream.js';
import { file } from '../cli/in-process.js';
import { block, hex, record } from '../recordings/encode.js';
import { startService } from '../support/service.js';
import { casePath } from './read.js';

/* Where a camera points. The right angles are from pymap3d. */

const service = await startService();
const [quay, airport] = ['quay', 'airport'].map((name) =>
  JSON.parse(readFileSync(casePath(`mission-${name}.json`), 'utf8')),
);
for (const mission of [quay, airport]) mission.radar.tickSeconds = 0.5;
for (const [id, mission] of Object.entries({ quay, airport, field: { ...airport, surfaceAltitude: 1650 } })) {
  await service.put(id, mission).expect(201);
}

async function play(mission, path, options = {}) {
  const [looks, log] = [[], []];
  const { signal } = new AbortController();
  const terminal = { print: async (more) => void looks.push(...more), log: (line) => log.push(line), signal };
  await runBridge(mission, path, { url: service.url, maxAge: 60, speed: Infinity, ...options }, terminal);
  return { looks: looks.filter(({ targets }) => targets.length > 0), log: log.join('\n') };
}

describe('the camera', () => {
  it.each([
    ['taxiing.sbs', 'field', {}, -0.6],
    ['pressure-altitude.sbs', 'quay', { qnh: 990 }, 8.2],
    ['gnss-altitude.sbs', 'quay', { qnh: 990 }, 8.2],
    ['position-jump.sbs', 'quay', {}, 12.7],
  ])('keeps the right elevation through %s', async (name, mission, options, elevation) => {
    const { looks } = await play(mission, casePath(name), options);
    expect(looks.length).toBeGreaterThan(5);
    for (const { elevationDeg } of looks) expect(Math.abs(elevationDeg - elevation)).toBeLessThan(0.2);
  });

  it('on a high airfield warns that the surface is unknown', async () => {
    expect((await play('airport', casePath('taxiing.sbs'))).log).toMatch(/surface-unknown.*1660 m.*surfaceAltitude/);
  });

  it('points at where a ship is by now, when its reports are 30 s late', async () => {
    const { looks, log } = await play('quay', casePath('late-report.nmea'));
    // It sails east at 20 knots, 1 km to the north, and is due north at the first stamp.
    const truth = (time) => (Math.atan2(10.289 * (time - 1_717_243_230), 1000) * 180) / Math.PI;
    expect(looks[0].time).toBe(1_717_243_230.5);
    for (const { time, bearingDeg } of looks) expect(Math.abs(bearingDeg - truth(time))).toBeLessThan(1);
    expect(log).toContain('about 30 s after');
  });

  it('shows two ships on one id in turn', async () => {
    const { looks, log } = await play('quay', casePath('shared-mmsi.nmea'));
    const turns = looks.filter(({ targets }, n) => n > 0 && targets[0] !== looks[n - 1].targets[0]);
    const bearings = new Set(looks.map(({ targets, bearingDeg }) => `${targets} ${Math.round(bearingDeg / 10)}`));
    expect([turns.length > 2, turns.length < 12, bearings.size]).toEqual([true, true, 2]);
    expect(log).not.toContain('units');
  });

  it("is kept from what is beyond --max-range of the mission's sensor", async () => {
    const { looks, log } = await play('quay', casePath('position-jump.sbs'), { maxRange: 4010 });
    expect(Math.max(...looks.map(({ point }) => Math.hypot(...point)))).toBeLessThan(4020);
    expect(log).toMatch(/\d+ by range/);
  });
});

it('a tentative CAT062 track is sent to the service as one, until it is confirmed', async () => {
  const tick = vi.spyOn(SchedulerStream.prototype, 'tick');
  onTestFinished(() => tick.mockRestore());
  const reports = ['02', '02', '00'].map((status, n) =>
    record({ time: 100 + n, place: [52.01, 4], items: { '080': hex(status) } }),
  );
  await play('quay', file('a.raw', Buffer.concat(reports.map((one) => block(one)))));
  const sent = tick.mock.calls.flatMap(([{ tracks = [] }]) => tracks);
  expect(sent.map(({ tentative }) => tentative)).toEqual([true, undefined]);
});
