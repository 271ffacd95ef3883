import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { button, drag, keepTicking, labelsOf, mapOf, reads, region, sees, startConsole } from '../support/console.js';
import { freePort, succeed } from '../support/process.js';
import { eventually, scratch } from '../support/service.js';
import { config, diagonal, FIXED, randomTracks, THREE, track } from '../support/tracks.js';

const { service, start, visit, watching } = await startConsole();

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

describe('the simulation', () => {
  it.each([
    [1440, 'light', 'queue', ['Dwells', 'Uncertainty', 'Stopping score']],
    [900, 'dark', 'revisit', ['Looks', 'Position error', 'Time unseen']],
    [390, 'dark', 'queue', ['Dwells', 'Uncertainty', 'Stopping score']],
  ])(
    'runs from one button at a width of %i, in %s, with charts for %s',
    async (width, colorScheme, strategy, charts) => {
      const page = await visit('/?mission=example', service, { viewport: { width, height: 844 }, colorScheme });
      await page.getByLabel('Strategy to simulate').selectOption(strategy);
      await button(page, 'Run the simulation').click();
      await sees(page, /^Simulated$/);
      await reads(page.locator('.strategy'), `Strategy ${strategy}`);
      await reads(region(page, 'Sensors'), /Looking at v\d+: .*a\d.*track 100%/s);
      await reads(page.locator('.timeline'), /\d s/);
      expect(await page.locator('.chart').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel))).toEqual(charts);
      expect((await page.locator('.heads').innerText()).includes('Time ratio')).toBe(strategy === 'queue');
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
      const [red] = await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/));
      expect(red > 128).toBe(colorScheme === 'light');
      const [map, health] = await Promise.all(['Map', 'Health'].map((name) => region(page, name).boundingBox()));
      expect([health.y < map.y, health.y + health.height < 844 / 2]).toEqual([true, true]);
      await button(page, 'Stop the simulation').click();
      await reads(region(page, 'Health'), /○ Stopped\s+Ticks a second\s+0 of 10.*The simulation has stopped/s);
      expect(await page.locator('main .bad').count()).toBe(0);
    },
  );

  it('names one track on the map, in the list and in words, with labels apart, and holds it when paused', async () => {
    const page = await visit('/?mission=example');
    await button(page, 'Run the simulation').click();
    await sees(page, 'Looking at');
    const named = () =>
      page.evaluate(() => {
        const beam = getComputedStyle(document.documentElement).getPropertyValue('--track');
        return [
          window.labels.find(({ colour }) => colour === beam)?.text,
          document.querySelector('.row.main .id').textContent,
          /at (\w+)/.exec(document.querySelector('.doing').textContent)[1],
        ];
      });
    const seen = [];
    for (let n = 0; n < 30; n++) seen.push(await sleep(70).then(named));
    expect(seen.filter((names) => new Set(names).size > 1)).toEqual([]);
    expect(new Set(seen.flat()).size).toBeGreaterThan(1);

    await button(page, 'Pause').click();
    await sees(page, 'Paused');
    const [held, labels] = [await page.locator('.side').innerText(), await labelsOf(page)];
    const covers = (a, b) => a !== b && Math.abs(a.y - b.y) < 12 && a.x < b.x + b.width && b.x < a.x + a.width;
    expect(labels.length).toBeGreaterThan(10);
    expect(labels.filter((a) => labels.some((b) => covers(a, b)))).toEqual([]);
    await sleep(700);
    expect([await page.locator('.side').innerText(), await labelsOf(page)]).toEqual([held, labels]);
    await button(page, 'Resume').click();
    await eventually(async () => expect(await page.locator('.side').innerText()).not.toBe(held));
  });
});

