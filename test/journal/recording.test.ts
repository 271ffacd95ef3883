import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, inject, it, vi } from 'vitest';
import { Scheduler } from '../../src/library/scheduler.js';
import { Trainer } from '../../src/store/trainer.js';
import { THOROUGH } from '../support/effort.js';
import { spawnService, succeed } from '../support/process.js';
import { eventually, scratch, startService } from '../support/service.js';
import { config, FIXED, THREE } from '../support/tracks.js';
import { entriesOf, journalOf, journalsIn, recorded, replayed, verdictOf } from './support.js';

vi.spyOn(Trainer.prototype, 'review').mockImplementation(() => {});
afterAll(() => vi.restoreAllMocks());

const MISSION = config({ platform: FIXED });
const PLAN = { type: 'plan', tracks: THREE };
const KEY = 'a-key-that-must-stay-secret';

/** A tick that takes about so many bytes on disk. A track's unknown keys are ignored. */
const bulky = (bytes) => ({ type: 'tick', tracks: [{ ...THREE[0], note: randomBytes(bytes).toString('base64') }] });

describe('a service with RECORD_DIR', async () => {
  const folder = join(scratch(), 'made', 'at', 'start');
  const service = await startService({ RECORD_DIR: folder, RECORD_MAX_MB: '1', API_KEYS: KEY });
  await service.put('m', MISSION);
  const stopped = async () =>
    Number(/^radar_scheduler_journals_stopped_total (\d+)/m.exec((await service.http.get('/metrics')).text)[1]);
  const causes = () => service.logs.flatMap(({ cause, file }) => (file ? cause : []));
  const bytesUsed = () => journalsIn(folder).reduce((sum, path) => sum + statSync(path).size, 0);

  it('keeps keys out of the file and labels out of its name, and makes none for a stream that says nothing', async () => {
    const label = '../../<b>north';
    (await service.open('m/stream')).socket.close();
    const stream = await service.open(`m/stream?label=${encodeURIComponent(label)}`);
    const reply = await stream.ask(PLAN);
    stream.socket.close();
    const entries = entriesOf(await journalOf(service, folder, label));
    expect(readdirSync(folder)).toEqual([expect.stringMatching(/^\d{8}T\d{6}Z-[0-9a-f]{8}\.jsonl\.gz$/)]);
    expect(entries.filter(({ written }) => !written)).toMatchObject([
      { journal: 1, missionId: 'm', label },
      { mission: MISSION },
      { message: PLAN, reply },
      { end: 'the stream closed' },
    ]);
    expect(JSON.stringify(entries)).not.toContain(KEY);
  });

  it.runIf(THOROUGH)('deletes the oldest journals past its cap, and no other file', async () => {
    const old = [3, 1, 2].map((day) => {
      const path = join(folder, `2020010${day}T000000Z-0000000${day}.jsonl.gz`);
      writeFileSync(path, Buffer.alloc(300_000));
      utimesSync(path, day, day);
      return path;
    });
    const other = join(folder, 'keep.jsonl.gz');
    writeFileSync(other, '');
    utimesSync(other, 0, 0);
    const restarted = await startService({ RECORD_DIR: folder, RECORD_MAX_MB: '1' });
    await restarted.put('m', MISSION);
    const stream = await restarted.open('m/stream');
    for (const message of [PLAN, bulky(80_000), bulky(80_000)]) await stream.ask(message);
    await restarted.app.close();
    expect([...old, other].map(existsSync)).toEqual([true, false, true, true]);
    expect(bytesUsed()).toBeLessThan(1e6);
    for (const path of old) rmSync(path, { force: true });
  });

  it('stops a journal that alone would pass the cap, and the stream goes on', async () => {
    const stream = await service.open('m/stream?label=long');
    await stream.ask(PLAN);
    for (let n = 0; n < 14; n++) expect((await stream.ask(bulky(80_000))).type).toBe('decision');
    await eventually(async () => expect(await stopped()).toBe(1));
    expect(causes()).toEqual([expect.stringContaining('RECORD_MAX_MB')]);
    expect(bytesUsed()).toBeLessThanOrEqual(1e6);
    const { code, stdout } = await replayed(service.logs.find(({ file }) => file).file);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/^Every reply is the same \(1\d\).\nThe journal has no end/),
    ]);
  });

  it('logs and counts a folder that has gone', async () => {
    rmSync(folder, { recursive: true });
    const stream = await service.open('m/stream');
    expect((await stream.ask(PLAN)).type).toBe('plan');
    stream.socket.close();
    await eventually(async () => expect(await stopped()).toBe(2));
    expect(causes()[1]).toContain('ENOENT');
  });
});

