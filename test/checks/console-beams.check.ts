import { expect, it } from 'vitest';
import { SCENES } from '../../src/console/live/scenes.js';
import { encodeTerrain } from '../../src/wire/terrain.js';
import { button, keepTicking, labelsOf, mapOf, reads, region, sees, startConsole } from '../support/console.js';
import { eventually } from '../support/service.js';
import { diagonal, track } from '../support/tracks.js';

const { service, visit, watching } = await startConsole();

const mast = (x, y) => ({ path: 'fixed', position: [x, y], altitude: 0 });

/** How opaque a layer of the map is at places in metres, in a view whose middle is `middle`. */
async function opacities(page, middle, places, layer = ':last-child') {
  const { width, height, scale } = await mapOf(page);
  const pixels = places.map(([x, y]) => [width / 2 + (x - middle[0]) * scale, height / 2 - (y - middle[1]) * scale]);
  return page
    .locator(`.surface canvas${layer}`)
    .evaluate(
      (canvas, all) => all.map(([left, top]) => canvas.getContext('2d').getImageData(left, top, 1, 1).data[3]),
      pixels,
    );
}

async function fitted(page, text) {
  await sees(page, text);
  await button(page, 'Fit sensors').click();
}

it('draws a beam at its true bearing, width and range, within its coverage', async () => {
  const radar = { beamWidthDeg: 20, maxRange: 12_000, sector: { centerDeg: 60, widthDeg: 100 } };
  const assets = [{ id: 'depot', position: [10_000, 10_000] }];
  const page = await watching('fan', { assets, radar, platform: mast(-4000, 0) });
  const stream = await service.open('fan/stream');
  const [{ bearingDeg }] = (await stream.ask({ type: 'plan', tracks: [track('v11', [3000, 9, 5000, 6])] })).looks;
  await fitted(page, 'Looking at v11: closing on depot, 8.6 km away');
  await sees(page, `${bearingDeg.toFixed(1)}°`);
  const at = (degrees, range) => {
    const bearing = ((bearingDeg + degrees) * Math.PI) / 180;
    return [-4000 + range * Math.sin(bearing), range * Math.cos(bearing)];
  };
  const places = [at(-8, 11_000), at(8, 11_000), at(-12, 11_000), at(12, 11_000), at(0, 13_000), at(-52, 6000)];
  const kind = (opacity) => (opacity > 30 ? 'beam' : opacity > 0 ? 'covered' : 'outside');
  await eventually(async () => {
    const kinds = (await opacities(page, [3000, 5000], places)).map(kind);
    expect(kinds).toEqual(['beam', 'beam', 'covered', 'covered', 'outside', 'outside']);
  });
});

it('shades the part of a region that no beam reaches, and says what each sensor does', async () => {
  const polygon = [
    [-5000, 2000],
    [5000, 2000],
    [5000, 10_000],
    [-5000, 10_000],
  ];
  const page = await watching('coast', {
    assets: [],
    radar: { beamWidthDeg: 10, tickSeconds: 1, sector: { centerDeg: 45, widthDeg: 90 } },
    sensors: ['near', 'spare'].map((id) => ({ id, platform: mast(0, 0) })),
    search: { regions: [{ id: 'bay', polygon, arrivalsPerMinute: 10 }] },
  });
  const stream = await service.open('coast/stream?simulated=true');
  await stream.ask({ type: 'plan', tracks: [], platforms: { spare: { available: false } } });
  for (let n = 0; n < 60; n++) await stream.ask({ type: 'tick' });
  await fitted(page, 'Searching bay for new targets');
  await reads(region(page, 'Sensors'), /search 100%\s+spare\s+Unavailable.*idle 100%/s);
  await reads(region(page, 'Health'), 'spare is unavailable');
  await reads(page.locator('.strategy'), 'revisit');
  await reads(region(page, 'Bearings').getByRole('list'), /near\s+spare/);
  await eventually(async () => {
    const [unreached, ...swept] = await opacities(
      page,
      [0, 5000],
      [
        [-3000, 7000],
        [1500, 8000],
        [3000, 6000],
        [4000, 3000],
      ],
    );
    expect(unreached).toBeGreaterThan(2 * Math.min(...swept));
  });
});

