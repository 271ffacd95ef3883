import { expect, it } from 'vitest';
import { boat, cameraMission } from '../support/cameras.js';
import {
  button,
  keepTicking,
  labelsOf,
  reads,
  region,
  sees,
  slowDoubleClick,
  startConsole,
} from '../support/console.js';
import { eventually } from '../support/service.js';

const { service, visit, watching } = await startConsole();
await service.delete('example');

it('shows what a camera is on and what comes next, and takes hold, release and done', async () => {
  const page = await watching('eye', { ...cameraMission({ view: { seconds: 2 } }), assets: [] });
  const stream = await service.open('eye/stream');
  const tracks = [boat('ferry', 0), boat('tug', 20), boat('yacht', 40)];
  await stream.ask({ type: 'plan', platform: { bearingDeg: 0 }, tracks });
  const [sensors, details] = [region(page, 'Sensors'), region(page, 'Selected track')];
  const row = (id) => page.getByRole('option', { name: id });
  await reads(sensors, /Turning to ferry\s+Next: tug, yacht/);
  await reads(row('yacht'), /not yet/);
  expect((await labelsOf(page)).map(({ text }) => text)).toEqual(expect.arrayContaining(['tug · next', 'yacht · 2nd']));
  const stop = keepTicking(stream);
  await reads(row('ferry'), /\d s$/);
  await reads(region(page, 'Health'), /✓ Healthy.*Tracks shown\s+[12] of 3/s);

  await row('yacht').click();
  await button(details, 'Hold yacht').click();
  await reads(sensors, /Held on yacht/);
  await button(sensors, 'Release yacht').click();
  await button(details, 'Hold yacht').waitFor();
  await button(details, 'Done with yacht').click();
  await reads(row('yacht'), /done/);
  await reads(sensors, /Showing (ferry|tug): \d\.\d s left/);
  stop();
});

it('dismisses one boat on a double click, names it, and takes that back', async () => {
  const page = await watching('twice', { ...cameraMission({ view: { seconds: 600 } }), assets: [] });
  const stream = await service.open('twice/stream');
  await stream.ask({ type: 'plan', platform: { bearingDeg: 0 }, tracks: [boat('ferry', 0), boat('tug', 20)] });
  const stop = keepTicking(stream);
  const sensors = region(page, 'Sensors');
  const row = (id) => page.getByRole('option', { name: id });
  await reads(sensors, /^camera/);
  await slowDoubleClick(button(sensors, 'Done with ferry'), () =>
    button(sensors, 'Done with tug').click({ trial: true }),
  );
  await button(sensors, 'Undo').waitFor();
  await reads(sensors, /Showing tug.*ferry is done/s);
  await reads(row('ferry'), /done/);
  await button(sensors, 'Undo').click();
  await reads(row('ferry'), /not yet/);
  await reads(row('tug'), /now/);

  await button(sensors, 'Hold tug').click();
  await reads(sensors, 'Held on tug');
  await button(sensors, 'Done with tug').click();
  await reads(row('tug'), /done/);
  await button(sensors, 'Undo').click();
  await reads(sensors, 'Held on tug');
  stop();
});

it('makes a radar a camera in the form, and plays a tracker for it', async () => {
  await service.put('made', { platform: cameraMission().platform, radar: { beamWidthDeg: 5 } }).expect(201);
  const page = await visit('/?mission=made');
  await page.getByRole('navigation').getByText('Settings').click();
  await page.getByLabel('It is a camera').check();
  await page.getByLabel('Length of a view').fill('');
  await page.getByLabel('Length of a view').fill('1.5');
  await page.getByText('Horizon', { exact: true }).click();
  await page.getByLabel('Skyline').fill('0, -30; 90, -20');
  await page.getByRole('button', { name: /^Save/ }).click();
  const horizon = [
    [0, -30],
    [90, -20],
  ];
  await eventually(async () =>
    expect((await service.get('made')).body.config.radar).toMatchObject({ view: { seconds: 1.5 }, horizon }),
  );
  await page.getByRole('navigation').getByText('Live').click();
  await button(page, 'Run the simulation').click();
  await sees(page, /Showing v\d+/);
});