describe('health', () => {
  it('is red, with the causes, for a tracker off its path whose every update is rejected', async () => {
    const page = await watching('sick', { dwell: { maxTicks: 2 } });
    const stream = await service.open('sick/stream');
    await stream.ask({ type: 'plan', tracks: THREE, platform: { state: [10_000, 0, 0, 0] } });
    const stop = keepTicking(stream, () => ({ tracks: [track('a', undefined, diagonal([1, -1, 1, 1]))] }));
    const health = region(page, 'Health');
    await reads(health, /✕ \d problems/);
    await reads(health, /rejected: a covariance is not positive .*\(a\) covariance-not-positive ×\d+/);
    await reads(health, 'The tracker has never reported a detection');
    await page.getByRole('button', { name: /^Show \d more/ }).click();
    await reads(health, 'radar is 20 km off its path');
    await reads(health, /% of dwells ran to max-ticks/);
    await reads(health, /Longest unseen\s+\d/);
    expect(await page.locator('main .good').count()).toBe(0);
    await button(page, 'Pause').click();
    await stream.ask({ type: 'look' });
    await reads(health, /A message was refused: a field is wrong .* invalid-request/);
    stop();
  });

  it('tells a viewer who comes later of an error, though no plan ever succeeded', async () => {
    await service.put('late', config({ platform: FIXED }));
    const stream = await service.open('late/stream');
    await stream.ask('{"type": "plan", tracks}');
    const stop = keepTicking(stream);
    const health = region(await visit('/?mission=late'), 'Health');
    await reads(health, 'A message was refused: it is not JSON');
    await reads(health, /no plan has been accepted Send a plan.* not-started ×\d/);
    stop();
  });

  it("is green for sound requests, waits for a stream's first detection, and says when its ticks are too slow", async () => {
    const page = await watching('sound', { radar: { tickSeconds: 0.01 } });
    await service.schedule('sound', { tracks: THREE });
    await sees(page, '✓ Healthy');
    const stream = await service.open('sound/stream');
    await stream.ask({ type: 'plan', tracks: THREE });
    await sees(page, '○ No detection yet');
    const stop = keepTicking(stream, (n) => ({ tracks: THREE.map(({ id }) => track(id, [n, 0, 0, 0])) }));
    await reads(region(page, 'Health'), /of 100.*Ticks come slower/s);
    stop();
    stream.socket.close();
    await reads(region(page, 'Health'), /✕ 1 problem.*The tracker has stopped sending/s);
  });
});

