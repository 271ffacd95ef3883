import { describe, expect, it } from 'vitest';
import { deviceAddress } from '../../src/devices/address.js';
import { eventually } from '../support/service.js';
import { linkTo } from './link-to.js';
import { mockRotator } from './mocks.js';

describe('a rotator', () => {
  it('gives its limits, is sent nothing past them, and is stopped at the end', async () => {
    const rotator = await mockRotator({ travel: [-180, 180] });
    const { link, until, reaches } = linkTo(rotator.url);
    await until('up');
    expect(link.reach).toEqual({ travelDeg: [-180, 180], tiltDeg: [0, 90] });
    link.point(350, -3);
    await reaches(-10, 0);
    await link.close();
    expect([rotator.orders(), rotator.heard.at(-1)]).toEqual([[[-10, 0]], 'S']);
  });

  it('that is slow gets the newest order, and no backlog', async () => {
    const rotator = Object.assign(await mockRotator(), { delay: 50 });
    const { link, until, reaches } = linkTo(rotator.url);
    await until('up');
    for (let bearing = 0; bearing <= 40; bearing++) link.point(bearing, 5);
    await reaches(40, 5);
    link.point(20, null);
    await reaches(20, 5);
    expect(rotator.orders()).toEqual([
      [40, 5],
      [20, 5],
    ]);
  });

  it('is given up when it goes or falls silent, and is taken up again', async () => {
    const rotator = await mockRotator();
    const { until } = linkTo(`${rotator.url}?timeout=1`);
    await until('up');
    rotator.cut();
    await until('up', /closed|ECONNRESET|EPIPE|ended/, 'up');
    rotator.mood = 'mute';
    await until('up', '', 'up', 'no answer in 1 s');
  });

  it('that refuses is not back until it takes an order, which is to stay where it is', async () => {
    const rotator = Object.assign(await mockRotator(), { mood: 'refusing' });
    const { link, until } = linkTo(rotator.url);
    await until('up');
    link.point(90, 0);
    await eventually(() => expect(rotator.orders().length).toBeGreaterThan(1));
    await until('up', /"RPRT -1" \(invalid parameter\)/);
    rotator.mood = 'willing';
    await until('up', '', 'up');
    expect(rotator.orders().at(-1)).toEqual([10, 0]);
  });

  it('may have no limits and no position to give', async () => {
    const rotator = await mockRotator({ replies: { '+\\dump_state': 'RPRT -4', p: 'RPRT -11' } });
    const { link, until } = linkTo(rotator.url);
    await until('up');
    link.point(40, 5);
    await eventually(() => expect(rotator.orders()).toEqual([[40, 5]]));
    expect([link.reach, link.reading, link.isUp]).toEqual([{}, undefined, true]);
  });

  it('may answer a command that it lacks with nothing', async () => {
    const { link, reaches } = linkTo(`${(await mockRotator({ replies: { '+\\dump_state': null } })).url}?timeout=0.3`);
    await eventually(() => expect(link.isUp).toBe(true));
    link.point(20, 5);
    await reaches(20, 5);
  });
});

describe("a rotator's true travel", () => {
  const ends = (rotator, ...angles) =>
    eventually(() => expect(rotator.read()).toEqual(angles.map((one) => expect.closeTo(one, 0))));

  it.each([
    ['a GS-232', { model: 601 }, [0, 450], [0, 90]],
    ['offsets', { offset: [30, 5] }, [-210, 420], [-5, 85]],
    ['a GS-232 with an offset', { model: 603, offset: [-30, 0] }, [30, 480], [0, 90]],
    ['limits that only look like an offset', { travel: [-180, 180], built: [0, 360] }, [-180, 180], [0, 90]],
    ['a zero in the south', { southZero: true, offset: [10, 0] }, [-190, 170], [0, 90]],
  ])('is known for %s', async (_name, settings, travelDeg, tiltDeg) => {
    const { link, until } = linkTo((await mockRotator({ travel: [-180, 450], ...settings })).url);
    await until('up');
    expect(link.reach).toEqual({ travelDeg, tiltDeg });
  });

  it.each([
    [[0, 360], 170, 350],
    [[0, 360], -170, 10],
    [[-180, 180], -190, -10],
  ])('of %j is kept to when its zero is in the south', async (travel, bearing, drive) => {
    const rotator = await mockRotator({ travel, southZero: true, speed: 1e4, start: [20, 0] });
    const { link, until, reaches } = linkTo(`${rotator.url}?rate=100`);
    await until('up');
    link.point(bearing, 0);
    await reaches(bearing, 0);
    await ends(rotator, drive, 0);
  });

  it.each(['RPRT -1', 'RPRT -21'])('is found from a refusal with %s, without dropping out', async (pastLimit) => {
    const rotator = await mockRotator({ built: [-180, 450], offset: [30, 0], start: [100, 0], speed: 1e4, pastLimit });
    const { link, until } = linkTo(rotator.url);
    await until('up');
    link.point(380, 20);
    await until('up', 'up');
    expect(link.reach.travelDeg).toEqual([expect.closeTo(-30, 0), expect.closeTo(330, 0)]);
    await ends(rotator, 360, 20);
    expect(Math.min(...rotator.orders().map(([bearing]) => bearing))).toBe(70);
  });
});

describe('a drive on its way', () => {
  async function sentFar(settings = {}) {
    const rotator = await mockRotator({ speed: 1, ...settings });
    const linked = linkTo(`${rotator.url}?rate=100`);
    await linked.until('up');
    linked.link.point(300, 0);
    await eventually(() => expect(rotator.isMoving()).toBe(true));
    return { rotator, ...linked };
  }

  it('is stopped when it can no longer be read', async () => {
    const { rotator, until } = await sentFar();
    rotator.mood = 'unreadable';
    await until('up', /timed out/);
    await eventually(() => expect(rotator.isMoving()).toBe(false));
  });

  it('is stopped at the end though its connection has been lost', async () => {
    const { rotator, link } = await sentFar();
    rotator.cut();
    await eventually(() => expect(link.isUp).toBe(false));
    await link.close();
    expect(rotator.isMoving()).toBe(false);
  });

  it('is sent to where it is if it has no command to stop', async () => {
    const { rotator, link } = await sentFar({ replies: { S: 'RPRT -11' } });
    await link.close();
    expect(rotator.orders().at(-1)[0]).toBeLessThan(100);
  });

  it('is warned of if it cannot be stopped', async () => {
    const { rotator, link, news } = await sentFar();
    rotator.close();
    await link.close();
    expect(news.at(-1)).toMatch(/^not stopped: .*ECONNREFUSED/);
  });
});

it.each([
  ['onvif://me:secret@127.0.0.1?pan=0,360&tilt=0,90', /no credentials/],
  ['onvif://127.0.0.1?pan=0,360&tilt=0,90&password=secret', /only the settings/],
  ['onvif://127.0.0.1?tilt=0,90', /needs pan=FROM,TO/],
  ['rotctld://127.0.0.1?rate=0', /rate must be/],
  ['onvif://127.0.0.1?pan=0,360&tilt=0,90&zoom=60,0', /needs zoom=FROM,TO/],
  ['onvif://127.0.0.1?pan=0,360&tilt=0,90&size=5', /size needs zoom/],
  ['secret', /must be rotctld/],
])('%s is refused without being repeated', (url, cause) => {
  expect(() => deviceAddress(url, 'radar', {})).toThrow(cause);
  expect(() => deviceAddress(url, 'radar', {})).not.toThrow('secret');
});
