import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { trainingSettings } from '../src/micro/training.js';
import { EXAMPLE_MISSION, readMission, type MissionDocument } from '../src/store/document.js';
import { SqlStore } from '../src/store/sql-store.js';
import { TrainingPool } from '../src/training/training-pool.js';
import { LIMITS } from '../src/wire/limits.js';
import { madeUpTown } from '../test/support/roads.js';
import { figure, type Row } from './measure.js';
import { startService, using, type Server } from './servers.js';
import { assets, bytes, tracks } from './workloads.js';

const origin = { lat: 52, lon: 5 };
const town = (side: number): MissionDocument =>
  readMission(bytes({ ...EXAMPLE_MISSION, origin, roads: { geojson: madeUpTown(side, origin, 0) } }));

/** Fills a store to both limits with copies of `large` and then of `small`, all trained. Returns the last large id. */
async function fill(dataDir: string, large: MissionDocument, small: MissionDocument, bank: string): Promise<string> {
  const store = new SqlStore({ dataDir });
  const { revision, fingerprint, config, configBytes } = small;
  await store.open({ id: 'example', revision, fingerprint, config, bytes: configBytes });
  await store.install('example', fingerprint, bank, {});
  await store.close();

  const room = (LIMITS.storedBytes - LIMITS.missions * small.configBytes) / (large.configBytes - small.configBytes);
  const count = Math.min(Math.floor(room), LIMITS.missions - 1);
  const database = new Database(join(dataDir, 'radar-scheduler.db'));
  const insert = (table: string, ...values: unknown[]): unknown =>
    database.prepare(`insert into ${table} values (${values.map(() => '?').join()})`).run(values);
  database.exec('pragma synchronous = off');
  for (let n = 1; n < LIMITS.missions; n++) {
    const { revision, config, configBytes, survey } = n <= count ? large : small;
    insert('missions', `m${n}`, revision, configBytes, Buffer.from(config));
    insert('policies', `m${n}`, fingerprint, 'ready', 1, null, null, 0, bank);
    if (survey) insert('surveys', `m${n}`, revision, survey.version, survey.survey, survey.settings);
  }
  database.exec('pragma wal_checkpoint(truncate)');
  database.close();
  return `m${count}`;
}

/** Waits until the work in the background is over, which is when the process falls idle. */
async function untilIdle(server: Server): Promise<void> {
  for (let before = -1; server.cpuSeconds() - before > 0.1; await sleep(2000)) before = server.cpuSeconds();
}

/** Seconds from the start of the process to a schedule from each mission in turn, and the peak once all are checked. */
function measure(dataDir: string, ids: string[]): Promise<{ seconds: number[]; peak: number; idleAfter: number }> {
  const request = bytes({ tracks: tracks(20) });
  const startedAt = performance.now();
  const elapsed = (): number => (performance.now() - startedAt) / 1000;
  return using(startService({ DATA_DIR: dataDir }), async (server) => {
    const seconds: number[] = [];
    for (const id of ids) {
      await server.send('POST', `${id}/schedule`, request);
      seconds.push(elapsed());
    }
    await untilIdle(server);
    return { seconds, peak: server.memory().peak, idleAfter: elapsed() };
  });
}

async function full(dataDir: string, what: string, id: string): Promise<Row> {
  const { seconds, peak } = await measure(dataDir, [id]);
  return {
    work: `First schedule after a start with 1,000 missions and 1 GiB of ${what}`,
    measured: `${figure(seconds[0])} s, peak ${Math.round(peak)} MB`,
    target: '< 5 s, < 500 MB',
    met: seconds[0] < 5 && !(peak >= 500),
  };
}

async function upgrade(dataDir: string, id: string): Promise<Row> {
  const database = new Database(join(dataDir, 'radar-scheduler.db'));
  database.exec("drop table surveys; delete from kysely_migration where name <> '0001-missions'");
  database.close();
  const { seconds, peak, idleAfter } = await measure(dataDir, ['example', id]);
  const [plain, mapped, all] = [...seconds, idleAfter].map(figure);
  return {
    work: 'The same in format 1, at the upgrade',
    measured: `${plain} s without a map, ${mapped} s with one, ${all} s for all; peak ${Math.round(peak)} MB`,
    target: 'without a map < 5 s',
    met: seconds[0] < 5,
  };
}

export async function start(): Promise<Row[]> {
  const small = readMission(bytes(EXAMPLE_MISSION));
  const pool = new TrainingPool();
  const bank = JSON.stringify(await pool.train(trainingSettings(small.resolved.mission)).finally(() => pool.close()));
  // The longest ids, at three bytes a character.
  const named = assets(LIMITS.assets).map((asset, n) => ({ ...asset, id: String(n).padEnd(LIMITS.idLength, '港') }));
  const stores: [string, () => MissionDocument][] = [
    ['maps of 2,916 nodes', () => town(54)],
    ['assets, 1,000 to a mission', () => readMission(bytes({ assets: named }))],
    ['maps of 100,489 nodes', () => town(317)],
  ];
  const rows: Row[] = [];
  for (const [index, [what, large]] of stores.entries()) {
    const dataDir = mkdtempSync(join(tmpdir(), 'radar-scheduler-bench-'));
    try {
      const id = await fill(dataDir, large(), small, bank);
      rows.push(await full(dataDir, what, id));
      if (index === stores.length - 1) rows.push(await upgrade(dataDir, id));
    } finally {
      rmSync(dataDir, { recursive: true });
    }
  }
  return rows;
}
