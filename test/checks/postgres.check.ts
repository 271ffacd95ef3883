import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { SchedulerClient } from '../../src/index.js';
import { expectFormatOne } from '../support/format-one.js';
import { startPostgres } from '../support/postgres.js';
import { BUILT, freePort, ROOT, spawnService } from '../support/process.js';
import { atEnd, eventually, handleFor, scratch, startService } from '../support/service.js';
import { describeStore, expectToRideOut, logged } from '../support/store-suite.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const postgres = await startPostgres();
const replica = (DATABASE_URL) => spawnService({ DATABASE_URL }, { command: BUILT });

describeStore('PostgreSQL', async () => ({ DATABASE_URL: await postgres.createDatabase() }));

it('opens a format version 1 database whole', async () => {
  const DATABASE_URL = await postgres.createDatabase(readFileSync(join(ROOT, 'test/fixtures/v1/postgres.sql'), 'utf8'));
  await expectFormatOne(await startService({ DATABASE_URL }, { keepExample: true }));
});

it('a database that has crashed gives 503 for writes while streams go on', async () => {
  await expectToRideOut(await replica(await postgres.createDatabase()), () => postgres.stop() && postgres.start);
});

it('a database that has gone silent does the same', async () => {
  let silent = false;
  const relay = createServer((near) => {
    const far = connect(postgres.port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from
        .on('data', (data) => silent || to.write(data))
        .on('close', () => to.destroy())
        .on('error', () => {});
    }
  }).listen(0, '127.0.0.1');
  await once(relay, 'listening');
  atEnd(() => relay.close());
  const url = (await postgres.createDatabase()).replace(`:${postgres.port}/`, `:${relay.address().port}/`);
  await expectToRideOut(await replica(url), () => {
    silent = true;
    return () => (silent = false);
  });
});

/** nginx with the shipped configuration, but for the addresses. */
async function startNginx(replicas) {
  const [folder, port] = [scratch(), await freePort()];
  chmodSync(folder, 0o755);
  const site = readFileSync(join(ROOT, 'deploy/nginx.conf'), 'utf8')
    .replace(/replica-(\d):8080/g, (_, n) => new URL(replicas[n - 1].url).host)
    .replace('listen 8080', `listen 127.0.0.1:${port}`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(' ')} ${site} }`,
  );
  const nginx = spawn('/usr/sbin/nginx', ['-e', join(folder, 'log'), '-c', join(folder, 'nginx.conf')], {
    stdio: 'inherit',
  });
  atEnd(() => nginx.kill() && once(nginx, 'exit'));
  const front = handleFor(`http://127.0.0.1:${port}`);
  await eventually(() => front.http.get('/readyz').expect(200));
  return front;
}

it('a client behind nginx carries on when the replica it is using is killed', async () => {
  const url = await postgres.createDatabase();
  const replicas = await Promise.all([replica(url), replica(url)]);
  const front = await startNginx(replicas);
  await front
    .put('m', config({ platform: FIXED }), '?wait=true')
    .set('origin', front.url)
    .expect(201);
  for (const one of replicas)
    await eventually(async () => expect((await one.get('m')).body.policy.status).toBe('ready'));

  const client = new SchedulerClient({ url: front.url });
  const stream = client.stream('m', { picture: () => ({ tracks: THREE }) });
  const replies = [await stream.plan()];
  const serving = await eventually(
    () => replicas.find((one) => logged(one, 'stream opened', 'm').length > 0) ?? expect.fail(),
  );
  for (let tick = 0; tick < 200; tick++) {
    if (tick === 100) await serving.kill();
    replies.push(await stream.tick({ tracks: THREE }));
    if (tick % 20 === 0) expect((await client.schedule('m', { tracks: THREE })).queue).toHaveLength(3);
  }
  stream.close();
  expect(replies.flatMap(({ type }, n) => (type === 'plan' ? [n] : []))).toEqual([0, 101]);
  expect(replies.at(-1)).toMatchObject({ type: 'decision', policy: 'trained' });
});
