import { expect, it } from 'vitest';
import { boat, SITE } from '../support/cameras.js';
import { keepTicking, reads, region, startConsole } from '../support/console.js';

const { service, watching } = await startConsole();
await service.delete('example');

it('shows the agreement in shadow, and why the selected track waits', async () => {
  const page = await watching('beside', { radar: { beamWidthDeg: 2 }, platform: SITE, assets: [] });
  const stream = await service.open('beside/stream');
  const tracks = [boat('<b>foe', 0, { range: 9000, priority: 50 }), boat('a&b', 40, { range: 9000 })];
  await stream.ask({ type: 'plan', shadow: true, tracks });
  const stop = keepTicking(stream, () => ({ platform: { bearingDeg: 200 } }));
  await reads(
    region(page, 'Shadow'),
    /radar agreed on 0% of \d+ ticks; your looks had 0% of our worth.*not true error/s,
  );
  await page.getByRole('option', { name: 'a&b' }).click();
  await reads(region(page, 'Why'), /Track "a&b".*The advised look goes to track "<b>foe".*wins by a factor of 50/s);
  expect(await region(page, 'Health').innerText()).not.toMatch(/bearing|drive|stall/i);
  stop();
});
