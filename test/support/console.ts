import { afterEach, expect } from 'vitest';
import { launchBrowser } from './browser.js';
import { BUILT, spawnService } from './process.js';
import { atEnd, eventually, scratch } from './service.js';
import { config, FIXED } from './tracks.js';

export const sees = (page, text) => page.getByText(text).first().waitFor();
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const reads = (locator, pattern) => eventually(async () => expect(await locator.innerText()).toMatch(pattern));

/** Runs in the page. Keeps the labels that the map now shows in `window.labels`. */
function recordLabels() {
  const { clearRect, fillText } = CanvasRenderingContext2D.prototype;
  const onMap = (pen) => pen.canvas.matches('.surface canvas:last-child');
  CanvasRenderingContext2D.prototype.clearRect = function (...args) {
    if (onMap(this)) window.labels = [];
    return clearRect.apply(this, args);
  };
  CanvasRenderingContext2D.prototype.fillText = function (text, x, y) {
    if (onMap(this)) window.labels.push({ text, x, y, width: this.measureText(text).width, colour: this.fillStyle });
    return fillText.call(this, text, x, y);
  };
}

export const labelsOf = (page) => page.evaluate(() => window.labels);

export const shows = (page, pattern) =>
  eventually(async () =>
    expect((await labelsOf(page)).map(({ text }) => text)).toContainEqual(expect.stringMatching(pattern)),
  );

export const field = (page, label) => page.getByLabel(new RegExp(`^${label}`)).first();
export const item = (page, name) => page.getByRole('group', { name, exact: true });
export const holds = (input, text) => eventually(async () => expect(await input.inputValue()).toBe(text));

/** Answers the next question that the page asks, and resolves to its text. */
export const answer = (page, yes) =>
  new Promise((resolve) =>
    page.once('dialog', (dialog) => (yes ? dialog.accept() : dialog.dismiss()).then(() => resolve(dialog.message()))),
  );

/** Two clicks at one place that the system counts as a double click, with `between` awaited between them. */
export async function slowDoubleClick(locator, between) {
  const { mouse } = locator.page();
  await locator.click();
  await between();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

/** The middle of the map in the page's pixels, and its pixels to the metre, by its scale bar. */
export async function mapOf(page) {
  const map = page.locator('.map:visible');
  const { x, y, width, height } = await map.getByRole('application').boundingBox();
  const [length, unit] = (await map.locator('.scale').innerText()).split(' ');
  const scale = (await map.locator('.scale').boundingBox()).width / length / (unit === 'km' ? 1000 : 1);
  return { left: x + width / 2, top: y + height / 2, width, height, scale };
}

export async function drag(page, [left, top], [right, down]) {
  await page.mouse.move(left, top);
  await page.mouse.down();
  await page.mouse.move(left + right, top + down, { steps: 4 });
  await page.mouse.up();
}

/** The built service and a browser. A test fails on a script error, a breach of the content policy, or another host. */
export async function startConsole() {
  const browser = await launchBrowser();
  atEnd(() => browser.close());
  const start = (env = {}) => spawnService({ DATA_DIR: scratch(), ...env }, { command: BUILT });
  const service = await start();
  const faults = [];
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });

  async function visit(path, { url } = service, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (line) => line.text().includes('Content Security Policy') && faults.push(line.text()));
    page.on(
      'request',
      (sent) => sent.url().startsWith(url) || sent.url().startsWith('data:') || faults.push(sent.url()),
    );
    await page.addInitScript(recordLabels);
    await page.goto(url + path);
    return page;
  }

  async function watching(id, settings = {}, options = {}) {
    await service.put(id, config({ platform: FIXED, ...settings })).expect(201);
    const page = await visit(`/?mission=${id}`, service, options);
    await sees(page, 'No tracker connected');
    await region(page, 'Connect a tracker').waitFor();
    return page;
  }

  async function creating(id, preset) {
    const page = await visit('/');
    await button(page, 'New mission').click();
    await page.getByLabel('Mission id').fill(id);
    await page.getByRole('button', { name: new RegExp(`^${preset}`) }).click();
    return page;
  }

  async function created(page, id) {
    await button(page, 'Create').click();
    await sees(page, `Settings of ${id}`);
    return (await service.get(id)).body;
  }

  async function editing(id, settings) {
    await service.put(id, config({ platform: FIXED, ...settings })).expect(201);
    const page = await visit(`/?mission=${id}&page=settings`);
    await sees(page, `Settings of ${id}`);
    return page;
  }

  return { service, start, visit, watching, creating, created, editing };
}

/** Sends a tick every 0.1 s until the result is called. */
export function keepTicking(stream, message = () => ({})) {
  let count = 0;
  const timer = setInterval(() => void stream.ask({ type: 'tick', ...message(count++) }), 100);
  atEnd(() => clearInterval(timer));
  return () => clearInterval(timer);
}
