import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runBridge } from '../../src/cli/bridge/bridge.js';
import { widthNeeded, zoomFor } from '../../src/cli/bridge/zoom.js';
import { mockCamera } from '../devices/mock-camera.js';
import { mockRotator } from '../devices/mocks.js';
import { THOROUGH } from '../support/effort.js';
import { freePort } from '../support/process.js';
import { eventually, startService } from '../support/service.js';
import { file } from './in-process.js';

const service = await startService();
const mission = {
  platform: { path: 'fixed', position: [0, 0], altitude: 0 },
  radar: { beamWidthDeg: 6, slewRateDeg: 200 },
  targets: { defaultErrors: { position: 20, velocity: 1 } },
};
await service.put('one', mission).expect(201);
await service.put('two', { ...mission, sensors: [{ id: 'a' }, { id: 'b=c' }] }).expect(201);

/** A target that stands on 350°, and is reported by its position alone. */
const still = (seconds) => file('still.csv', `id,t,x,y\n${[0, 1, seconds].map((t) => `t,${t},-1736,9848`).join('\n')}`);

function start(id, options, path = still(59), ends = {}) {
  const [looks, log, stop] = [[], [], new AbortController()];
  const terminal = {
    print: async (more) => void looks.push(...more),
    log: (line) => log.push(line),
    signal: stop.signal,
    ...ends,
  };
  const done = runBridge(id, path, { url: service.url, maxAge: 60, ...options }, terminal);
  onTestFinished(() => (stop.abort(), done.catch(() => {})));
  const reports = (sensor, bearing) =>
    eventually(() => {
      const { reported, purpose } = looks.findLast((look) => look.sensor === sensor);
      expect([purpose, Math.abs(reported.bearingDeg - bearing) < 3]).toEqual(['track', true]);
    });
  return { looks, log, done, reports, stop: () => (stop.abort(), done) };
}

describe('the bridge', () => {
  it("plans with a rotator's own stops, and leaves the stored mission alone", async () => {
    const [rotator, stored] = [await mockRotator(), await service.get('one')];
    const { looks, reports } = start('one', { to: [rotator.url] });
    await reports('radar', 350);
    expect(looks[0]).toMatchObject({
      purpose: 'slew',
      unwrappedDeg: expect.closeTo(30),
      order: { bearingDeg: expect.closeTo(350, 0) },
    });
    expect((await service.get('one')).body.config).toEqual(stored.body.config);
  });

  it('goes on with one device while another is mute or away, and takes that up with its stops', async () => {
    const [rotator, port] = [await mockRotator(), await freePort()];
    const { looks, log, reports } = start('two', { to: [`a=${rotator.url}`, `b=c=rotctld://127.0.0.1:${port}`] });
    await reports('a', 350);
    expect(new Set(looks.filter(({ sensor }) => sensor !== 'a').map(({ purpose }) => purpose))).toEqual(
      new Set(['idle']),
    );
    rotator.mood = 'mute';
    await mockRotator({ port, travel: [-180, 180] });
    await reports('b=c', -10);
    await eventually(() => expect(looks.at(-2)).toMatchObject({ sensor: 'a', purpose: 'idle' }));
    expect(log.filter((line) => line.includes('unavailable'))).toEqual(
      [/ECONNREFUSED/, /no answer/].map((one) => expect.stringMatching(one)),
    );
  });

  it('points a camera, with a login from the environment that reaches no output', async () => {
    const camera = await mockCamera({ user: 'watchkeeper', password: 'correct horse' });
    vi.stubEnv('ONVIF_USER', 'watchkeeper').stubEnv('ONVIF_PASSWORD', 'correct horse');
    onTestFinished(() => void vi.unstubAllEnvs());
    const { looks, log, reports } = start('one', { to: [`${camera.url}?pan=-100,100&tilt=-30,90`] });
    await reports('radar', -10);
    expect(JSON.stringify([looks, log])).not.toMatch(/watchkeeper|horse/);
  });

  it('moves nothing in a dry run, and takes no look of a replay for a miss', async () => {
    const rotator = await mockRotator();
    const { looks, log, done } = start('one', { to: [rotator.url], dryRun: true, speed: Infinity }, still(30));
    await done;
    expect(looks.at(-1).order.bearingDeg).toBeCloseTo(350, 0);
    expect(new Set(rotator.heard)).toEqual(new Set(['+\\dump_state', '+\\dump_caps', 'p']));
    expect(log.at(-1)).toMatch(/unreadable 0, late or unused 1$/);
  });

  it.each([
    ['two', { to: ['rotctld://127.0.0.1:1'] }, /SENSOR=URL.*"a", "b=c"/],
    ['one', { to: ['mast=rotctld://127.0.0.1:1'] }, /"radar"/],
    ['one', { to: ['rotctld://127.0.0.1:1', 'radar=rotctld://127.0.0.1:2'] }, /two devices/],
    ['two', { to: ['a=rotctld://127.0.0.1:1', 'b=c=rotctld://127.0.0.1:1'] }, /two sensors/],
    ['one', { to: ['rotctld://127.0.0.1:1'], speed: 10 }, /real time/],
  ])('refuses devices that do not fit: %#', (id, options, error) =>
    expect(start(id, options).done).rejects.toThrow(error),
  );
});