describe('the live page', () => {
  it("gives the stream's address, and snippets that run as they are copied", async () => {
    const settings = { platform: { segments: 1 }, radar: { tickSeconds: 0.001 } };
    const page = await watching('bare', settings, { permissions: ['clipboard-read', 'clipboard-write'] });
    const copied = async (name) => {
      await button(page, `Copy the ${name}`).click();
      await reads(button(page, `Copy the ${name}`), 'Copied');
      return page.evaluate(() => navigator.clipboard.readText());
    };
    expect(await copied('address')).toBe(`${service.url.replace('http', 'ws')}/v1/missions/bare/stream`);
    const lineCounts = (all) =>
      all.map((pre) => [pre.innerText.trim().split('\n').length, (pre.clientHeight - 16) / 18]);
    for (const [written, drawn] of await page.locator('.copyable pre').evaluateAll(lineCounts))
      expect(drawn).toBe(written);
    const python = await copied('snippet');
    await button(page, 'JavaScript').click();
    const programs = [
      [[PYTHON, '-'], python],
      [[process.execPath, '--input-type=module'], await copied('snippet')],
      [[process.execPath, '--input-type=commonjs'], await copied('snippet')],
    ];
    for (const [command, input] of programs) {
      const replies = (await succeed(command, { input }))
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line));
      expect(replies.slice(0, 2)).toMatchObject([{ type: 'plan', next: 't1' }, { type: 'decision' }]);
      expect(replies.filter(({ type, warnings = [] }) => type === 'error' || warnings.length > 0)).toEqual([]);
    }
  });

  it("shows a real tracker's queue, keeps ids as text, and works by keyboard", async () => {
    const [id, asset, uuid] = ['<img src=x>', '<b>depot</b>', randomUUID()];
    const page = await watching('real', { assets: [{ id: asset, position: [220, -150] }] });
    const stream = await service.open(`real/stream?label=${encodeURIComponent('<i>north</i>')}`);
    const { queue } = await stream.ask({ type: 'plan', tracks: [{ ...THREE[1], id: uuid }, THREE[2], track(id)] });
    await stream.ask({ type: 'tick' });
    const titles = () => page.locator('.row .name').evaluateAll((all) => all.map(({ title }) => title));
    await eventually(async () => expect(await titles()).toEqual(queue.map((entry) => entry.id)));
    expect(await page.locator('[data-column=ratio]').allTextContents()).toEqual(
      queue.map(({ timeRatio }) => timeRatio.toFixed(2)),
    );
    await button(page, 'Run the simulation').waitFor({ state: 'detached' });
    await page.getByTitle(uuid).click();
    const [lane, plot] = [page.locator('.lane text', { hasText: uuid.slice(0, 8) }), page.locator('.timeline .plot')];
    expect((await lane.boundingBox()).x).toBeGreaterThanOrEqual((await plot.boundingBox()).x);

    await page.getByRole('listbox').press('Escape');
    await page.getByRole('listbox').press('ArrowDown');
    await reads(region(page, 'Selected track'), queue[0].threat.toExponential(2));
    await reads(region(page, 'Selected track'), /Threat\s+1\.00 ± /);
    await reads(region(page, 'Selected track'), asset);
    expect(await page.locator('main img, .side b, main select i').count()).toBe(0);

    const { scale } = await mapOf(page);
    await page.getByRole('application').press('+');
    await eventually(async () => expect((await mapOf(page)).scale / scale).toBeCloseTo(1.5, 1));
  });

  it('selects on the map, before and after it is dragged', async () => {
    const page = await watching('picked', { assets: [{ id: 'a', position: [0, 0] }] });
    await service.schedule('picked', { tracks: [track('middle', [0, 0, 0, 0])] });
    await sees(page, /^1 track$/);
    const { left, top } = await mapOf(page);
    await page.mouse.click(left, top);
    await sees(page, '100 m × 100 m');
    await drag(page, [left, top], [150, 0]);
    await page.mouse.click(left, top);
    await region(page, 'Selected track').waitFor({ state: 'detached' });
    await page.mouse.click(left + 150, top);
    await sees(page, '100 m × 100 m');
  });

  it('leaves one wild track out of the picture, until it is asked for', async () => {
    const page = await watching('wild');
    await service.schedule('wild', { tracks: [...THREE, track('wild', [2e6, 0, 0, 0])] });
    await sees(page, '4 tracks');
    const metresAcross = () => mapOf(page).then(({ width, scale }) => width / scale);
    expect(await metresAcross()).toBeLessThan(20_000);
    await button(page, 'Fit 1 far track').click();
    await eventually(async () => expect(await metresAcross()).toBeGreaterThan(2e6));
  });

  it('keeps few rows in the page for 500 tracks, and reaches the last', async () => {
    const page = await watching('crowd');
    const { body } = await service.schedule('crowd', { tracks: randomTracks(new Random(1), 500) });
    await sees(page, '500 tracks');
    await page.getByRole('listbox').press('End');
    await reads(page.locator('[aria-selected=true] .id'), new RegExp(`^${body.queue[499].id}$`));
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
    await reads(page.getByLabel('The snippet', { exact: true }), 'os.environ["KEY"]');
    expect(await page.content()).not.toContain(env.API_KEYS);
    await guarded.kill();
    await sees(page, 'Disconnected');
    const again = await start(env);
    await sees(page, 'No tracker connected');
    await again.kill();
  });
});

it('/docs shows the routes with no request to another host', async () => {
  await sees(await visit('/docs'), 'Create or replace a mission');
});
