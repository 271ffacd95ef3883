import { afterEach, describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { launchBrowser } from '../support/browser.js';
import { BUILT, freePort, spawnService } from '../support/process.js';
import { madeUpTown } from '../support/roads.js';
import { atEnd, eventually, scratch } from '../support/service.js';
import { config, FIXED, randomTracks, THREE, track } from '../support/tracks.js';

const browser = await launchBrowser();
atEnd(() => browser.close());
const start = (env = {}) => spawnService({ DATA_DIR: scratch(), ...env }, { command: BUILT });
const service = await start();

/** Script errors, breaches of the content policy, and requests to any other host. */
const faults = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(faults.splice(0)).toEqual([]);
});

async function visit(path, { url } = service, viewport = { width: 1440, height: 900 }) {
  const page = await browser.newPage({ viewport });
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
  page.on(
    'request',
    (request) => request.url().startsWith(url) || request.url().startsWith('data:') || faults.push(request.url()),
  );
  await page.goto(url + path);
  return page;
}

const sees = (page, text) => page.getByText(text).first().waitFor();
const button = (page, name) => page.getByRole('button', { name, exact: true });

async function watching(id, settings = {}) {
  await service.put(id, config({ platform: FIXED, ...settings }));
  const page = await visit(`/?mission=${id}`);
  await sees(page, 'No tracker connected');
  return page;
}

describe('the live page', () => {
  it.each([1440, 390])('runs a labelled simulation from one button, at a width of %i', async (width) => {
    const page = await visit('/?mission=example', service, { width, height: 900 });
    await button(page, 'Run a simulated scenario').click();
    await sees(page, 'SIMULATED DATA');
    await sees(page, /last: v\d+, \d+ ticks?, (policy|time-ratio)/);
    await sees(page, 'segment 0 of 0–71');
    expect(await page.locator('.plot canvas').count()).toBe(2);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    await button(page, 'Stop the simulation').click();
    await sees(page, 'Stale');
  });

  it("shows a real tracker's queue, keeps ids as text, and works by keyboard", async () => {
    const [id, asset] = ['<img src=x onerror=throw(1)>', '<b>depot</b>'];
    const page = await watching('real', { assets: [{ id: asset, position: [220, -150] }] });
    const stream = await service.open(`real/stream?label=${encodeURIComponent('<i>north</i>')}`);
    const { queue } = await stream.ask({ type: 'plan', tracks: [...THREE.slice(1), track(id)] });
    await stream.ask({ type: 'tick' });
    await eventually(async () =>
      expect(await page.locator('.row .id').allTextContents()).toEqual(queue.map((entry) => entry.id)),
    );
    expect(await page.locator('.row .ratio').allTextContents()).toEqual(
      queue.map(({ timeRatio }) => timeRatio.toFixed(2)),
    );
    await button(page, 'Run a simulated scenario').waitFor({ state: 'detached' });

    await page.getByRole('listbox').press('ArrowDown');
    await sees(page, queue[0].threat.toExponential(2));
    await sees(page, asset);
    expect(await page.locator('main img, main b, main select i').count()).toBe(0);

    const scale = await page.locator('.scale').textContent();
    for (let n = 0; n < 3; n++) await page.getByRole('application').press('+');
    expect(await page.locator('.scale').textContent()).not.toBe(scale);
  });

  it('selects on the map, before and after it is dragged', async () => {
    const page = await watching('picked', { assets: [{ id: 'a', position: [0, 0] }] });
    await service.schedule('picked', { tracks: [track('middle', [0, 0, 0, 0])] });
    await sees(page, '1 track');
    const { x, y, width, height } = await page.getByRole('application').boundingBox();
    const [left, top] = [x + width / 2, y + height / 2];
    await page.mouse.move(left, top);
    await page.mouse.down();
    await page.mouse.move(left + 150, top, { steps: 5 });
    await page.mouse.up();
    await page.mouse.click(left, top);
    await sees(page, 'Select one in the queue');
    await page.mouse.click(left + 150, top);
    await sees(page, '100 m × 100 m');
  });

  it('keeps few rows in the page for 500 tracks, and reaches the last', async () => {
    const page = await watching('crowd');
    const { body } = await service.schedule('crowd', { tracks: randomTracks(new Random(1), 500) });
    await sees(page, '500 tracks');
    await page.getByRole('listbox').press('End');
    await eventually(async () =>
      expect(await page.locator('[aria-selected=true] .id').textContent()).toBe(body.queue[499].id),
    );
    expect(await page.locator('.row').count()).toBeLessThan(30);
  });

  it('asks for a key, says when it is disconnected, and comes back', async () => {
    const env = { API_KEYS: 'key/(with)=awkward+signs', DATA_DIR: scratch(), PORT: String(await freePort()) };
    const guarded = await start(env);
    const page = await visit('/', guarded);
    for (const [key, answer] of [
      ['wrong', 'That key was refused'],
      [env.API_KEYS, 'No tracker connected'],
    ]) {
      await page.getByLabel('Key').fill(key);
      await page.keyboard.press('Enter');
      await sees(page, answer);
    }
    await guarded.kill();
    await sees(page, 'Disconnected');
    await start(env);
    await sees(page, 'No tracker connected');
  });
});

describe('the mission pages', () => {
  it('create a mission with roads, show errors at their fields, then its training and its costs', async () => {
    const page = await visit('/');
    await button(page, 'New mission').click();
    await page.getByLabel('Mission id').fill('made');
    await page.getByLabel('operatingCost').fill('cheap');
    await button(page, 'Create').click();
    await eventually(async () =>
      expect(await page.locator('[aria-invalid=true]:focus + .error').textContent()).toContain('must be number'),
    );

    await page.getByLabel('operatingCost').fill('0.25');
    await page.getByLabel('origin').fill('lat 52, lon 5');
    const buffer = Buffer.from(JSON.stringify(madeUpTown(6, { lat: 52, lon: 5 })));
    await page.getByLabel('roads').setInputFiles({ name: 'town.geojson', mimeType: 'application/geo+json', buffer });
    await sees(page, 'features or edges');
    await button(page, 'Create').click();
    await sees(page, /Training, \d+% done/);
    await sees(page, 'Cost per segment');
    await sees(page, 'Settings of made');
    expect((await service.get('made')).body).toMatchObject({
      config: { dwell: { operatingCost: 0.25 } },
      roads: { skippedFeatures: 0 },
    });
  });

  it("save an edit, but not over someone else's", async () => {
    const page = await watching('shared');
    await button(page, 'Settings and policy').click();
    await page.getByLabel('speedScale').fill('7');
    await service.put('shared', config({ platform: FIXED, threat: { speedScale: 3 } }));
    await button(page, 'Save').click();
    await sees(page, 'Someone else changed this mission');
    await button(page, 'Discard changes').click();
    await eventually(async () => expect(await page.getByLabel('speedScale').inputValue()).toBe('3'));
    await page.getByLabel('threatWeight').fill('2');
    await page.keyboard.press('Enter');
    await sees(page, 'Saved.');
    expect((await service.get('shared')).body.config.threat).toMatchObject({ speedScale: 3, threatWeight: 2 });
  });
});

it('/docs shows the routes with no request to another host', async () => {
  await sees(await visit('/docs'), 'Create or replace a mission');
});
