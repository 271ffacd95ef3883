import type { Problem } from '../wire/problem.js';
import type { Entry } from './loader.js';
import type { Summary } from './sql-store.js';

/** How far this replica has come with one stored mission. */
export class Slot {
  /** What is served. After a change it is the earlier mission, until the new one has been read. */
  entry?: Entry;
  /** Why it cannot be read. It stays in the store, untouched. */
  fault?: Problem;
  /** A request has waited for it, so it is kept in memory whatever its size. */
  wanted = false;
  /** Nothing is left to do for it in the background. */
  settled = false;
  /** Its roads were surveyed by an earlier release. */
  outdated = false;
  loading?: Promise<void>;
  /** The row as it was when the mission was last read, or found unreadable. */
  private read?: Summary;

  constructor(public row: Summary) {}

  /** Whether the store has a config or a bank that has not been read. */
  get stale(): boolean {
    const { row, read } = this;
    if (read?.revision !== row.revision) return true;
    const ready = row.status === 'ready' || read.status === 'ready';
    return (ready || this.fault !== undefined) && read.version !== row.version;
  }

  listed(row: Summary): void {
    this.row = row;
    if (this.stale) this.settled = false;
    else if (this.entry) this.entry.row = row;
  }

  /** `from` is the row as listed when reading began. The entry's may be later, but a listing since then may be too. */
  loaded(from: Summary, entry: Entry, keep: boolean): void {
    this.read = entry.row;
    this.entry = keep ? entry : undefined;
    this.fault = undefined;
    this.outdated = entry.outdated;
    this.listed(this.row === from ? entry.row : this.row);
  }

  failed(from: Summary, fault: Problem): void {
    this.read = from;
    this.entry = undefined;
    this.fault = fault;
    this.outdated = false;
  }
}
