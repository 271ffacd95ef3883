import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FROM_SOURCE, run, succeed } from '../support/process.js';
import { scratch, startService } from '../support/service.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const service = await startService();
const folder = scratch();
const cli = (...args) => [...FROM_SOURCE, ...args];
const lines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function file(name, content) {
  writeFileSync(
    join(folder, name),
    typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
  );
  return join(folder, name);
}

const mission = config({ platform: { segments: 2 } });
const missionFile = file('mission.json', mission);
await service.put('m', mission, '?wait=true');

describe('train', () => {
  it('shows progress and writes the bank the service would train, which the service takes', async () => {
    const { stderr } = await run(cli('train', missionFile, '-o', join(folder, 'bank.json')));
    const bank = JSON.parse(readFileSync(join(folder, 'bank.json'), 'utf8'));
    expect(stderr).toContain('2/2 segments');
    expect((await service.get('m/policy')).body).toMatchObject(bank);
    await service.put('m/policy', bank).expect(200);
  });

  it('names the file and the field of a bad mission', async () => {
    const { code, stderr } = await run(cli('train', file('bad.json', { ...mission, dwel: {} })));
    expect([code, stderr]).toEqual([1, expect.stringMatching(/bad.json: \/dwel .*did you mean "dwell"/)]);
  });
});

describe('schedule', async () => {
  const request = JSON.stringify({ tracks: THREE });
  const { body } = await service.schedule('m', { tracks: THREE });

  it('answers as the service does, from UTF-16 with CRLF and blank lines', async () => {
    const tracks = file('tracks.jsonl', Buffer.from(`\uFEFF${request}\r\n\r\n${request}\r\n`, 'utf16le'));
    expect(lines(await succeed(cli('schedule', missionFile, tracks)))).toEqual([body, body]);
  });

  it('takes one request spread over lines, from standard input', async () => {
    expect(
      lines(await succeed(cli('schedule', missionFile, '-'), { input: JSON.stringify({ tracks: THREE }, null, 2) })),
    ).toEqual([body]);
  });

  it('takes a list of requests', async () => {
    expect(lines(await succeed(cli('schedule', missionFile, '-'), { input: `[\n${request},\n${request}\n]` }))).toEqual(
      [body, body],
    );
  });

  it('names a bad line and answers the rest', async () => {
    const { code, stdout, stderr } = await run(
      cli('schedule', missionFile, file('torn.jsonl', `${request}\n\n{"tracks": [\n${request}\n`)),
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining('torn.jsonl, line 3: Not valid JSON')]);
    expect(lines(stdout)).toMatchObject([body, { type: 'error', line: 3 }, body]);
  });
});

describe('simulate', () => {
  const description = '<script>alert(1)</script>';
  const scenario = file('scene.json', {
    description,
    mission: config({ platform: FIXED }),
    ticks: 60,
    runs: 2,
    traffic: { count: 5, meanLifeSeconds: 5 },
  });

  it('gives the same figures in process and as a tracker against a service, and leaves no mission behind', async () => {
    const local = JSON.parse(await succeed(cli('simulate', scenario, '--json')));
    expect(local.results.map(({ name }) => name)).toEqual([
      'round-robin',
      'random',
      'fixed-dwell',
      'queue',
      'allocation',
      'uncertainty',
      'revisit',
    ]);
    expect(JSON.parse(await succeed(cli('simulate', scenario, '--json', '--url', service.url)))).toEqual(local);
    expect((await service.http.get('/metrics')).text).toContain(`radar_scheduler_decision_seconds_count ${4 * 2 * 60}`);
    expect((await service.http.get('/v1/missions')).body.missions).toMatchObject([{ id: 'm' }]);
  });

  it('prints a table and writes a report of one file, in which text stays text', async () => {
    expect(
      await succeed(cli('simulate', scenario, '--strategies', 'revisit', '--report', join(folder, 'out.html'))),
    ).toMatch(/^revisit +\d+\.\d ± \d/m);
    const report = readFileSync(join(folder, 'out.html'), 'utf8');
    expect(report.match(/<polyline/g)).toHaveLength(4);
    expect(report).not.toMatch(/<script|NaN|https?:/);
  });

  it.each([
    [['nowhere'], /neither a file nor a shipped scenario \(.*busy, fly-by/],
    [['busy', '--strategies', 'revist'], /did you mean "revisit"/],
    [[file('typo.json', { mission: { assets: [] }, traffic: { count: 1 } })], /typo.json: \/mission\/assets/],
  ])('refuses %j', async (args, message) => {
    expect(await run(cli('simulate', ...args))).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});
