import { describe, expect, it } from 'vitest';
import { SCENES } from '../../src/console/live/scenes.js';
import { Random } from '../../src/math/random.js';
import { encodeTerrain } from '../../src/wire/terrain.js';
import {
  button,
  field,
  holds,
  keepTicking,
  labelsOf,
  reads,
  region,
  sees,
  shows,
  startConsole,
} from '../support/console.js';
import { faintTexts } from '../support/contrast.js';
import { boat, cameraMission } from '../support/cameras.js';
import { freePort, succeed } from '../support/process.js';
import { eventually, scratch } from '../support/service.js';
import { config, FIXED, randomTracks, THREE, track } from '../support/tracks.js';
import { played } from '../support/watch.js';

const { service, start, visit, watching } = await startConsole();
await service.delete('example');

const colourOf = (page, name) =>
  page.evaluate((name) => getComputedStyle(document.documentElement).getPropertyValue(name), name);
const labelsIn = async (page, name) => {
  const colour = await colourOf(page, name);
  return (await labelsOf(page)).filter((label) => label.colour === colour).map(({ text }) => text);
};

/** A page on the mission of a scene, whose watch is sent one frame again and again. */
async function showing(id, mission, frame, options = {}) {
  await service.put(id, mission);
  const page = await visit('/healthz', service, options);
  await page.routeWebSocket(/watch/, (socket) => {
    socket.send(JSON.stringify({ type: 'sources', sources: [frame.source], following: frame.source.id }));
    const timer = setInterval(() => socket.send(JSON.stringify({ ...frame, ticks: [] })), 1000);
    socket.send(JSON.stringify(frame));
    page.on('close', () => clearInterval(timer));
  });
  await page.goto(`${service.url}/?mission=${id}`);
  return page;
}

const DEAD = played('dead-radar', 250).frames.at(-1);

/** The dead radar's last frame, in which both look at a track, with false tracks added. */
function troubled() {
  const frame = structuredClone(DEAD);
  const [first, second, third] = frame.tracks;
  Object.assign(frame.sensors[0].look, { purpose: 'track', bearingDeg: 40, targets: [first.id] });
  Object.assign(frame.sensors[1].look, { purpose: 'track', bearingDeg: 320, targets: [second.id], why: 'confirm' });
  frame.sensors[1].falseTracksPerLook = 0.512;
  Object.assign(third, { tentative: true, existence: 0.42 });
  frame.clutter = [{ position: [6000, -6000], radius: 1500, falseTracks: 12 }];
  frame.health.troubles.push({
    kind: 'warning',
    code: 'clutter',
    count: 1,
    detail: 'Near (6000, -6000).',
    secondsAgo: 1,
  });
  return frame;
}