it('does not start with a RECORD_DIR that it cannot write to', async () => {
  await expect(startService({ RECORD_DIR: '/dev/null/journals' })).rejects.toThrow(/^RECORD_DIR cannot be written to/);
});

it.runIf(THOROUGH)('leaves a journal that replays after kill -9, with no more than its last moments lost', async () => {
  const folder = scratch();
  const service = await spawnService({ DATA_DIR: scratch(), RECORD_DIR: folder });
  await service.put('m', MISSION);
  const stream = await service.open('m/stream');
  for (const message of [PLAN, ...Array(30).fill({ type: 'tick' })]) await stream.ask(message);
  // Nothing but time brings these to the disk.
  await eventually(() => expect(entriesOf(journalsIn(folder)[0]).filter(({ reply }) => reply)).toHaveLength(31));
  await stream.ask({ type: 'tick' });
  await service.kill();
  const { replies, different, end } = await verdictOf(journalsIn(folder)[0]);
  expect([replies >= 31, different, end]).toEqual([true, 0, undefined]);
});

describe('the library', () => {
  const talk = (manager) =>
    [PLAN, { type: 'tick', tracks: [{ ...THREE[0], state: [NaN, 0, 0, 0] }] }, { type: 'tock' }, undefined].map(
      (message) => manager.handle(message),
    );

  it('replies the same while it records', async () => {
    let replies;
    const path = await recorded(MISSION, (manager) => (replies = talk(manager)));
    expect(replies.slice(0, 3)).toEqual(talk(new Scheduler(MISSION).createManager()).slice(0, 3));
    expect(await verdictOf(path)).toMatchObject({ replies: 4, different: 0, end: 'the stream closed' });
  });

  it.runIf(THOROUGH)(
    'records the bank that training brings, and completes its file when the process ends',
    async () => {
      const record = join(scratch(), 'run.jsonl.gz');
      const script = join(scratch(), 'run.mjs');
      writeFileSync(
        script,
        `import { Scheduler } from '${pathToFileURL(join(inject('compiled'), 'index.js'))}';
      const scheduler = new Scheduler(${JSON.stringify(MISSION)});
      const manager = scheduler.createManager({ record: ${JSON.stringify(record)} });
      manager.handle(${JSON.stringify(PLAN)});
      await scheduler.train();
      for (let n = 0; n < 200; n++) manager.handle({ type: 'tick' });`,
      );
      await succeed([process.execPath, script]);
      expect(entriesOf(record).at(-2).reply.policy).toBe('trained');
      expect(await verdictOf(record)).toMatchObject({ replies: 201, different: 0, end: 'the stream closed' });
    },
  );

  async function expectStopped(record, messages, cause, release = async () => {}) {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const manager = new Scheduler(MISSION).createManager({ record });
    for (const message of [PLAN, ...messages]) expect(manager.handle(message).type).not.toBe('error');
    await Promise.all([expect(manager.close()).rejects.toThrow(cause), release()]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining(cause), { code: 'journal-stopped' }]]);
    warn.mockRestore();
  }

  it.runIf(existsSync('/dev/full'))('answers on a full disk', () =>
    expectStopped('/dev/full', [{ type: 'tick' }], 'ENOSPC'),
  );

  it('answers a message that is no JSON', () => {
    const track = { ...THREE[0], count: 1n };
    return expectStopped(join(scratch(), 'run'), [{ type: 'tick', tracks: [track] }], 'cannot be written as JSON');
  });

  it.runIf(THOROUGH && process.platform === 'linux')(
    'answers while the disk stands still, and gives up before memory does',
    async () => {
      // Opening a pipe waits for its reader.
      const pipe = join(scratch(), 'pipe');
      execFileSync('mkfifo', [pipe]);
      const message = { type: 'tick', tracks: [{ ...THREE[0], note: ' '.repeat(2 ** 20) }] };
      await expectStopped(pipe, Array(70).fill(message), 'did not keep up', async () => {
        const reader = await open(pipe, 'r');
        rmSync(pipe);
        await reader.close();
      });
    },
  );
});
