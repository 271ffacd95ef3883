import { LIMITS } from '../wire/limits.js';
import { arrivalOf, LATE, type TrackRecord } from './record.js';

export interface PictureOptions {
  maxAge: number;
  includeSimulated?: boolean;
}

export const SIMULATED = 'left out as simulated; --include-simulated keeps them';

/** What a stream has yet to be told. */
export interface Changes {
  tracks: TrackRecord[];
  dropped: string[];
}

/** The latest record of each living track. A track lives until it is ended, or has no record for `maxAge` seconds. */
export class Picture {
  /** How many it has been given. */
  records = 0;
  private readonly latest = new Map<string, TrackRecord>();
  private readonly changed = new Set<string>();
  /** The ids that the last reader knows, and those of them that have gone since. */
  private told = new Set<string>();
  private readonly gone = new Set<string>();
  private newest = -Infinity;

  constructor(
    private readonly options: PictureOptions,
    /** Called for each record that is late or of no use. */
    private readonly onTrouble: (cause: string) => void,
  ) {}

  get size(): number {
    return this.latest.size;
  }

  get(id: string): TrackRecord | undefined {
    return this.latest.get(id);
  }

  add(record: TrackRecord): void {
    this.records++;
    if (record.simulated && !this.options.includeSimulated) return this.onTrouble(SIMULATED);
    // The end of a track may come after the start of the next with its number, and a feed may send a start twice.
    const last = this.latest.get(record.id);
    if (record.ended) return last?.begun && record.time < last.time ? undefined : this.remove(record.id);
    if (record.begun && last && record.time > last.time) this.remove(record.id);
    if (arrivalOf(record) < this.newest - LATE) this.onTrouble(`over ${LATE} s late; is the input sorted by time?`);
    this.newest = Math.max(this.newest, arrivalOf(record));
    const known = this.latest.get(record.id);
    if (known && record.time < known.time) return;
    if (!record.position || !record.velocity) return this.onTrouble('left out, for want of a position or a velocity');
    if (!known && this.size >= LIMITS.tracks)
      return this.onTrouble(`left out, past the limit of ${LIMITS.tracks} tracks`);
    this.latest.set(record.id, record);
    this.changed.add(record.id);
  }

  /** Forgets the tracks that are too old at `now`. */
  expire(now: number): void {
    for (const record of this.latest.values())
      if (now - arrivalOf(record) > this.options.maxAge) this.remove(record.id);
  }

  /** Forgets the records that are later than `time`, for a clock that went back. */
  rewind(to: number): void {
    for (const { id, time } of this.latest.values()) if (time > to) this.remove(id);
    this.newest = -Infinity;
  }

  /** Every track. `changes` counts from here. */
  all(): TrackRecord[] {
    this.told = new Set(this.latest.keys());
    this.changed.clear();
    this.gone.clear();
    return [...this.latest.values()];
  }

  /** A track that takes the number of one just dropped waits for the next call, so that it starts afresh. */
  changes(): Changes {
    const dropped = [...this.gone];
    const ids = [...this.changed].filter((id) => !this.gone.has(id));
    this.gone.clear();
    for (const id of ids) {
      this.changed.delete(id);
      this.told.add(id);
    }
    return { tracks: ids.map((id) => this.latest.get(id)!), dropped };
  }

  private remove(id: string): void {
    this.latest.delete(id);
    this.changed.delete(id);
    if (this.told.delete(id)) this.gone.add(id);
  }
}
