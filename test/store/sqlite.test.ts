import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import Database from 'libsql';
import { describe, expect, it } from 'vitest';
import { SqlStore } from '../../src/store/sql-store.js';
import { FROM_SOURCE, ROOT, run, spawnService } from '../support/process.js';
import { scratch, startService } from '../support/service.js';
import { describeStore, expectToRideOut } from '../support/store-suite.js';
import { expectFormatOne, fixture } from '../support/format-one.js';

describeStore('SQLite', () => ({ DATA_DIR: scratch() }));

it.each([
  ['creating the file', ''],
  [
    'migrating',
    `pragma journal_mode = wal;
     create table kysely_migration (name text primary key, timestamp text);
     create table kysely_migration_lock (id text primary key, is_locked integer);
     insert into kysely_migration_lock values ('migration_lock', 0);`,
  ],
])('a first start waits for another that is %s', async (_, done) => {
  const dataDir = scratch();
  const other = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
     const database = new (require('libsql'))(workerData.file);
     database.exec(workerData.done + 'begin immediate');
     parentPort.postMessage('locked');
     setTimeout(() => database.exec('rollback'), 500);`,
    { eval: true, workerData: { file: join(dataDir, 'radar-scheduler.db'), done } },
  );
  await once(other, 'message');
  const store = new SqlStore({ dataDir });
  await store.open({ id: 'example', revision: 'r', fingerprint: 'f', bytes: 1, config: new Uint8Array(1) });
  expect((await store.list(undefined)).missions).toMatchObject([{ id: 'example' }]);
  await store.close();
});

it.skipIf(process.platform === 'win32')(
  'a disk that takes no more gives 503 for writes while streams go on',
  async () => {
    // No file of this process may pass 512 blocks of 512 bytes.
    const command = ['sh', '-c', 'ulimit -f 512 && exec "$@"', 'sh', ...FROM_SOURCE];
    const service = await spawnService({ DATA_DIR: scratch(), TSX_DISABLE_CACHE: '1' }, { command });
    await expectToRideOut(service, () => () => {});
  },
);

describe('what format version 1 stored', () => {
  function copyOfDatabase() {
    const folder = scratch();
    cpSync(join(ROOT, 'test/fixtures/v1/radar-scheduler.db'), join(folder, 'radar-scheduler.db'));
    return folder;
  }

  it('opens whole from its database', async () => {
    await expectFormatOne(await startService({ DATA_DIR: copyOfDatabase() }, { keepExample: true }));
  });

  it('installs from its bank file', async () => {
    const service = await startService();
    await service.put('harbour', fixture('mission'));
    const { body } = await service
      .put('harbour/policy', readFileSync(join(ROOT, 'test/fixtures/v1/bank.json'), 'utf8'))
      .expect(200);
    expect(body).toMatchObject({ status: 'ready', segments: fixture('bank').segments });
  });

  it('is left alone, with a clear message, once a newer release has migrated it', async () => {
    const DATA_DIR = copyOfDatabase();
    new Database(join(DATA_DIR, 'radar-scheduler.db')).exec(
      "insert into kysely_migration values ('9999-future', '2100-01-01T00:00:00.000Z')",
    );
    expect(await run([...FROM_SOURCE, 'serve'], { env: { DATA_DIR } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('newer release'),
    });
  });
});