describe('the map', () => {
  it('marks a dead radar, whose beam rings no track, and what may be false', async () => {
    const frame = troubled();
    const page = await showing('dead', SCENES.get('scene-dead-radar').mission, frame);
    await shows(page, /^west.* · detects nothing$/);
    expect(await labelsIn(page, '--bad')).toEqual([expect.stringMatching(/^west/)]);
    expect(await labelsIn(page, '--track')).toEqual([frame.tracks[1].id]);
    await reads(
      region(page, 'Sensors'),
      /west\s+✕ detects nothing.*Trying v\d+.*east.*confirm.*0\.51 false tracks a look/s,
    );
    await shows(page, /^12 false tracks$/);
    await reads(region(page, 'Health'), 'A place keeps making false tracks');
    await page.getByRole('listbox').press('Home');
    const details = region(page, 'Selected track');
    while (!(await details.innerText()).includes('tentative')) await page.getByRole('listbox').press('ArrowDown');
    await reads(details, /Chance that it is real\s+42%/);
    await shows(page, new RegExp(`^${frame.tracks[2].id} · tentative$`));
    await reads(page.locator('.map-key'), /tentative.*failed sensor's beam.*makes false tracks/s);
  });

  it('marks a stalled drive', async () => {
    const { frames } = played('slew', 150, { drives: [{ jam: { fromSeconds: 3 } }] });
    const page = await showing('stalled', SCENES.get('scene-slew').mission, frames.at(-1));
    await shows(page, /^radar.* · drive stalled$/);
    expect([(await labelsIn(page, '--bad')).length, await labelsIn(page, '--track')]).toEqual([1, []]);
  });

  it('marks a hidden track with the cause, and tells long ids apart', async () => {
    const heights = Array.from({ length: 21 * 21 }, (_, cell) => (cell % 21 === 10 ? 200 : 0));
    const mast = (id, x, radar = {}) => ({ id, radar, platform: { path: 'fixed', position: [x, 0], altitude: 10 } });
    const page = await watching('ridge', {
      terrain: encodeTerrain({ west: -5000, south: -5000, cellSize: 500, columns: 21, rows: 21, heights }),
      radar: { beamWidthDeg: 2 },
      sensors: [mast('west', -4000), mast('east', 4500, { maxRange: 1000 })],
    });
    const stream = await service.open('ridge/stream');
    const ids = [235001, 235002].map((mmsi) => `vessel-mmsi-${mmsi}-lane`);
    await stream.ask({ type: 'plan', tracks: [track(ids[0], [2000, 0, 1500, 0]), track(ids[1], [-2000, 0, 1500, 0])] });
    await stream.ask({ type: 'tick' });
    await shows(page, /^…235001… · out of view$/);
    await shows(page, /^…235002…$/);
    expect((await page.locator('.row .id').allTextContents()).sort()).toEqual(['…235001…', '…235002…']);
    await page.locator('.row', { has: page.locator('.cross') }).click();
    await reads(
      region(page, 'Selected track'),
      /vessel-mmsi-235001-lane.*Hidden\s+west: behind terrain; east: out of range/s,
    );
  });
});

describe('sources', () => {
  it('two people who run one mission each see and steer their own run', async () => {
    const first = await watching('shared', { ...cameraMission(), assets: [] });
    await button(first, 'Run the simulation').click();
    await first.getByRole('button', { name: /^Done with/ }).waitFor();
    const second = await visit('/?mission=shared');
    await sees(second, 'Simulated in another console');
    await sees(second, /Showing v\d+/);
    expect(await second.locator('.orders').count()).toBe(0);
    await button(second, 'Run the simulation').click();
    await second.getByRole('button', { name: /^Done with/ }).waitFor();
    const [one, other] = await Promise.all([first, second].map((page) => page.getByLabel('Source').inputValue()));
    expect(one).not.toBe(other);
    await button(first, 'Stop the simulation').click();
    await reads(region(first, 'Health'), '○ Stopped');
    await holds(second.getByLabel('Source'), other);
  });

  it('a chosen one is found again after it restarts, or the service does', async () => {
    const env = { DATA_DIR: scratch(), PORT: String(await freePort()) };
    let own = await start(env);
    await own.put('pair', config({ platform: FIXED }));
    await own.delete('example');
    const run = async (query, id) => {
      const stream = await own.open(`pair/stream${query}`);
      await stream.ask({ type: 'plan', tracks: [track(id)] });
      const stop = keepTicking(stream);
      return () => (stop(), stream.socket.close());
    };
    const page = await visit('/?mission=pair', own);
    const listed = (id) => reads(page.getByRole('listbox'), id);
    const stops = [await run('?label=north', 'n1'), await run('?label=south', 's1')];
    const option = page.getByRole('option', { name: /^south/ });
    await page.getByLabel('Source').selectOption(await option.getAttribute('value'));
    await listed('s1');
    stops.pop()();
    await reads(page.getByLabel('Source'), /south .*, not connected/);
    stops.push(await run('?label=south', 's2'));
    await listed('s2');
    for (const stop of stops.splice(0)) stop();
    await own.kill();
    own = await start(env);
    stops.push(await run('?label=north', 'n3'), await run('?label=south', 's3'));
    await listed('s3');
    for (const stop of stops) stop();
    await own.kill();
  });

  it('our own snippet is healthy while it runs, and no failure when it ends', async () => {
    const page = await watching('snippet', { radar: { beamWidthDeg: 2, tickSeconds: 0.03 } });
    await button(page, 'JavaScript').click();
    const input = await page.getByLabel('The snippet', { exact: true }).innerText();
    await page.evaluate(() => {
      window.verdicts = new Set();
      const note = () => window.verdicts.add(document.querySelector('.verdict')?.textContent);
      new MutationObserver(note).observe(document.body, { subtree: true, childList: true, characterData: true });
    });
    await succeed([process.execPath, '--input-type=commonjs'], { input });
    await reads(region(page, 'Health'), '○ Stopped');
    const verdicts = await page.evaluate(() => [...window.verdicts].join());
    expect(verdicts).toContain('✓ Healthy');
    expect(verdicts).not.toMatch(/problem|concern/);
  });
});

describe('access', () => {
  const focused = (page) => page.evaluate(() => document.activeElement.role ?? document.activeElement.id);

  it('the focus stays near a panel or a button that has gone', async () => {
    const page = await watching('focus');
    await service.schedule('focus', { tracks: THREE });
    await page.getByRole('listbox').press('ArrowDown');
    await button(page, 'Close').press('Enter');
    await eventually(async () => expect(await focused(page)).toBe('listbox'));
    await button(page, 'Settings').click();
    await field(page, 'Origin').fill('43,7');
    await button(page, '43° N, 7° E').press('Enter');
    await eventually(async () => expect(await focused(page)).toBe('field-origin'));
  });

  it('a swipe on a phone selects nothing, and a tap does', async () => {
    const page = await watching('phone', {}, { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
    await service.schedule('phone', { tracks: randomTracks(new Random(1), 200) });
    await sees(page, '200 tracks');
    const input = await page.context().newCDPSession(page);
    for (const target of [page.getByRole('application'), page.getByRole('listbox')]) {
      await target.scrollIntoViewIfNeeded();
      const { x, y, width, height } = await target.boundingBox();
      const touch = (type, up) =>
        input.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: up === undefined ? [] : [{ x: x + width / 2, y: y + height / 2 - up }],
        });
      await touch('touchStart', 0);
      for (const up of [20, 40, 60, 80]) await touch('touchMove', up);
      await touch('touchEnd');
    }
    await eventually(async () =>
      expect(await page.getByRole('listbox').evaluate(({ scrollTop }) => scrollTop)).toBeGreaterThan(0),
    );
    expect(await region(page, 'Selected track').count()).toBe(0);
    await eventually(async () => {
      await page.getByRole('listbox').tap();
      expect(await region(page, 'Selected track').count()).toBe(1);
    });
  });

  it.each(['light', 'dark'])('text has a contrast of 4.5:1, in %s', async (colorScheme) => {
    const page = await showing('dead', SCENES.get('scene-dead-radar').mission, troubled(), { colorScheme });
    await shows(page, /false tracks/);
    await page.locator('.row').first().click();
    expect(await page.evaluate(faintTexts)).toEqual([]);
    await button(page, 'New mission').click();
    await field(page, 'Origin').fill('43,7');
    await button(page, 'Create').click();
    await sees(page, 'Type up to 128');
    expect(await page.evaluate(faintTexts)).toEqual([]);

    const stale = await watching(`stale-${colorScheme}`, cameraMission(), { colorScheme });
    const stream = await service.open(`stale-${colorScheme}/stream`);
    await stream.ask({ type: 'plan', platform: { bearingDeg: 0 }, tracks: [boat('ferry', 0), boat('tug', 20)] });
    await sees(stale, 'The tracker has stopped sending');
    expect(await stale.evaluate(faintTexts)).toEqual([]);
  });
});
