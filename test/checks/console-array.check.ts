import { expect, it } from 'vitest';
import { button, reads, region, startConsole } from '../support/console.js';
import { eventually } from '../support/service.js';

const { service, visit } = await startConsole();

it('makes a radar an array in the form, and draws the looks of its tick', async () => {
  const platform = { path: 'fixed', position: [0, -5000], altitude: 20 };
  await service.put('made', { platform, radar: { beamWidthDeg: 2, referenceRange: 6000 } }).expect(201);
  const page = await visit('/?mission=made');
  await page.getByRole('navigation').getByText('Settings').click();
  await page.getByText('Phased array', { exact: true }).last().click();
  await page.getByLabel('It is a phased array').check();
  await page.getByLabel('Share of its time').fill('0.5');
  await page.getByLabel('Boresight').fill('0');
  await page.getByLabel('Its looks have only some fixed lengths').check();
  await page.getByLabel('Its length').first().fill('0.002');
  await page.getByRole('button', { name: /^Save/ }).click();
  await eventually(async () => {
    const { array } = (await service.get('made')).body.config.radar;
    expect(array).toMatchObject({ share: 0.5, modes: [{ id: 'short', seconds: 0.002 }, { id: 'long' }] });
  });

  await page.getByRole('navigation').getByText('Live').click();
  await button(page, 'Run the simulation').click();
  const sensors = region(page, 'Sensors');
  await reads(sensors, /Making \d+ looks of .* ms.*Its share is 50% of the tick/s);
  expect(await sensors.getByRole('img', { name: 'The looks of the coming tick' }).locator('i').count()).toBeGreaterThan(
    1,
  );
});
