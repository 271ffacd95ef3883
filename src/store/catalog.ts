import { EventEmitter } from 'node:events';
import { trainingSettings } from '../micro/training.js';
import type { Bank } from '../training/bank.js';
import type { TrainingPool } from '../training/training-pool.js';
import { Problem } from '../wire/problem.js';
import { readExample, type MissionDocument } from './document.js';
import type { Entry, LoaderParts } from './loader.js';
import type { Precondition } from './preconditions.js';
import { Residents } from './residents.js';
import type { NewMission, Summary } from './sql-store.js';
import { Trainer } from './trainer.js';

/** How often the store is asked for other replicas' changes. */
const POLL_MS = 200;

export interface CatalogParts extends LoaderParts {
  pool: TrainingPool;
}

interface CatalogEvents {
  synced: [];
  removed: [id: string];
  trained: [family: string, seconds: number];
  /** Waiting for the store is pointless for now. */
  interrupted: [problem: Problem];
}

function toStored(id: string, { revision, fingerprint, config, configBytes, survey }: MissionDocument): NewMission {
  return { id, revision, fingerprint, config, bytes: configBytes, survey };
}

/** Every mission, kept in step with the store. Once a mission is loaded, its decisions never wait on the database. */
export class Catalog extends EventEmitter<CatalogEvents> {
  storageAvailable = true;
  private readonly residents: Residents;
  private readonly trainer: Trainer;
  private changes: number | undefined;
  private syncing: Promise<unknown> = Promise.resolve();
  private nextSync: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly parts: CatalogParts) {
    super();
    this.setMaxListeners(0);
    this.residents = new Residents(parts, {
      loaded: () => this.review(),
      storeFailed: (problem) => this.emit('interrupted', problem),
    });
    this.trainer = new Trainer(parts.store, parts.pool, parts.log, {
      stored: () => this.poll(),
      storeFailed: (problem) => this.emit('interrupted', problem),
      trained: (family, seconds) => this.emit('trained', family, seconds),
    });
  }

  /** Only lists the missions, so it is quick however full the store is. They are loaded afterwards. */
  async open(): Promise<void> {
    await this.parts.store.call('open', toStored('example', readExample()));
    await this.sync();
    this.timer = setInterval(() => this.poll(), POLL_MS).unref();
  }

  /** Resolves when `get` can answer for this id. It need not be called if `find` already does. */
  load(id: string): Promise<void> {
    return this.residents.want(id);
  }

  find(id: string): Entry | undefined {
    return this.residents.find(id);
  }

  get(id: string): Entry {
    return this.residents.get(id);
  }

  /** A mission with its packed config, which may have to be fetched. */
  async getWithConfig(id: string): Promise<{ entry: Entry; config: Uint8Array }> {
    for (;;) {
      const entry = this.get(id);
      const config = await this.residents.configOf(entry.row);
      if (config) return { entry, config };
      await this.refresh(id);
    }
  }

  list(): { row: Summary; fault?: Problem }[] {
    return this.residents.list().sort((a, b) => (a.row.id < b.row.id ? -1 : 1));
  }

  /** Returns whether the mission is new. */
  put(id: string, document: MissionDocument, precondition: Precondition): Promise<boolean> {
    const { store } = this.parts;
    return this.residents.whileWriting(document, async () => {
      const created = await store.call('put', toStored(id, document), precondition);
      await this.refresh(id);
      // The config is sound now, so the fault is in the bank that was kept.
      if (this.residents.faultOf(id, document.revision)) {
        await store.call('put', toStored(id, document), { match: [document.revision] }, true);
        await this.refresh(id);
      }
      return created;
    });
  }

  async remove(id: string, precondition: Precondition): Promise<void> {
    await this.parts.store.call('remove', id, precondition);
    await this.sync();
  }

  async install(id: string, bank: Bank, precondition: Precondition): Promise<void> {
    await this.parts.store.call('install', id, bank.fingerprint, JSON.stringify(bank), precondition);
    await this.refresh(id);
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
        const entry = this.find(id);
        if (entry?.row.fingerprint !== fingerprint) {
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
    this.residents.close();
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

  /** Resolves when what is stored now under `id` is being served. */
  private async refresh(id: string): Promise<void> {
    await this.sync();
    await this.residents.want(id);
  }

  private async catchUp(): Promise<void> {
    const { changes, missions } = await this.parts.store.call('list', this.changes);
    if (missions) for (const id of this.residents.listed(missions)) this.emit('removed', id);
    this.changes = changes;
    this.residents.settle();
    this.review();
  }

  private review(): void {
    const waiting = this.residents.inTraining();
    this.trainer.review(waiting.map(({ row, mission }) => ({ row, settings: trainingSettings(mission) })));
    this.emit('synced');
  }
}
