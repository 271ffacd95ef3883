import type { Mission } from '../../model/mission.js';
import type { TrackTable } from '../track-table.js';

/** Keeps a bound on how long any target waits, while leaving as much choice as it can. */
export class Deadlines {
  /** Whether the bound could be kept at the last call of `leastWait`. */
  feasible = true;
  private sorted = new Float64Array(0);

  /**
   * The next dwell must go to a target that has waited at least this long. If the k longest-waiting targets have no
   * dwell's time to spare between them, it must be one of those; if they are already short of time, the longest.
   */
  leastWait({ radar, dwell }: Mission, tracks: TrackTable, bound: number): number {
    const { count } = tracks;
    if (this.sorted.length !== count) this.sorted = new Float64Array(count);
    const { sorted } = this;
    sorted.set(tracks.waited.subarray(0, count));
    sorted.sort();

    let least: number | undefined;
    this.feasible = true;
    for (let ahead = 0; ahead < count; ahead++) {
      const waited = sorted[count - 1 - ahead];
      // Ticks left over if those that have waited longer each get the shortest dwell first.
      const spare = Math.floor((bound - waited) / radar.tickSeconds + 1e-3) - ahead * dwell.minTicks - 1;
      if (spare < dwell.minTicks) least ??= waited;
      if (spare < 0) this.feasible = false;
    }
    return this.feasible ? (least ?? 0) : sorted[count - 1];
  }
}