describe('nothing holds up the pointing:', () => {
  it('not a reader that has stalled', async () => {
    const sensors = Array.from({ length: 32 }, (_, n) => ({ id: `s${n}` }));
    await service.put('many', { ...mission, radar: { ...mission.radar, tickSeconds: 0.005 }, sensors }).expect(201);
    const rotator = await mockRotator({ speed: 1 });
    const { log, stop } = start('many', { to: [`s0=${rotator.url}`] }, still(59), {
      print: () => new Promise(() => {}),
    });
    await eventually(() =>
      expect([log.join(), rotator.isMoving()]).toEqual([expect.stringMatching(/unprinted/), true]),
    );
    await stop();
    expect(rotator.isMoving()).toBe(false);
  });

  it.each([
    [{ travel: [800, 900] }, /from 800° to 900°.*no drive does/],
    [{ travel: [90, -90] }, /no drive does/],
    [{ tilt: [0, 10] }, /tilts from 0° to 10°, which leaves no elevation/],
  ])('not another device with the limits %j', async (limits, cause) => {
    const sensors = [{ id: 'a' }, { id: 'b', radar: { beamHeightDeg: 10, minElevationDeg: 20 } }];
    await service.put('odd', { ...mission, sensors });
    const [sound, odd] = [await mockRotator({ start: [345, 0] }), await mockRotator(limits)];
    const { log, reports } = start('odd', { to: [`a=${sound.url}`, `b=${odd.url}`] });
    await reports('a', 350);
    await eventually(() =>
      expect(log.filter((line) => /unavailable/.test(line))).toEqual([expect.stringMatching(cause)]),
    );
    expect(odd.orders()).toEqual([]);
  });

  it('not a rotator that has no position, which is said once', async () => {
    const rotator = await mockRotator({ replies: { p: 'RPRT -11' } });
    const { log, looks } = start('one', { to: [rotator.url] });
    await eventually(() => expect(looks.filter(({ order }) => order).length).toBeGreaterThan(2));
    await eventually(() => expect(rotator.orders().at(-1)[0]).toBeCloseTo(350, 0));
    expect(log.filter((line) => /no position|unavailable/.test(line))).toEqual([expect.stringMatching(/slew rate/)]);
  });
});

describe('a changed mission', () => {
  const named = (...ids) => service.put('changing', { ...mission, sensors: ids.map((id) => ({ id })) });

  it.runIf(THOROUGH)('is taken up, and a device stays with the only sensor under its new name', async () => {
    await named('old');
    const rotator = await mockRotator({ start: [345, 0] });
    const { reports, looks } = start('changing', { to: [rotator.url] });
    await reports('old', 350);
    await service.put('changing', { ...mission, sensors: [{ id: 'new', radar: { northOffsetDeg: 20 } }] });
    await reports('new', 330);
    expect(looks.at(-1).order).toBeDefined();
  });

  it.runIf(THOROUGH)('stops the device of a sensor that it has lost, says so, and takes it up again', async () => {
    await named('a', 'b');
    const [kept, lost] = [await mockRotator(), await mockRotator({ speed: 1 })];
    const { log, reports } = start('changing', { to: [`a=${kept.url}`, `b=${lost.url}`] });
    await eventually(() => expect(lost.isMoving()).toBe(true));
    await named('a', 'c');
    await eventually(() => expect(log.join('\n')).toMatch(/sensor "b" .*the mission now has only "a", "c"/));
    await eventually(() => expect(lost.isMoving()).toBe(false));
    await reports('a', 350);
    await named('a', 'b');
    await eventually(() => expect(lost.isMoving()).toBe(true));
  });
});

describe('a zoom', () => {
  const login = { user: 'watchkeeper', password: 'correct horse' };

  it("holds the look's errors and the target's size", async () => {
    await service.put('eye', { ...mission, radar: { ...mission.radar, view: { seconds: 60 } } }).expect(201);
    vi.stubEnv('ONVIF_USER', login.user).stubEnv('ONVIF_PASSWORD', login.password);
    onTestFinished(() => void vi.unstubAllEnvs());
    const camera = await mockCamera(login);
    const { looks } = start('eye', { to: [`${camera.url}?pan=-100,100&tilt=-30,90&zoom=60,1&size=700&rate=50`] });
    await eventually(() => {
      const { purpose, fieldOfViewDeg, order } = looks.at(-1);
      // 700 m at 10 km is 4°.
      const spare = order.fieldOfViewDeg / (fieldOfViewDeg + 4);
      expect([purpose, spare >= 1 && spare <= 1.31]).toEqual(['view', true]);
      const focal = (degrees) => 1 / Math.tan((degrees * Math.PI) / 360);
      expect(focal(60) + camera.moves.at(-1)[2] * (focal(1) - focal(60))).toBeCloseTo(focal(order.fieldOfViewDeg), 2);
    });
  });

  it('widens for a drive that lags, and does not hunt', () => {
    const look = { purpose: 'view', fieldOfViewDeg: 2, range: 1000, bearingDeg: 359.5, elevationDeg: 0 };
    expect(widthNeeded(look, 0, { bearingDeg: 1, elevationDeg: 0 })).toBeCloseTo(5);
    const widths = [10, 10.9, 9, 12, 5, 0.1, 99].map((needed) => zoomFor(needed, 11, [1, 60]));
    expect(widths).toEqual([11, 11, 11, 13.2, 5.5, 1, 60].map((width) => expect.closeTo(width)));
  });
});

it('a mount that leans is planned within the elevations that it reaches on every bearing', async () => {
  const radar = { ...mission.radar, beamHeightDeg: 12, pitchDeg: 3 };
  await service.put('leaning', { ...mission, radar }).expect(201);
  const { looks, reports } = start('leaning', { to: [(await mockRotator({ start: [345, 0] })).url] });
  await reports('radar', 350);
  // Unless the service is told, it asks for the target's −3°, which the drive never reaches.
  expect(looks.at(-1).elevationDeg).toBeGreaterThanOrEqual(0);
  expect(looks.at(-1).order.elevationDeg).toBe(looks.at(-1).elevationDeg);
});
