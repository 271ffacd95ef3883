import { Kysely, sql, type Transaction } from 'kysely';
import { checkLimit, Problem } from '../wire/problem.js';
import { missionNotFound, type Precondition, requirePrecondition } from './preconditions.js';
import { dialectFor, type StoreLocation } from './dialects.js';
import { migrate } from './migrations.js';
import type { Tables } from './tables.js';

type PolicyRow = Tables['policies'];

/** A stored mission without its two large parts. */
export type Summary = Omit<PolicyRow, 'mission_id' | 'bank'> & { id: string; revision: string };

export interface StoredMission extends Summary {
  bytes: number;
  /** Null if the caller already has this revision. */
  config: Uint8Array | null;
  bank: string | null;
}

export type NewMission = Tables['missions'] & { fingerprint: string };

/** How far training has come. Without `bank` it only renews the lease. */
export type Checkpoint = Partial<Pick<PolicyRow, 'status' | 'progress' | 'error' | 'bank' | 'lease'>>;

const SUMMARY = ['id', 'revision', 'fingerprint', 'status', 'progress', 'error', 'lease', 'version'] as const;
const UNTRAINED = { status: 'training', progress: 0, error: null, bank: null, lease: null } as const;

/** Missions and their banks, in SQLite or PostgreSQL. */
export class SqlStore {
  private readonly db: Kysely<Tables>;

  constructor(location: StoreLocation) {
    this.db = new Kysely({ dialect: dialectFor(location) });
  }

  /** Brings the tables up to date. The first start, and no other, stores `example`. */
  async open(example: NewMission): Promise<void> {
    await migrate(this.db);
    // Read first, so that a restart on a full disk has nothing to write.
    if ((await this.db.selectFrom('service').select('seeded').executeTakeFirstOrThrow()).seeded) return;
    await this.write(async (trx, version) => {
      const first = await trx.updateTable('service').set({ seeded: 1 }).where('seeded', '=', 0).executeTakeFirst();
      if (first.numUpdatedRows > 0) await this.upsert(trx, example, version);
    });
  }

  /** Every mission, or nothing if there has been no write since `seen`. */
  async list(seen: number | undefined): Promise<{ changes: number; missions?: Summary[] }> {
    const { changes } = await this.db.selectFrom('service').select('changes').executeTakeFirstOrThrow();
    if (changes === seen) return { changes };
    const missions = await this.db
      .selectFrom('missions')
      .innerJoin('policies', 'mission_id', 'id')
      .select(SUMMARY)
      .execute();
    return { changes, missions };
  }

  async read(id: string, knownRevision: string): Promise<StoredMission | undefined> {
    const row = await this.db
      .selectFrom('missions')
      .innerJoin('policies', 'mission_id', 'id')
      .select([
        ...SUMMARY,
        'bytes',
        'bank',
        sql<Uint8Array | null>`case when revision <> ${knownRevision} then config end`.as('config'),
      ])
      .where('id', '=', id)
      .executeTakeFirst();
    return row && { ...row, config: row.config === null ? null : new Uint8Array(row.config) };
  }

  /** Returns whether the mission is new. */
  put(mission: NewMission, precondition: Precondition): Promise<boolean> {
    return this.write(async (trx, version) => {
      const stored = await trx.selectFrom('missions').select(['id', 'revision', 'bytes']).execute();
      const others = stored.filter(({ id }) => id !== mission.id);
      requirePrecondition(precondition, stored.find(({ id }) => id === mission.id)?.revision);
      checkLimit('missions', others.length + 1);
      checkLimit(
        'storedBytes',
        others.reduce((sum, { bytes }) => sum + bytes, mission.bytes),
      );
      await this.upsert(trx, mission, version);
      return others.length === stored.length;
    });
  }

  remove(id: string, precondition: Precondition): Promise<void> {
    return this.write(async (trx) => {
      await this.requireMission(trx, id, precondition);
      await trx.deleteFrom('policies').where('mission_id', '=', id).execute();
      await trx.deleteFrom('missions').where('id', '=', id).execute();
    });
  }

  /** Stores a bank trained elsewhere, which ends any lease. */
  install(id: string, fingerprint: string, bank: string, precondition: Precondition): Promise<void> {
    return this.write(async (trx, version) => {
      await this.requireMission(trx, id, precondition);
      const { numUpdatedRows } = await trx
        .updateTable('policies')
        .set({ ...UNTRAINED, status: 'ready', progress: 1, bank, version })
        .where('mission_id', '=', id)
        .where('fingerprint', '=', fingerprint)
        .executeTakeFirst();
      if (numUpdatedRows === 0n)
        throw new Problem('mission-changed', 'The mission was replaced while the bank was being checked.');
    });
  }

  /** Takes the lease if the row is still as it was `seen`, and returns the work done so far. */
  claim(seen: Summary, lease: string): Promise<{ bank: string | null } | undefined> {
    return this.write((trx, version) =>
      trx
        .updateTable('policies')
        .set({ lease, version })
        .where('mission_id', '=', seen.id)
        .where('version', '=', seen.version)
        .returning('bank')
        .executeTakeFirst(),
    );
  }

  /** Returns false, and stores nothing, if the lease has been lost. */
  checkpoint(id: string, lease: string, checkpoint: Checkpoint): Promise<boolean> {
    return this.write(async (trx, version) => {
      const update = trx.updateTable('policies').set({ ...checkpoint, version });
      const result = await update.where('mission_id', '=', id).where('lease', '=', lease).executeTakeFirst();
      return result.numUpdatedRows > 0;
    });
  }

  close(): Promise<void> {
    return this.db.destroy();
  }

  /** One transaction, after any other writer's. */
  private write<Result>(work: (trx: Transaction<Tables>, version: number) => Promise<Result>): Promise<Result> {
    return this.db.transaction().execute(async (trx) => {
      await trx
        .updateTable('service')
        .set({ changes: sql`(changes + 1) % 2000000000` })
        .execute();
      const { changes } = await trx.selectFrom('service').select('changes').executeTakeFirstOrThrow();
      return work(trx, changes);
    });
  }

  private async requireMission(trx: Transaction<Tables>, id: string, precondition: Precondition): Promise<void> {
    const stored = await trx.selectFrom('missions').select('revision').where('id', '=', id).executeTakeFirst();
    if (!stored) throw missionNotFound(id);
    requirePrecondition(precondition, stored.revision);
  }

  /** The bank, or the training under way, is kept if it still fits. */
  private async upsert(trx: Transaction<Tables>, mission: NewMission, version: number): Promise<void> {
    const { id, revision, fingerprint, bytes, config } = mission;
    await trx.deleteFrom('missions').where('id', '=', id).execute();
    await trx
      .insertInto('missions')
      .values({ id, revision, bytes, config: Buffer.from(config) })
      .execute();
    await trx
      .deleteFrom('policies')
      .where('mission_id', '=', id)
      .where((eb) => eb('fingerprint', '<>', fingerprint).or('status', '=', 'failed'))
      .execute();
    await trx
      .insertInto('policies')
      .values({ mission_id: id, fingerprint, version, ...UNTRAINED })
      .onConflict((conflict) => conflict.column('mission_id').doNothing())
      .execute();
  }
}
