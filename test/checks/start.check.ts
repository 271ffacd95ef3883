import { join } from 'node:path';
import Database from 'libsql';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readMission } from '../../src/store/document.js';
import { Threads } from '../../src/threads/threads.js';
import { checked, copyOfTown } from '../support/format-suite.js';
import { installNode24 } from '../support/image.js';
import { blocksOf } from '../support/manual.js';
import { BUILT, ROOT, spawnService, succeed } from '../support/process.js';
import { madeUpTown } from '../support/roads.js';
import { eventually, scratch, startService } from '../support/service.js';
import { logged } from '../support/store-suite.js';
import { fixture, SQLITE } from '../support/stored.js';
import { PLATFORM, THREE } from '../support/tracks.js';

it('once it is ready, streams on stored missions wait for no thread to start', async () => {
  const env = await SQLITE.create(2);
  const ids = Array.from({ length: 40 }, (_, n) => `m${n}`);
  await SQLITE.query(env, ids.map((id) => copyOfTown(id)).join(''));
  const calls = vi.spyOn(Threads.prototype, 'call');
  onTestFinished(() => calls.mockRestore());
  const service = await startService({ ...env, SPARE_THREADS: '1' }, { keepExample: true });
  const named = (wanted) => calls.mock.calls.flatMap(([name], n) => (name === wanted ? [n] : []));
  // The thread that reads missions, the one that times jobs, and the spare one.
  const starts = [...named('start'), ...named('warmUp')].map((n) => calls.mock.settledResults[n].type);
  expect(starts).toEqual(['fulfilled', 'fulfilled', 'fulfilled']);

  const streams = await Promise.all(ids.map((id) => service.open(`${id}/stream`)));
  expect(await streams[39].ask({ type: 'plan', platform: PLATFORM, tracks: THREE })).toMatchObject({ type: 'plan' });
  expect(calls.mock.contexts[named('resolveSurveyed')[0]].pool.threads).toHaveLength(1);
  await service.app.close();
});

it("under Node 24, the README's requests and a stream work, with nothing deprecated", async () => {
  const command = [await installNode24(), '--throw-deprecation', BUILT[1]];
  expect(await succeed([command[0], '--version'])).toMatch(/^v24\./);
  const service = await spawnService({ DATA_DIR: scratch(), SPARE_THREADS: '1' }, { command });
  const requests = blocksOf(join(ROOT, 'README.md')).filter(({ code }) => code.startsWith('curl '));
  expect(requests.length).toBeGreaterThan(0);
  for (const { code } of requests) {
    const script = code.replaceAll('http://127.0.0.1:8080', service.url).replaceAll('curl ', 'curl --fail-with-body ');
    const output = await succeed(['bash', '-eo', 'pipefail', '-c', script]);
    expect(output, code).toMatch(/"(queue|looks)":\[\{/);
  }
  const stream = await service.open('example/stream');
  expect((await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE })).queue).toHaveLength(3);
  // So long a frame moves the stream to a thread.
  const tick = JSON.stringify({ type: 'tick', tracks: THREE }).padEnd(2 ** 18);
  expect(await stream.ask(tick)).toMatchObject({ type: 'decision', dwellTicks: 1 });
  expect(await service.kill('SIGTERM')).toBe(0);
});

it('format 1 with six maps of 100,000 nodes serves at once, and carries on surveying after kill -9', async () => {
  const env = await SQLITE.create(1);
  const harbour = fixture(1, 'mission');
  const sent = Buffer.from(JSON.stringify({ ...harbour, roads: { geojson: madeUpTown(317, harbour.origin, 0) } }));
  const { revision, configBytes, config, resolved } = readMission(sent);
  const maps = ['a', 'b', 'c', 'd', 'e', 'f'];
  const database = new Database(join(env.DATA_DIR, 'radar-scheduler.db'));
  database.exec("delete from missions where id = 'interrupted'");
  for (const id of maps) {
    database.prepare('insert into missions values (?, ?, ?, ?)').run([id, revision, configBytes, Buffer.from(config)]);
    database.exec(`insert into policies select '${id}', fingerprint, status, progress, error, lease, version, bank
      from policies where mission_id = 'harbour'`);
  }
  database.close();
  const surveyed = (service) => maps.filter((id) => logged(service, 'roads surveyed', id).length > 0);

  const first = await spawnService(env);
  expect(surveyed(first)).toEqual([]);
  await first.schedule('harbour', { tracks: THREE }).expect(200);
  const stream = await first.open('f/stream');
  expect(await stream.ask({ type: 'tick' })).toMatchObject({ code: 'not-started' });
  await eventually(() => expect(surveyed(first)).toContain('f'));
  await first.kill();
  expect(surveyed(first)).not.toContain('e');

  const second = await spawnService(env);
  await second.delete('c').expect(204);
  await second.delete('d').expect(204);
  for (const id of ['a', 'b', 'e', 'f']) await second.schedule(id, { tracks: THREE }).expect(200);
  await checked(second);
  expect(surveyed(second)).not.toContain('f');
  await second.kill();

  // One map's config is held, so one of these is fetched.
  const third = await spawnService(env);
  await checked(third);
  for (const id of ['a', 'f']) {
    const { body } = await third.get(id).expect('etag', `"${revision}"`);
    expect(body).toMatchObject({ assets: resolved.mission.assets, roads: { nodes: 100_489 } });
    expect(body.config.roads.geojson.features).toHaveLength(200_344);
  }
  expect(surveyed(third)).toEqual([]);
});

it('missions that were not kept in memory are served on request, by their trained policies', async () => {
  const env = await SQLITE.create(2);
  const ids = Array.from({ length: 24 }, (_, n) => `m${n}`);
  const megabyte = "bank || replace(hex(zeroblob(500000)), '0', ' ')";
  await SQLITE.query(env, ids.map((id) => copyOfTown(id, { bank: megabyte })).join(''));
  const service = await startService(env);
  await checked(service);

  await SQLITE.query(env, 'alter table surveys rename to away');
  const statuses = await Promise.all(ids.map(async (id) => (await service.schedule(id, { tracks: THREE })).status));
  expect(new Set(statuses)).toEqual(new Set([200, 503]));
  await SQLITE.query(env, 'alter table away rename to surveys');
  const { segments } = fixture(2, 'served').town;
  for (const id of ids) expect((await service.get(`${id}/policy`)).body).toMatchObject({ status: 'ready', segments });
});
