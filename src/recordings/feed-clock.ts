/** The best offset is remembered for one to two spans of this many seconds. */
const SPAN = 10;
/** An estimate that falls back by more seconds than this is a new clock, and not jitter. */
const JITTER = 1;

/**
 * A live feed's own time, which need not be this machine's. Records come late by varying amounts, so the clock runs
 * with the machine's and is set by the record that came soonest of late. `wall` is any steady count of seconds.
 */
export class FeedClock {
  private offsets = { last: -Infinity, current: -Infinity };
  private spanEnd = -Infinity;
  private told = -Infinity;

  hear(time: number, wall: number): void {
    if (wall >= this.spanEnd) {
      this.offsets = { last: wall < this.spanEnd + SPAN ? this.offsets.current : -Infinity, current: -Infinity };
      this.spanEnd = wall + SPAN;
    }
    this.offsets.current = Math.max(this.offsets.current, time - wall);
  }

  /** Forgets what it has heard, for a feed whose time went back. */
  reset(): void {
    this.spanEnd = -Infinity;
  }

  /** The time never goes back unless `restart` says so. Undefined until a record has been heard. */
  read(wall: number): { time: number; restart: boolean } | undefined {
    const estimate = wall + Math.max(this.offsets.last, this.offsets.current);
    if (estimate === -Infinity) return undefined;
    const restart = this.told === -Infinity || estimate < this.told - JITTER;
    this.told = restart ? estimate : Math.max(estimate, this.told);
    return { time: Math.ceil(this.told * 1e3) / 1e3, restart };
  }
}
