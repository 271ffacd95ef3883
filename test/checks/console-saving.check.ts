import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { answer, button, field, holds, reads, sees, slowDoubleClick, startConsole } from '../support/console.js';
import { startPostgres } from '../support/postgres.js';
import { eventually } from '../support/service.js';
import { config, FIXED } from '../support/tracks.js';

const { service, start, visit, creating, editing } = await startConsole();
await service.put('a-bystander', config({ platform: FIXED }));
await service.delete('example');

const status = (page) => page.locator('.actions [role=status]');
const picker = (page) => page.getByRole('combobox', { name: 'Mission', exact: true });
const configOf = async (id, from = service) => (await from.get(id)).body.config;
const asFile = (name, text) => ({ name, mimeType: 'application/json', buffer: Buffer.from(text) });

/** Holds the page's saves back until the result is called. */
async function holdSaves(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/v1/missions/*', async (route) => {
    if (route.request().method() === 'PUT') await released;
    await route.continue();
  });
  return release;
}

async function save(page) {
  await button(page, 'Save').click();
  await reads(status(page), /^Saved/);
}

describe('saving', () => {
  it('keeps what is typed meanwhile, and is never in conflict with itself', async () => {
    const page = await editing('busy');
    const release = await holdSaves(page);
    await field(page, 'Range error').fill('31');
    await button(page, 'Save').dblclick();
    await reads(status(page), 'Saving…');
    await field(page, 'Azimuth error').fill('0.7');
    release();
    await reads(status(page), 'Not saved yet.');
    expect((await configOf('busy')).radar).toMatchObject({ rangeSigma: 31, azimuthSigmaDeg: 0.5 });

    // With no news of the list, the page has only its own saves to go by.
    await page.route('**/v1/missions', () => {});
    await save(page);
    await field(page, 'Range error').fill('32');
    await slowDoubleClick(button(page, 'Save'), () => reads(status(page), /^Saved/));
    await reads(status(page), /^Saved/);
    expect((await configOf('busy')).radar).toMatchObject({ rangeSigma: 32, azimuthSigmaDeg: 0.7 });
  });

  it('a new mission goes straight to its own settings, where typing carries on', async () => {
    const page = await creating('born', 'Ships');
    const release = await holdSaves(page);
    await page.route('**/v1/missions', () => {});
    await button(page, 'Create').dblclick();
    await field(page, 'Range error').fill('4');
    release();
    await reads(page.locator('.editor > h2'), /^Settings of/);
    expect(await page.locator('.editor > h2').innerText()).toBe('Settings of born');
    await page.keyboard.type('2');
    await save(page);
    expect((await configOf('born')).radar.rangeSigma).toBe(42);
  });

  it("on one replica does not overwrite another's, unless it is told to", async () => {
    const DATABASE_URL = await (await startPostgres()).createDatabase();
    const replicas = [await start({ DATABASE_URL }), await start({ DATABASE_URL })];
    await replicas[0].put('both', config({ platform: FIXED })).expect(201);
    await replicas[0].delete('example');
    const [first, second] = await Promise.all(
      replicas.map((replica) => visit('/?mission=both&page=settings', replica)),
    );
    await field(first, 'Range error').fill('11');
    await field(second, 'Range error').fill('22');
    await save(first);
    await button(second, 'Save').click();
    await reads(status(second), 'Someone else changed this mission');
    expect((await configOf('both', replicas[0])).radar.rangeSigma).toBe(11);
    await button(second, 'Save mine over theirs').click();
    await reads(status(second), /^Saved/);
    await holds(field(first, 'Range error'), '22');
    await Promise.all(replicas.map((replica) => replica.kill()));
  });
});

describe('a mission that is not there', () => {
  it('is not replaced by another, and its unsaved changes can put it back', async () => {
    const page = await editing('doomed');
    await field(page, 'Range error').fill('77');
    await service.delete('doomed');
    await reads(status(page), 'Someone else deleted this mission');
    await picker(page).selectOption('a-bystander');
    await sees(page, 'Settings of a-bystander');
    await picker(page).selectOption('doomed (not found)');
    await button(page, 'Create').click();
    await reads(status(page), /^Saved/);
    expect([(await configOf('doomed')).radar.rangeSigma, (await configOf('a-bystander')).radar.rangeSigma]).toEqual([
      77, 20,
    ]);

    await service.delete('doomed');
    await sees(page, 'There is no mission doomed');
    await page.reload();
    await sees(page, 'There is no mission doomed');
    expect(await button(page, 'Save').count()).toBe(0);
  });
});

describe('work', () => {
  it('is discarded only when that is confirmed, and a reload or Back finds its page', async () => {
    const page = await creating('unsure', 'Aircraft');
    await Promise.all([answer(page, false), button(page, 'Discard changes').click()]);
    await holds(page.getByLabel('Mission id'), 'unsure');
    await Promise.all([answer(page, true), button(page, 'Discard changes').click()]);
    await holds(page.getByLabel('Mission id'), '');
    await button(page, 'Settings').click();
    await page.reload();
    await sees(page, 'Settings of a-bystander');
    await page.goBack();
    await page.getByLabel('Mission id').waitFor();
  });

  it('can be duplicated, exported and imported, saved or not', async () => {
    const page = await editing('source');
    await field(page, 'Range error').fill('44');
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
    const text = readFileSync(await download.path(), 'utf8');
    expect(download.suggestedFilename()).toBe('source.json');
    await service.put('by-file', text).expect(201);
    await button(page, 'Duplicate').click();
    await holds(page.getByLabel('Mission id'), 'source-copy');
    await button(page, 'Create').click();
    await sees(page, 'Settings of source-copy');
    expect(await configOf('source-copy')).toEqual(await configOf('by-file'));
    expect((await configOf('source')).radar.rangeSigma).toBe(20);

    await button(page, 'New mission').click();
    const choose = async (file) => {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import').click()]);
      await chooser.setFiles(file);
    };
    for (const [bad, words] of [
      ['{"assets": [', 'Not valid JSON'],
      ['{"type": "FeatureCollection"}', 'has no setting "type"'],
      ['{"platform": {"path": "balloon"}}', 'not in the form that a mission takes'],
    ]) {
      await choose(asFile('bad.json', bad));
      await reads(status(page), words);
    }
    await choose(asFile('imported.json', `\ufeff${text}`));
    await holds(page.getByLabel('Mission id'), 'imported');
    await button(page, 'Create').click();
    await eventually(async () => expect(await configOf('imported')).toEqual(await configOf('by-file')));
  });
});