it('counts the tracks outside their goal, and marks one that no sensor can see', async () => {
  const settings = {
    radar: { beamWidthDeg: 2, maxRange: 10_000 },
    targets: { accuracy: 100 },
    platform: mast(0, -3000),
  };
  const page = await watching('goals', settings);
  const stream = await service.open('goals/stream');
  const sharp = track('sharp', [0, 0, 0, 0], diagonal([25, 0.01, 25, 0.01]));
  await stream.ask({ type: 'plan', tracks: [sharp, track('far', [20_000, 0, 0, 0])] });
  const stop = keepTicking(stream);
  await reads(region(page, 'Health'), /Outside goal\s+1 of 2/);
  await reads(page.locator('.row', { has: page.locator('.outside') }), /far\s+out of view/);
  stop();
});

it('draws a ridge, what it hides from each sensor at each height, and a pencil beam from the side', async () => {
  // 200 m high, from south to north along x = 0. From the west mast, its shadow is 400 m deep at x = 4 km.
  const heights = Array.from({ length: 21 * 21 }, (_, cell) => (cell % 21 === 10 ? 200 : 0));
  const page = await watching('ridge', {
    assets: [],
    terrain: encodeTerrain({ west: -5000, south: -5000, cellSize: 500, columns: 21, rows: 21, heights }),
    radar: { beamWidthDeg: 2, beamHeightDeg: 4 },
    sensors: [-4000, 4000].map((x) => ({ id: x < 0 ? 'west' : 'east', platform: { ...mast(x, 0), altitude: 10 } })),
  });
  const stream = await service.open('ridge/stream');
  await stream.ask({ type: 'plan', tracks: [{ ...track('drone', [0, 0, 0, 0]), altitude: 500, climb: 0 }] });
  await fitted(page, /7\.0° up/);
  const inked = async (layer, ...xs) =>
    (
      await opacities(
        page,
        [0, 0],
        xs.map((x) => [x, 700]),
        layer,
      )
    ).map((opacity) => opacity > 10);
  const hides = (...expected) =>
    eventually(async () => expect(await inked('.blind', -2000, 1000, 3500)).toEqual(expected));
  expect(await inked(':first-child', -2100, 0)).toEqual([false, true]);
  await hides(false, false, false);
  await page.getByLabel('Out of sight of').selectOption('west');
  await hides(false, true, true);
  await page.getByLabel('Out of sight at').selectOption('300 m up');
  await hides(false, false, true);

  await reads(page.locator('[data-column=altitude]'), '500 m');
  expect((await labelsOf(page)).map(({ text }) => text)).toContain('drone · 500 m');
  const isInBeam = (svg) => {
    const { cx, cy } = svg.querySelector('circle');
    const holds = (y) => svg.querySelector('.beam').isPointInFill({ x: cx.baseVal.value, y });
    return [holds(cy.baseVal.value), holds(cy.baseVal.value + 40)];
  };
  expect(await page.getByRole('img', { name: 'Side view' }).first().evaluate(isInBeam)).toEqual([true, false]);
});

it('runs each shipped scene, in a mission that it adds', async () => {
  const page = await visit('/?mission=example');
  for (const [id, { mission, title }] of SCENES) {
    await page.locator('.simulation select').first().selectOption({ label: title });
    await sees(page, `Adds the mission ${id}`);
    await button(page, 'Run the simulation').click();
    await eventually(async () =>
      expect(await page.getByRole('combobox', { name: 'Mission', exact: true }).inputValue()).toBe(id),
    );
    await reads(page.locator('.timeline .legend'), /track|search|view|slew/);
    const names = mission.sensors?.map((sensor) => sensor.id) ?? [mission.radar?.view ? 'camera' : 'radar'];
    expect(await page.locator('.sensor h2 bdi').allTextContents()).toEqual(names);
    expect((await labelsOf(page)).map(({ text }) => text.split(' ')[0])).toEqual(expect.arrayContaining(names));
    expect(await page.locator('.simulation [role=alert], .health .bad').count()).toBe(0);
    await service.delete(id);
    await sees(page, `There is no mission ${id}`);
    await page.getByRole('combobox', { name: 'Mission', exact: true }).selectOption('example');
  }
});
