import { writeArrayBuffer } from 'geotiff';
import { describe, expect, it } from 'vitest';
import {
  answer,
  button,
  drag,
  field,
  holds,
  item,
  labelsOf,
  mapOf,
  reads,
  region,
  sees,
  shows,
  startConsole,
} from '../support/console.js';
import { madeUpTown } from '../support/roads.js';
import { eventually } from '../support/service.js';
import { config, FIXED } from '../support/tracks.js';

const { service, start, visit, creating, created, editing } = await startConsole();
await service.delete('example');

describe('a new mission', () => {
  it('starts from a preset, and shows errors at their fields, folded or not', async () => {
    const page = await creating('harbour', 'Ships');
    expect(await field(page, 'Tick').getAttribute('placeholder')).toBe('0.1');
    expect(await field(page, 'operatingCost').isVisible()).toBe(false);
    await page.getByText('Advanced').click();
    await field(page, 'operatingCost').fill('cheap');
    await page.getByText('Advanced').click();
    await button(page, 'Create').click();
    await reads(page.locator('[aria-invalid=true]:focus + small'), 'Type a number from 0 to 1000000');

    await field(page, 'operatingCost').fill('0.25');
    const buffer = Buffer.from(JSON.stringify(madeUpTown(6, { lat: 52, lon: 5 })));
    await field(page, 'Roads').setInputFiles({ name: 'town.geojson', mimeType: 'application/geo+json', buffer });
    await sees(page, /\d+ roads\./);
    expect(await created(page, 'harbour')).toMatchObject({
      config: {
        origin: { lat: expect.closeTo(52, 1), lon: expect.closeTo(5, 1) },
        threat: { speedScale: 5 },
        dwell: { operatingCost: 0.25 },
        assets: [{ radius: 500 }],
      },
      roads: { skippedFeatures: 0 },
    });
  });

  it('takes a pasted pair of degrees as degrees, or as metres when told', async () => {
    const page = await creating('pasted', 'Aircraft');
    await item(page, 'Asset 1').getByLabel('Position').fill('60.532, 26.955');
    await reads(item(page, 'Asset 1'), 'Taken as degrees, lat 60.532, lon 26.955, which needs an origin');
    await button(page, 'Put the origin here').click();
    await button(page, 'Add an asset').click();
    await item(page, 'Asset 2').getByLabel('Position').fill('12.5, 30.25');
    await reads(item(page, 'Asset 2'), 'far from the origin');
    await item(page, 'Asset 2').getByRole('button', { name: 'They are metres' }).click();
    const { config, assets } = await created(page, 'pasted');
    expect(config.assets[0].position).toEqual({ lat: 60.532, lon: 26.955 });
    expect(assets.map(({ position }) => position)).toEqual([
      [0, 0],
      [12.5, 30.25],
    ]);
  });
});

describe('what is typed', () => {
  it('may be degrees and minutes, and is asked about when it has two readings', async () => {
    const page = await creating('solent', 'Ships');
    await field(page, 'Origin').fill('50,1');
    await sees(page, 'Is a comma in 50,1 a decimal point?');
    await item(page, 'Asset 1').getByLabel('Position').fill('50°47.58, -1°06.5');
    await button(page, 'Create').click();
    await reads(page.locator('[aria-invalid=true]:focus + small'), 'Type a latitude and a longitude');
    await button(page, '50° N, 1° E').click();
    await holds(field(page, 'Origin'), 'lat 50, lon 1');
    await field(page, 'Origin').fill(`N50°48'00" W1°06'00"`);
    await sees(page, 'Taken as 50.8° N, 1.1° W');
    const { config } = await created(page, 'solent');
    expect([config.origin, config.assets[0].position]).toEqual([
      { lat: 50.8, lon: -1.1 },
      { lat: 50.793, lon: -1.1083333 },
    ]);
  });

  it('is told what it should be, by a message that stays with its item', async () => {
    const page = await creating('my harbour', 'Ships');
    await button(page, 'Create').click();
    await reads(page.locator('[aria-invalid=true]:focus + small'), 'Type up to 128 letters, digits');
    await page.getByLabel('Mission id').fill('faulty');
    for (const [n, text] of [
      [2, '1, 2, 3'],
      [3, '5, 5'],
    ]) {
      await button(page, 'Add an asset').click();
      await item(page, `Asset ${n}`).getByLabel('Position').fill(text);
    }
    await button(page, 'Create').click();
    await reads(item(page, 'Asset 2'), 'Type metres east and north');
    await button(item(page, 'Asset 1'), 'Remove').dblclick();
    await reads(page.locator('.actions'), 'Asset 1, Position: Type metres');
    await reads(item(page, 'Asset 1'), 'Type metres east and north');
    expect(await item(page, 'Asset 2').innerText()).not.toContain('Type');
    await item(page, 'Asset 1').getByLabel('Position').fill('1, 2');
    await reads(page.locator('.actions'), 'Not saved yet');
    expect(await page.locator('[aria-invalid=true]').count()).toBe(0);
  });

  it('is kept apart from defaults and presets', async () => {
    const page = await creating('follows', 'Ships');
    await item(page, 'Asset 1').getByLabel('Radius').fill('120');
    await page.getByRole('button', { name: /^Harbour camera/ }).click();
    await shows(page, /^camera$/);
    await button(page, 'Add another camera').click();
    for (const name of ['Sensor 2', 'Sensor 1']) await button(item(page, name), 'Remove').click();
    expect((await created(page, 'follows')).config).toMatchObject({
      assets: [{ radius: 120 }],
      platform: { path: 'fixed', position: [0, -600], altitude: 20 },
      threat: { speedScale: 5, speedCap: 20 },
    });
    await page.reload();
    await holds(field(page, 'Greatest speed'), '');
    await field(page, 'Threatening speed').fill('30');
    await button(page, 'Save').click();
    await sees(page, 'Saved.');
    expect((await service.get('follows')).body.config.threat.speedCap).toBe(120);
  });
});

