import { checkConfig } from './document.js';
import { missionUnreadable } from './preconditions.js';
import type { Summary } from './sql-store.js';
import type { Store } from './store.js';

/** Configs are held up to this total before compression, and small ones beyond it. */
const HELD_BYTES = 64 * 2 ** 20;
const SMALL_BYTES = 16 * 1024;

type Row = Pick<Summary, 'id' | 'revision' | 'bytes'>;

interface Known extends Row {
  /** Alive while it is held or any reply is using it, so that many readers of one map share one copy. */
  shared: WeakRef<Uint8Array>;
  held?: Uint8Array;
}

/** Packed configs, which only a mission's own routes need. A full store's would not fit in memory. */
export class Configs {
  private readonly known = new Map<string, Known>();
  private readonly fetching = new Map<string, Promise<Uint8Array | undefined>>();

  constructor(private readonly store: Store) {}

  /** Undefined if that revision is no longer stored. */
  async get(row: Row): Promise<Uint8Array | undefined> {
    const known = this.known.get(row.id);
    const config = known?.revision === row.revision ? known.shared.deref() : undefined;
    if (config) return config;
    const key = `${row.id}/${row.revision}`;
    const fetching = this.fetching.get(key) ?? this.fetch(row).finally(() => this.fetching.delete(key));
    this.fetching.set(key, fetching);
    return fetching;
  }

  set({ id, revision, bytes }: Row, config: Uint8Array): void {
    const held = this.hasRoom({ id, revision, bytes }) ? config : undefined;
    this.known.set(id, { id, revision, bytes, held, shared: new WeakRef(config) });
  }

  delete(id: string): void {
    this.known.delete(id);
  }

  hasRoom({ id, bytes }: Row): boolean {
    if (bytes <= SMALL_BYTES) return true;
    const others = [...this.known.values()].filter((other) => other.held && other.id !== id);
    return others.reduce((sum, other) => sum + other.bytes, bytes) <= HELD_BYTES;
  }

  private async fetch(row: Row): Promise<Uint8Array | undefined> {
    const config = await this.store.call('readConfig', row.id, row.revision);
    if (!config) return undefined;
    await checkConfig(config, row.bytes).catch((error: unknown) => {
      throw missionUnreadable(row.id, error);
    });
    this.set(row, config);
    return config;
  }
}
