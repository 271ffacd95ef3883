import { copy, SYM4_SIZE } from '../math/sym4.js';
import type { Dwell } from '../micro/dwell.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import { copyTrack, COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet } from '../model/track.js';

/** The `lead` of a table with no dwell under way. */
export const NO_LEAD = -1;

/** The tracks a stream knows, in columns, so that a tick allocates nothing per track. */
export class TrackTable implements TrackSet, Dwell {
  readonly ids: TrackId[] = [];
  readonly platform = new Float64Array(PLATFORM_SIZE);
  lead = NO_LEAD;
  data: Float64Array = new Float64Array(0);
  priors: Float64Array = new Float64Array(0);
  shares: Float64Array = new Float64Array(0);
  /** Looks since the track's last update. A shared tick counts for its share. */
  silentLooks: Float64Array = new Float64Array(0);
  /** Seconds since the beam was last on the track, or since it joined. */
  waited: Float64Array = new Float64Array(0);
  /** Changes whenever a track joins or leaves, and with it the rows. */
  membership = 0;
  private readonly rows = new Map<TrackId, number>();

  get count(): number {
    return this.ids.length;
  }

  rowOf(id: TrackId): number | undefined {
    // Most updates are of the lead, and the map is seldom in the processor's cache.
    return this.lead !== NO_LEAD && this.ids[this.lead] === id ? this.lead : this.rows.get(id);
  }

  clear(): void {
    this.ids.length = 0;
    this.rows.clear();
    this.lead = NO_LEAD;
    this.membership++;
  }

  /** Takes the tracker's latest estimates, adding the tracks that are new. */
  update(tracks: TrackSet): void {
    if (tracks.ids.length > this.shares.length) this.reserve(tracks.ids.length);
    for (let from = 0; from < tracks.ids.length; from++) {
      const known = this.rowOf(tracks.ids[from]);
      const row = known ?? this.append(tracks.ids[from]);
      copyTrack(tracks.data, from, this.data, row);
      if (known === undefined) copy(this.data, row * TRACK_SIZE + COVARIANCE, this.priors, row * SYM4_SIZE);
      this.silentLooks[row] = 0;
    }
  }

  /** Moves the last row into the gap. */
  remove(row: number): void {
    const last = this.count - 1;
    this.rows.delete(this.ids[row]);
    if (this.lead === row) this.lead = NO_LEAD;
    if (row !== last) {
      this.ids[row] = this.ids[last];
      this.rows.set(this.ids[row], row);
      copyTrack(this.data, last, this.data, row);
      copy(this.priors, last * SYM4_SIZE, this.priors, row * SYM4_SIZE);
      for (const column of [this.shares, this.silentLooks, this.waited]) column[row] = column[last];
      if (this.lead === last) this.lead = row;
    }
    this.ids.pop();
    this.membership++;
  }

  /** Scales the shares to sum to 1. */
  normalizeShares(): void {
    let total = 0;
    for (let row = 0; row < this.count; row++) total += this.shares[row];
    if (total > 0) for (let row = 0; row < this.count; row++) this.shares[row] /= total;
  }

  /** The positive shares by id. */
  allocation(): Record<string, number> {
    // No prototype, so that `__proto__` is a key like any other. The ids 1 and "1" share a key.
    const shares = Object.create(null) as Record<string, number>;
    this.ids.forEach((id, row) => {
      if (this.shares[row] > 0) shares[id] = (shares[id] ?? 0) + this.shares[row];
    });
    return shares;
  }

  private append(id: TrackId): number {
    const row = this.count;
    if (row === this.shares.length) this.reserve(Math.max(8, 2 * row));
    this.ids.push(id);
    this.rows.set(id, row);
    this.shares[row] = this.waited[row] = 0;
    this.membership++;
    return row;
  }

  /** The columns lie in one block, so that a tick touches few pages of memory. */
  private reserve(capacity: number): void {
    const block = new Float64Array(capacity * (3 + TRACK_SIZE + SYM4_SIZE));
    let used = 0;
    const moved = (column: Float64Array, width: number): Float64Array => {
      block.set(column, used);
      return block.subarray(used, (used += capacity * width));
    };
    this.data = moved(this.data, TRACK_SIZE);
    this.shares = moved(this.shares, 1);
    this.silentLooks = moved(this.silentLooks, 1);
    this.waited = moved(this.waited, 1);
    this.priors = moved(this.priors, SYM4_SIZE);
  }
}