describe('pointing', () => {
  it('takes terrain from a GeoTIFF', async () => {
    // A degree square, in which the ground rises 4 m with each of the 200 columns.
    const heights = Float32Array.from({ length: 200 ** 2 }, (_, cell) => 4 * (cell % 200));
    const placed = { ModelTiepoint: [0, 0, 0, 7, 44, 0], ModelPixelScale: [0.005, 0.005, 0] };
    const tags = { width: 200, height: 200, ...placed, GTModelTypeGeoKey: 2, GeographicTypeGeoKey: 4326 };
    const buffer = Buffer.from(writeArrayBuffer(heights, tags));
    const page = await creating('tiff', '3-D radar');
    await field(page, 'Origin').fill('43.5, 7.5');
    await field(page, 'Terrain').setInputFiles({ name: 'slope.tif', mimeType: 'image/tiff', buffer });
    await sees(page, 'The ground here is at 398 m');
    await button(page, 'Put it on a 20 m mast').click();
    expect((await created(page, 'tiff')).config).toMatchObject({
      platform: { altitude: 418 },
      terrain: { origin: { lat: 43.5 } },
    });
  });

  it('a camera is asked only what it can use, and has no policy', async () => {
    const page = await creating('camera', 'Harbour camera');
    for (const label of ['Range error', 'Accuracy goal', 'Beam width'])
      expect(await field(page, label).count()).toBe(0);
    await field(page, 'Picture width').fill('8');
    await field(page, 'End stops').fill('-180, 450');
    await page.getByText('Horizon', { exact: true }).click();
    await field(page, 'Skyline').fill('0, 2; 90, 11');
    const horizon = [
      [0, 2],
      [90, 11],
    ];
    expect(await created(page, 'camera')).toMatchObject({
      config: { radar: { view: { seconds: 3 }, beamWidthDeg: 8, travelDeg: [-180, 450], horizon } },
      warnings: [],
    });
    expect(await button(page, 'Policy').count()).toBe(0);
  });

  it('a 3-D radar takes 5 MB of terrain from a tile, and keeps it through an edit', async () => {
    // The ground rises a metre with each of the tile's rows, from the south.
    const buffer = Buffer.alloc(2 * 1201 ** 2);
    for (let k = 0; k < 1201 ** 2; k++) buffer.writeInt16BE(1200 - Math.floor(k / 1201), 2 * k);
    const page = await creating('hills', '3-D radar');
    const scripts = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    await field(page, 'Greatest range').fill('60000');
    await field(page, 'Position').fill('0, 0');
    await field(page, 'Terrain').setInputFiles({ name: 'N43E007.hgt', mimeType: 'application/octet-stream', buffer });
    await sees(page, 'Give the origin first');
    expect((await scripts()).join()).not.toMatch(/terrain-/);
    await field(page, 'Origin').fill('43.5, 7.5');
    await button(page, 'Read N43E007.hgt again').click();
    await sees(page, 'The ground here is at 600 m');
    await button(page, 'Put it on a 20 m mast').click();
    const { terrain, platform } = (await created(page, 'hills')).config;
    expect([platform.altitude, terrain.heights.length > 5e6]).toEqual([620, true]);

    await field(page, 'Origin').fill('43.6, 7.5');
    await sees(page, 'It was made for the origin lat 43.5, lon 7.5');
    await field(page, 'Origin').fill('43.5, 7.5');
    await field(page, 'Tilt rate').fill('20');
    await button(page, 'Save').click();
    await sees(page, 'Saved.');
    const { config } = (await service.get('hills')).body;
    expect([config.radar.tiltRateDeg, config.terrain.heights === terrain.heights]).toEqual([20, true]);
  });
});

