import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { file } from '../cli/in-process.js';
import { boat, cameraMission, SITE } from '../support/cameras.js';
import { runs, THOROUGH } from '../support/effort.js';
import { eventually, scratch, startService } from '../support/service.js';
import { randomTracks } from '../support/tracks.js';
import { entriesOf, journalOf, journalsIn, recorded, replayed, verdictOf } from './support.js';

const MISSION = { radar: { beamWidthDeg: 2 }, platform: SITE };
const HOSTILE = '<script>alert(1)</script>';
const TICKS = 300;

const random = new Random(1);
const replies = [];
const path = await recorded(MISSION, (manager) => {
  const tracks = [
    boat('near', 10, { sigma: 50 }),
    boat(HOSTILE, 90, { sigma: 50 }),
    boat('shunned', 200, { priority: 0 }),
  ];
  replies.push(manager.handle({ type: 'plan', strategy: 'revisit', time: 100, tracks }));
  for (let tick = 1; tick <= TICKS; tick++) {
    const seen = tracks.filter(({ id }) => replies.at(-1).looks[0].targets.includes(id));
    // Bulk, so that the file has several blocks.
    const updates = seen.map((track) => ({
      ...track,
      covariance: [random.uniform(80, 120), 1, 100, 1],
      note: randomTracks(random, 2),
    }));
    replies.push(
      manager.handle({ type: 'tick', time: 100 + tick / 10, tracks: updates, ...(tick === 7 && { dropped: 'ghost' }) }),
    );
  }
});
const bytes = readFileSync(path);
const rewritten = (entries) =>
  file('run.jsonl.gz', gzipSync(entries.map((entry) => `${JSON.stringify(entry)}\n`).join('')));

describe('replay', () => {
  it('shows progress, and exits with 0 if every reply is the same', async () => {
    expect(await replayed(path)).toEqual({
      code: 0,
      stdout: 'Every reply is the same (301).\n',
      stderr: expect.stringContaining('100%'),
    });
  });

  it('names the first reply that differs, and another version', async () => {
    const entries = entriesOf(path);
    const exchanges = entries.filter(({ reply }) => reply);
    for (const n of [40, 50]) exchanges[n].reply.looks[0].bearingDeg = 1;
    const { code, stdout } = await replayed(rewritten(entries));
    const now = replies[40].looks[0].bearingDeg;
    expect([code, stdout]).toEqual([
      1,
      `Replies differ (2 of 301). The first is to message 41, at 104 s: /looks/0/bearingDeg was 1, and is now ${now}.\n`,
    ]);
    entries[0].version = '0.9.0';
    expect((await replayed(rewritten(entries))).stdout).toContain('Another version made this file, "0.9.0"');
  });

  it("takes a warning about the service's threads for no difference", async () => {
    const entries = entriesOf(path);
    for (const { reply } of entries.filter(({ reply }) => reply))
      reply.warnings = [...(reply.warnings ?? []), { code: 'thread-shared' }];
    expect((await replayed(rewritten(entries))).code).toBe(0);
  });

  it('reads a file that has been unpacked, and saved on Windows', async () => {
    const text = `\uFEFF${gunzipSync(bytes).toString().replaceAll('\n', '\r\n')}`;
    expect(await verdictOf(file('run.jsonl', text))).toMatchObject({
      replies: 301,
      different: 0,
      end: 'the stream closed',
    });
  });

  it.each([
    ['', /it is empty/],
    ['id,x,y\n1,2,3\n', /not the journal of a stream/],
    ['{"journal":99}\n', /format 99, and this version reads up to 1/],
    [bytes.subarray(0, 15), /damaged from its start: it is cut short/],
  ])('refuses what is no journal (%#)', (content, message) =>
    expect(replayed(file('x', content))).rejects.toThrow(message),
  );

  it.each([
    [{ track: 'near' }, /given together/],
    [{ speed: 2 }, /needs --url/],
    [{ track: 'near', at: 'noon' }, /--at must be seconds/],
    [{ track: 'near', at: '99' }, /--at is 99 s, but the stream runs from 100 s to 130 s/],
    [{ track: 'nobody', at: '110' }, /never had a track "nobody"/],
    [{ report: '/no/such/folder/run.html' }, /cannot write/],
  ])('refuses %o', (options, message) => expect(replayed(path, options)).rejects.toThrow(message));

  it('explains a track in sentences', async () => {
    const { code, stdout } = await replayed(path, { track: 'shunned', at: '110.04' });
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(
        /^At 110.1 s:\nTrack "shunned"[^]*It had not been looked at, and no later look had it in the beam.\n$/,
      ),
    ]);
  });

  it('reads format 1 as it was first released', async () => {
    const fixture = new URL('../fixtures/journal-1.jsonl.gz', import.meta.url).pathname;
    const verdict = await verdictOf(fixture);
    expect(verdict).toMatchObject({ journal: { journal: 1, label: 'fixture' }, replies: 64, end: 'the stream closed' });
    expect(verdict.damage).toBeUndefined();
    // Its first 30 messages are under the thesis's queue, whose replies never change. Those of revisit may.
    expect(verdict.first?.message ?? Infinity).toBeGreaterThan(30);
  });
});

