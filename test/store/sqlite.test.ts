import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import Database from 'libsql';
import { expect, it, onTestFinished } from 'vitest';
import { SqlStore } from '../../src/store/sql-store.js';
import { THOROUGH } from '../support/effort.js';
import { describeFormats } from '../support/format-suite.js';
import { FROM_SOURCE, spawnService } from '../support/process.js';
import { scratch } from '../support/service.js';
import { describeStore, expectToRideOut } from '../support/store-suite.js';
import { SQLITE } from '../support/stored.js';

describeStore(SQLITE);
describeFormats(SQLITE);

/** The ids in a store, once it has been opened. */
async function open(dataDir) {
  const store = new SqlStore({ dataDir });
  onTestFinished(() => store.close());
  await store.open({ id: 'example', revision: 'r', fingerprint: 'f', bytes: 1, config: new Uint8Array(1) });
  return (await store.list(undefined)).missions.map(({ id }) => id);
}

it.each([
  ['creating the file', ''],
  ['migrating', 'pragma journal_mode = wal; create table kysely_migration (name text primary key, timestamp text);'],
])('a first start waits for another that is %s', async (_, done) => {
  const dataDir = scratch();
  const other = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
     const database = new (require('libsql'))(workerData.file);
     database.exec(workerData.done + 'begin immediate');
     parentPort.postMessage('locked');
     setTimeout(() => database.exec('rollback'), 200);`,
    { eval: true, workerData: { file: join(dataDir, 'radar-scheduler.db'), done } },
  );
  await once(other, 'message');
  expect(await open(dataDir)).toEqual(['example']);
});

it('a migration that fails at its last step leaves format 1, and works the next time', async () => {
  const env = await SQLITE.create(1);
  await SQLITE.query(env, "create trigger cut before insert on kysely_migration begin select raise(abort, 'cut'); end");
  await expect(open(env.DATA_DIR)).rejects.toThrow('cut');
  expect(await SQLITE.query(env, "select name from sqlite_master where name = 'surveys'")).toEqual([]);
  await SQLITE.query(env, 'drop trigger cut');
  expect(await open(env.DATA_DIR)).toEqual(['harbour', 'interrupted']);
});

it.each([
  ["insert into kysely_migration values ('9999-future', '2100-01-01T00:00:00.000Z')", 'newer release'],
  ["update kysely_migration set name = 'create-users'", 'another program'],
])("a database that is not this release's to migrate is left alone (%#)", async (change, message) => {
  const env = await SQLITE.create(1);
  await SQLITE.query(env, change);
  await expect(open(env.DATA_DIR)).rejects.toThrow(message);
  expect(await SQLITE.query(env, "select name from sqlite_master where name = 'surveys'")).toEqual([]);
});

it('a damaged page is the fault of its own mission only', async () => {
  const env = await SQLITE.create(2);
  const file = join(scratch(), 'radar-scheduler.db');
  await SQLITE.query(env, "update missions set config = replace(hex(zeroblob(10000)), '0', '#') where id = 'plain'");
  new Database(join(env.DATA_DIR, 'radar-scheduler.db')).exec(`vacuum into '${file}'`);
  const bytes = readFileSync(file);
  // An overflow page starts with the number of the next.
  bytes.writeUInt32BE(1e6, bytes.indexOf('#'.repeat(4092)) & ~4095);
  writeFileSync(file, bytes);

  const store = new SqlStore({ dataDir: dirname(file) });
  onTestFinished(() => store.close());
  await store.open(undefined);
  const [plain, town] = (await store.list(undefined)).missions;
  await expect(store.readConfig('plain', plain.revision)).rejects.toMatchObject({ code: 'mission-unreadable' });
  expect(await store.readConfig('town', town.revision)).toBeInstanceOf(Uint8Array);
});

it.runIf(THOROUGH && process.platform !== 'win32')(
  'a disk that takes no more gives 503 for writes while streams go on',
  async () => {
    // No file of this process may pass 512 blocks of 512 bytes.
    const command = ['sh', '-c', 'ulimit -f 512 && exec "$@"', 'sh', ...FROM_SOURCE];
    await expectToRideOut(await spawnService({ DATA_DIR: scratch() }, { command }), () => () => {});
  },
);
