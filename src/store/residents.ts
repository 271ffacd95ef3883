import { setTimeout as sleep } from 'node:timers/promises';
import type { Mission } from '../model/mission.js';
import { Problem } from '../wire/problem.js';
import { Configs } from './configs.js';
import type { MissionDocument } from './document.js';
import { Loader, type Entry, type LoaderParts } from './loader.js';
import { missionNotFound } from './preconditions.js';
import { Slot } from './slot.js';
import type { Summary } from './sql-store.js';

/** Missions that no request has named are kept in memory up to this total size. */
const KEPT_SIZE = 16 * 2 ** 20;

/** The rest after the database has failed the work in the background. */
const RETRY_MS = 2000;

export interface ResidentEvents {
  loaded(): void;
  storeFailed(problem: Problem): void;
}

/** The missions in memory. They are loaded one by one in the background, or at once when a request names one. */
export class Residents {
  private readonly slots = new Map<string, Slot>();
  /** Documents on their way into the store, so that they are not read a second time. */
  private readonly writing = new Set<MissionDocument>();
  private readonly configs: Configs;
  private readonly loader: Loader;
  private settling = false;
  private announced = false;
  private closed = false;

  constructor(
    private readonly parts: LoaderParts,
    private readonly events: ResidentEvents,
  ) {
    this.configs = new Configs(parts.store);
    this.loader = new Loader(parts, this.configs);
  }

  find(id: string): Entry | undefined {
    return this.slots.get(id)?.entry;
  }

  get(id: string): Entry {
    const slot = this.slots.get(id);
    if (!slot) throw missionNotFound(id);
    if (!slot.entry) throw slot.fault ?? new Problem('busy', 'The mission is being loaded. Try again shortly.');
    return slot.entry;
  }

  faultOf(id: string, revision: string): Problem | undefined {
    const slot = this.slots.get(id);
    return slot?.row.revision === revision ? slot.fault : undefined;
  }

  list(): { row: Summary; fault?: Problem }[] {
    return [...this.slots.values()].map(({ row, entry, fault }) => ({ row: entry?.row ?? row, fault }));
  }

  inTraining(): { row: Summary; mission: Mission }[] {
    return [...this.slots.values()].flatMap(({ row, entry }) =>
      row.status === 'training' && entry?.row.fingerprint === row.fingerprint ? [{ row, mission: entry.mission }] : [],
    );
  }

  /** Undefined if that revision is no longer stored. A damaged config is reported, but decisions can do without it. */
  async configOf(row: Summary): Promise<Uint8Array | undefined> {
    try {
      return await this.configs.get(row);
    } catch (error) {
      const slot = this.slots.get(row.id);
      if (isFault(error) && slot?.row.revision === row.revision && !slot.fault) slot.fault = this.report(row.id, error);
      throw error;
    }
  }

  /** Takes in what the store now holds, and returns the ids that have gone. */
  listed(rows: Summary[]): string[] {
    const stored = new Set(rows.map(({ id }) => id));
    const gone = [...this.slots.keys()].filter((id) => !stored.has(id));
    for (const id of gone) {
      this.slots.delete(id);
      this.configs.delete(id);
    }
    for (const row of rows) {
      const slot = this.slots.get(row.id) ?? new Slot(row);
      this.slots.set(row.id, slot);
      slot.listed(row);
      // A mission in use does not wait for the background.
      if (slot.entry && slot.stale) this.update(slot).catch((problem: Problem) => this.events.storeFailed(problem));
    }
    return gone;
  }

  /** Resolves when the mission as last listed is served, found unreadable, or found gone. It then stays in memory. */
  async want(id: string): Promise<void> {
    const slot = this.slots.get(id);
    if (!slot) return;
    slot.wanted = true;
    await this.update(slot);
  }

  async whileWriting<Result>(document: MissionDocument, work: () => Promise<Result>): Promise<Result> {
    this.writing.add(document);
    return work().finally(() => this.writing.delete(document));
  }

  /** Starts the work in the background, if there is any and it is not under way. */
  settle(): void {
    if (this.settling) return;
    this.settling = true;
    void this.settleAll().finally(() => (this.settling = false));
  }

  close(): void {
    this.closed = true;
  }

  /** Smallest first, so that the most missions are ready the soonest. */
  private async settleAll(): Promise<void> {
    const pending = [...this.slots.values()].filter((slot) => !slot.settled).sort((a, b) => a.row.bytes - b.row.bytes);
    for (const slot of pending) {
      if (this.closed) return;
      try {
        await this.settleOne(slot);
      } catch (error) {
        if (this.closed || isFault(error)) continue;
        slot.settled = false;
        this.parts.log.warn({ mission: slot.row.id, cause: (error as Error).message }, 'loading will be tried again');
        return sleep(RETRY_MS, undefined, { ref: false });
      }
    }
    if (!this.announced) this.parts.log.info({ missions: this.slots.size }, 'every stored mission has been checked');
    this.announced = true;
  }

  private async settleOne(slot: Slot): Promise<void> {
    await this.update(slot);
    slot.settled = !slot.stale;
    if (slot.outdated) await this.load(slot, true);
    if (slot.entry && this.configs.hasRoom(slot.entry.row)) await this.configOf(slot.entry.row);
  }

  private async update(slot: Slot): Promise<void> {
    while (this.slots.get(slot.row.id) === slot && (slot.stale || (slot.wanted && !slot.entry && !slot.fault)))
      await this.load(slot);
  }

  private load(slot: Slot, resurvey = false): Promise<void> {
    return (slot.loading ??= this.read(slot, resurvey).finally(() => (slot.loading = undefined)));
  }

  private async read(slot: Slot, resurvey: boolean): Promise<void> {
    const from = slot.row;
    const written = (revision: string): MissionDocument | undefined =>
      [...this.writing].find((document) => document.revision === revision);
    const known = (revision: string): Entry['resolved'] | undefined =>
      slot.entry?.row.revision === revision && !slot.outdated ? slot.entry.resolved : written(revision)?.resolved;
    try {
      const entry = await this.loader.load(from.id, known, resurvey);
      const config = written(entry.row.revision)?.config;
      if (config) this.configs.set(entry.row, config);
      slot.loaded(from, entry, slot.wanted || !!slot.entry || entry.row.status === 'training' || this.hasRoom(entry));
    } catch (error) {
      if (this.closed) throw new Problem('shutting-down', 'The service is shutting down.');
      // The next listing will say that it has gone.
      if (error instanceof Problem && error.code === 'mission-not-found') return slot.failed(from, error);
      if (!isFault(error)) throw error;
      // The earlier survey serves if the roads cannot be read again.
      if (resurvey) this.parts.log.warn({ mission: from.id }, error.message);
      else slot.failed(from, this.report(from.id, error));
    }
    this.events.loaded();
  }

  private hasRoom({ size }: Entry): boolean {
    return [...this.slots.values()].reduce((sum, { entry }) => sum + (entry?.size ?? 0), size) <= KEPT_SIZE;
  }

  private report(mission: string, fault: Problem): Problem {
    this.parts.log.error({ mission, cause: fault.message }, 'a stored mission cannot be read');
    return fault;
  }
}

function isFault(error: unknown): error is Problem {
  return error instanceof Problem && error.code === 'mission-unreadable';
}