describe('a damaged journal', () => {
  const blocks = entriesOf(path).filter(({ written }) => written).length + 1;

  async function expectDamaged(content, at) {
    const { code, stdout, stderr } = await replayed(file('run.jsonl.gz', content), { json: true });
    const { replies: read, different, damage } = JSON.parse(stdout);
    expect([code, different], `at ${at}`).toEqual([1, 0]);
    expect(stderr).toContain(`run.jsonl.gz: ${damage}`);
    expect(damage).toContain(`damaged after message ${read}: `);
    return read / 301;
  }

  it('is replayed up to where it was cut', async () => {
    expect(blocks).toBeGreaterThan(4);
    for (const part of [0.1, 0.55, 0.99]) {
      const read = await expectDamaged(bytes.subarray(0, Math.floor(part * bytes.length)), part);
      expect(read).toBeGreaterThan(part - 0.04);
    }
  });

  it('never passes a changed bit off as a reply that differs, and loses no more than two blocks before it', async () => {
    for (let n = 0; n < runs(25); n++) {
      const [content, at] = [Buffer.from(bytes), random.integer(Math.floor(bytes.length / 2), bytes.length - 100)];
      content[at] ^= 1 << random.integer(0, 7);
      // A block's own header has bytes that mean nothing.
      if (!bytes.subarray(at - 9, at).includes(Buffer.from('1f8b', 'hex')))
        expect(await expectDamaged(content, at)).toBeGreaterThan(at / bytes.length - 2.2 / (blocks - 1));
    }
  });

  it('is not taken for whole when a power cut has left zeros', async () => {
    expect(await expectDamaged(Buffer.concat([bytes, Buffer.alloc(4096)]))).toBe(1);
  });

  it('names a line or a mission that cannot be used', async () => {
    const entries = entriesOf(path);
    expect((await verdictOf(rewritten(entries.with(9, 'text')))).damage).toMatch(
      /message 7: its line 10 is not an entry/,
    );
    expect((await verdictOf(rewritten(entries.with(9, { mission: { radar: 1 } })))).damage).toMatch(
      /message 7: .*\/radar/,
    );
    expect((await verdictOf(rewritten(entries.toSpliced(1, 1)))).damage).toMatch(/message 0: it has no mission/);
  });
});

it('--report draws the run, with figures that the replies bear out', async () => {
  const report = join(scratch(), 'run.html');
  await replayed(path, { report });
  const html = readFileSync(report, 'utf8');
  const rowOf = (name) => new RegExp(`<tr><td>${name}</td>(.*?)</tr>`).exec(html)[1].match(/(?<=<td>)[^<]*/g);
  const made = replies.slice(0, -1).map(({ looks }) => looks[0]);
  const ticks = made.flatMap(({ targets }, n) => (targets.includes('near') ? n + 1 : []));
  const longest = Math.max(...[...ticks, TICKS].map((tick, n) => tick - (ticks[n - 1] ?? 0))) / 10;
  expect(rowOf('near').slice(0, 4)).toEqual([
    '30.0',
    String(ticks.length),
    (30 / ticks.length).toFixed(2),
    longest.toFixed(2),
  ]);
  expect(rowOf('shunned')).toEqual(['30.0', '0', '–', '30.00', '130 s']);
  expect(rowOf('unknown-track')).toEqual(['warning', '1', '100.7 s', '100.7 s']);
  const { why } = made[0];
  expect(rowOf(why)[0]).toBe((made.filter((look) => look.why === why).length / 10).toFixed(1));
  expect(html).toContain('Time by purpose');
  expect(html).not.toMatch(/<script|NaN|undefined/);
});

it.runIf(THOROUGH)(
  "--url plays a journal into a service as a simulated source, with the operator's orders, and leaves nothing behind",
  async () => {
    const camera = await recorded(cameraMission(), (manager) => {
      manager.handle({ type: 'plan', tracks: [boat('a', 0), boat('b', 40)] });
      for (let tick = 0; tick < 20; tick++) manager.handle({ type: 'tick' });
    });
    const entries = entriesOf(camera).toSpliced(10, 0, { orders: { hold: { track: 'b' } } });
    const folder = scratch();
    const service = await startService({ RECORD_DIR: folder });
    const startedAt = performance.now();
    const { stderr } = await replayed(rewritten(entries), { url: service.url, speed: 4 });
    expect(performance.now() - startedAt).toBeGreaterThan(500);
    expect(stderr).toContain(`Watch it at ${service.url}/?mission=replay-`);

    const played = entriesOf(await journalOf(service, folder, `replay: ${entries[0].started}`));
    const sent = (all) => all.flatMap(({ message, orders }) => message ?? orders ?? []);
    expect(played[0].simulated).toBe(true);
    expect(sent(played)).toEqual(sent(entries));
    expect(played.findLast(({ reply }) => reply).reply.looks).toMatchObject([{ held: true }]);
    await eventually(async () => expect((await service.http.get('/v1/missions')).body.missions).toEqual([]));
    expect(journalsIn(folder)).toHaveLength(1);
  },
);
