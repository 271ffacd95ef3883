import { Migrator, type Kysely, type Migration } from 'kysely';
import type { Tables } from './tables.js';

/** Applied in order, each once. A released migration is never edited: add the next number. */
const MIGRATIONS: Record<string, Migration> = {
  '0001-missions': {
    async up(db: Kysely<Tables>): Promise<void> {
      await db.schema
        .createTable('service')
        .addColumn('id', 'integer', (column) => column.primaryKey())
        .addColumn('changes', 'integer', (column) => column.notNull())
        .addColumn('seeded', 'integer', (column) => column.notNull())
        .execute();
      await db.insertInto('service').values({ id: 1, changes: 0, seeded: 0 }).execute();
      await db.schema
        .createTable('missions')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('revision', 'text', (column) => column.notNull())
        .addColumn('bytes', 'integer', (column) => column.notNull())
        .addColumn('config', 'bytea', (column) => column.notNull())
        .execute();
      await db.schema
        .createTable('policies')
        .addColumn('mission_id', 'text', (column) => column.primaryKey())
        .addColumn('fingerprint', 'text', (column) => column.notNull())
        .addColumn('status', 'text', (column) => column.notNull())
        .addColumn('progress', 'double precision', (column) => column.notNull())
        .addColumn('error', 'text')
        .addColumn('lease', 'text')
        .addColumn('version', 'integer', (column) => column.notNull())
        .addColumn('bank', 'text')
        .execute();
    },
  },
};

export async function migrate(db: Kysely<Tables>): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: () => Promise.resolve(MIGRATIONS) } });
  const { error } = await migrator.migrateToLatest();
  if (!(error instanceof Error)) return;
  if (!error.message.startsWith('corrupted migrations')) throw error;
  throw new Error('it was written by a newer release of radar-scheduler; run that release, or restore a backup');
}
