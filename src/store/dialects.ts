import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CompiledQuery, PostgresDialect, SqliteAdapter, SqliteDialect, type Dialect } from 'kysely';
import Database from 'libsql';
import pg from 'pg';

export type StoreLocation = { databaseUrl: string } | { dataDir: string };

/** A database that takes longer than this over one piece of work counts as unreachable. */
const DEADLINE_MS = 5000;

/** SQLite can roll back a schema change, so a crash cannot leave half a migration. Kysely assumes it cannot. */
class TransactionalAdapter extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

async function openSqlite(dataDir: string): Promise<Database.Database> {
  mkdirSync(dataDir, { recursive: true });
  const database = new Database(join(dataDir, 'radar-scheduler.db'));
  const deadline = performance.now() + DEADLINE_MS;
  for (;;) {
    try {
      // FULL: a commit is on the disk before it is acknowledged.
      database.exec(`pragma busy_timeout = ${DEADLINE_MS}; pragma journal_mode = wal; pragma synchronous = full`);
      return database;
    } catch (error) {
      // Switching a new file to WAL ignores busy_timeout, and another process may be switching it too.
      if ((error as { code?: string }).code !== 'SQLITE_BUSY' || performance.now() > deadline) throw error;
      await sleep(20);
    }
  }
}

function sqlite(dataDir: string): Dialect {
  const dialect = new SqliteDialect({ database: () => openSqlite(dataDir) });
  dialect.createAdapter = () => new TransactionalAdapter();
  const driver = dialect.createDriver();
  // A transaction that reads before it takes the write lock fails at once if another process has it.
  driver.beginTransaction = async (connection) => {
    await connection.executeQuery(CompiledQuery.raw('begin immediate'));
  };
  const rollBack = driver.rollbackTransaction.bind(driver);
  // On a full disk SQLite has rolled back by itself, and the error of doing so again would hide the cause.
  driver.rollbackTransaction = (connection) => rollBack(connection).catch(() => {});
  dialect.createDriver = () => driver;
  return dialect;
}

function postgres(connectionString: string): Dialect {
  const pool = new pg.Pool({
    connectionString,
    max: 4,
    connectionTimeoutMillis: DEADLINE_MS,
    // A replica frozen inside a write must not lock the others out.
    idle_in_transaction_session_timeout: DEADLINE_MS / 2,
  });
  // A lost connection fails the query that was using it. Unheard, the same error would end the thread.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));

  // pg's own query timeout would return the connection to the pool with its transaction still open.
  const deadlines = new WeakMap<pg.PoolClient, NodeJS.Timeout>();
  pool.on('acquire', (client) =>
    deadlines.set(
      client,
      setTimeout(() => void (client as unknown as pg.Client).end(), DEADLINE_MS),
    ),
  );
  pool.on('release', (_error, client) => clearTimeout(deadlines.get(client)));
  return new PostgresDialect({ pool });
}

export function dialectFor(location: StoreLocation): Dialect {
  return 'databaseUrl' in location ? postgres(location.databaseUrl) : sqlite(location.dataDir);
}
