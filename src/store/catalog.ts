import { EventEmitter } from 'node:events';
import type { MissionAndPolicy } from '../manager/manager.js';
import { Policy } from '../micro/policy.js';
import { trainingSettings } from '../micro/training.js';
import { Problem } from '../wire/problem.js';
import type { Bank } from '../training/bank.js';
import { EXAMPLE_MISSION, readMission, type MissionDocument } from './document.js';
import { missionNotFound, type Precondition } from './preconditions.js';
import type { NewMission, Summary } from './sql-store.js';
import type { Store } from './store.js';
import { Trainer, type Log } from './trainer.js';
import type { TrainingPool } from '../training/training-pool.js';

/** How often the store is asked for other replicas' changes. */
const POLL_MS = 200;

/** A mission as it is served. */
export interface Entry extends MissionDocument, MissionAndPolicy {
  row: Summary;
  bank?: Bank;
}

export interface CatalogParts {
  store: Store;
  pool: TrainingPool;
  log: Log;
  /** Reads a stored config of `bytes` before compression, on another thread if that may be slow. */
  read: (config: Uint8Array, bytes: number) => Promise<MissionDocument>;
}

interface CatalogEvents {
  synced: [];
  removed: [id: string];
  trained: [family: string, seconds: number];
  /** Waiting for the store is pointless for now. */
  interrupted: [problem: Problem];
}

function toStored(id: string, { revision, fingerprint, config, configBytes }: MissionDocument): NewMission {
  return { id, revision, fingerprint, config, bytes: configBytes };
}

/** Every mission, in memory and kept in step with the store. Reads and decisions never wait on the database. */
export class Catalog extends EventEmitter<CatalogEvents> {
  storageAvailable = true;
  private readonly entries = new Map<string, Entry>();
  /** Documents on their way into the store, by revision, so that they are not read a second time. */
  private readonly writing = new Map<string, MissionDocument>();
  private readonly trainer: Trainer;
  private changes: number | undefined;
  private syncing: Promise<unknown> = Promise.resolve();
  private nextSync: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly parts: CatalogParts) {
    super();
    this.setMaxListeners(0);
    this.trainer = new Trainer(parts.store, parts.pool, parts.log, {
      stored: () => this.poll(),
      storeFailed: (problem) => this.emit('interrupted', problem),
      trained: (family, seconds) => this.emit('trained', family, seconds),
    });
  }

  async open(): Promise<void> {
    const example = readMission(Buffer.from(JSON.stringify(EXAMPLE_MISSION)));
    await this.parts.store.call('open', toStored('example', example));
    await this.sync();
    this.timer = setInterval(() => this.poll(), POLL_MS).unref();
  }

  find(id: string): Entry | undefined {
    return this.entries.get(id);
  }

  get(id: string): Entry {
    const entry = this.entries.get(id);
    if (!entry) throw missionNotFound(id);
    return entry;
  }

  list(): Entry[] {
    return [...this.entries.values()].sort((a, b) => (a.row.id < b.row.id ? -1 : 1));
  }

  /** Returns whether the mission is new. */
  async put(id: string, document: MissionDocument, precondition: Precondition): Promise<boolean> {
    this.writing.set(document.revision, document);
    try {
      const created = await this.parts.store.call('put', toStored(id, document), precondition);
      await this.sync();
      return created;
    } finally {
      this.writing.delete(document.revision);
    }
  }

  async remove(id: string, precondition: Precondition): Promise<void> {
    await this.parts.store.call('remove', id, precondition);
    await this.sync();
  }

  async install(id: string, bank: Bank, precondition: Precondition): Promise<void> {
    await this.parts.store.call('install', id, bank.fingerprint, JSON.stringify(bank), precondition);
    await this.sync();
  }

  /** Waits until training for this fingerprint has ended, here or on another replica. */
  trained(id: string, fingerprint: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const settle = (problem?: Problem): void => {
        this.off('synced', check).off('interrupted', settle);
        if (problem) reject(problem);
        else resolve();
      };
      const check = (): void => {
        const entry = this.entries.get(id);
        if (entry?.fingerprint !== fingerprint) {
          settle(new Problem('mission-changed', 'The mission was replaced or deleted before its policy was ready.'));
        } else if (entry.row.status !== 'training') settle();
      };
      this.on('synced', check).on('interrupted', settle);
      check();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.timer);
    await this.trainer.close();
    await this.parts.store.close();
  }

  private poll(): void {
    if (this.closed) return;
    this.sync().then(
      () => {
        if (!this.storageAvailable) this.parts.log.info('the database is back');
        this.storageAvailable = true;
      },
      (problem: Problem) => {
        if (this.storageAvailable && !this.closed) this.parts.log.error(problem.message);
        this.storageAvailable = false;
        this.emit('interrupted', problem);
      },
    );
  }

  /** Resolves after a pass over the store that began after this call. Passes do not overlap. */
  private sync(): Promise<void> {
    this.nextSync ??= this.syncing.then(() => {
      this.nextSync = undefined;
      const pass = this.catchUp();
      this.syncing = pass.catch(() => {});
      return pass;
    });
    return this.nextSync;
  }

  private async catchUp(): Promise<void> {
    const { changes, missions } = await this.parts.store.call('list', this.changes);
    if (missions) {
      const stored = new Set(missions.map(({ id }) => id));
      for (const id of this.entries.keys()) {
        if (!stored.has(id) && this.entries.delete(id)) this.emit('removed', id);
      }
      for (const row of missions) await this.refresh(row);
    }
    this.changes = changes;
    const waiting = [...this.entries.values()].filter(({ row }) => row.status === 'training');
    this.trainer.review(waiting.map(({ row, mission }) => ({ row, settings: trainingSettings(mission) })));
    this.emit('synced');
  }

  private async refresh(listed: Summary): Promise<void> {
    const entry = this.entries.get(listed.id);
    const sameBank = listed.status === 'ready' ? listed.version === entry?.row.version : !entry?.bank;
    if (entry?.revision === listed.revision && sameBank) {
      entry.row = listed;
      return;
    }
    const known = this.writing.get(listed.revision) ?? entry;
    const stored = await this.parts.store.call('read', listed.id, known?.revision ?? '');
    if (!stored) return;
    const { config, bytes, bank: bankText, ...row } = stored;
    try {
      const document = config ? await this.parts.read(config, bytes) : known!;
      const bank = row.status === 'ready' ? (JSON.parse(bankText!) as Bank) : undefined;
      const policy = new Policy(document.mission, bank);
      this.entries.set(row.id, { ...document, revision: row.revision, row, bank, policy });
    } catch (error) {
      // One damaged row must not take the other missions down. It stays in the store, untouched.
      this.parts.log.error({ mission: row.id, err: error }, 'a stored mission cannot be read');
    }
  }
}