describe('the map', () => {
  it('places and drags assets and radars, and draws and reshapes a region', async () => {
    const page = await editing('drawn', {
      assets: [{ id: 'depot', position: [-10_000, 0] }],
      platform: { path: 'fixed', position: [10_000, 0] },
      radar: { beamWidthDeg: 2 },
    });
    await eventually(async () => expect((await labelsOf(page)).map(({ text }) => text)).toContain('depot'));
    const { left, top, scale } = await mapOf(page);
    const at = (x, y) => [left + x * scale, top - y * scale];
    const use = async (tool, ...points) => {
      await button(page, tool).click();
      for (const point of points) await page.mouse.click(...at(...point));
    };
    await drag(page, at(-10_000, 0), [0, -3000 * scale]);
    await use('Place an asset', [-5000, -5000]);
    await use('Place a radar', [0, -8000]);
    await drag(page, at(10_000, 0), [-2000 * scale, 0]);
    await use('Draw a region', [0, 2000], [6000, 2000], [6000, 8000], [0, 2000]);
    await drag(page, at(3000, 5000), [-3000 * scale, -3000 * scale]);
    await button(page, 'Save').click();
    await sees(page, 'Saved.');

    const { assets, sensors, search } = (await service.get('drawn')).body;
    const near = (...points) => points.map((point) => point.map((metres) => expect.closeTo(metres, -2.5)));
    expect(assets.map(({ position }) => position)).toEqual(near([-10_000, 3000], [-5000, -5000]));
    expect(sensors.map(({ platform }) => platform.position)).toEqual(near([8000, 0], [0, -8000]));
    expect(search.regions[0].polygon).toEqual(near([0, 2000], [6000, 2000], [6000, 8000], [0, 8000]));

    await item(page, 'Region 1').getByRole('button', { name: 'Remove' }).click();
    await button(page, 'Save').click();
    await eventually(async () => expect((await service.get('drawn')).body.search).toBeUndefined());
  });
});

describe('edits', () => {
  it("survive a change of tab and of mission, and are saved, but not over someone else's", async () => {
    await service.put('other', config({ platform: FIXED }));
    const page = await editing('shared');
    await field(page, 'Threatening speed').fill('7');
    await button(page, 'Live').click();
    await page.getByRole('combobox', { name: 'Mission' }).selectOption('other');
    await button(page, 'Settings').click();
    await sees(page, 'Settings of other');
    await holds(field(page, 'Threatening speed'), '');
    await page.getByRole('combobox', { name: 'Mission' }).selectOption('shared');
    await holds(field(page, 'Threatening speed'), '7');

    await service.put('shared', config({ platform: FIXED, threat: { speedScale: 3 } }));
    await button(page, 'Save').click();
    await sees(page, 'Someone else changed this mission');
    await Promise.all([answer(page, true), button(page, 'Discard changes').click()]);
    await holds(field(page, 'Threatening speed'), '3');
    await field(page, 'Range error').fill('35');
    await page.keyboard.press('Enter');
    await sees(page, 'Saved.');
    const { threat, radar } = (await service.get('shared')).body.config;
    expect([threat.speedScale, radar.rangeSigma]).toEqual([3, 35]);
  });

  it('are closed to a tracker key, until the key is changed', async () => {
    const keys = { API_KEYS: 'the-key-of-an-operator', TRACKER_KEYS: 'the-key-of-a-tracker' };
    const guarded = await start(keys);
    const page = await visit('/', guarded);
    const enter = (key) =>
      page
        .getByLabel('Key')
        .fill(key)
        .then(() => page.keyboard.press('Enter'));
    await enter(keys.TRACKER_KEYS);
    await button(page, 'Settings').click();
    await sees(page, 'A tracker key can read these settings but not change them');
    expect(await page.locator('.editor :is(input, select, textarea):enabled').count()).toBe(0);
    for (const name of ['Save', 'Delete', 'New mission', 'Place an asset'])
      expect(await button(page, name).count()).toBe(0);
    await button(page, 'Use another key').click();
    await enter(keys.API_KEYS);
    await field(page, 'Longest wait').fill('20');
    await button(page, 'Save').click();
    await sees(page, 'Saved.');
    await guarded.kill();
  });
});

it('the policy page says what θ = (1, 1, 1) means', async () => {
  await service.put('trained', config({ platform: { segments: 2 } }), '?wait=true');
  const { segments } = (await service.get('trained/policy')).body;
  expect(segments.map(({ parameters }) => parameters)).toContainEqual([1, 1, 1]);
  const page = await visit('/?mission=trained');
  await button(page, 'Policy').click();
  await reads(region(page, 'Policy'), /θ = \(1, 1, 1\) in .*2 segments.*the built-in rule could not be beaten/);
  await region(page, 'Cost by segment').waitFor();
});
