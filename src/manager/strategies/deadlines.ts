import type { StrategyContext } from '../strategy.js';

/** Keeps a bound on how long each target waits, while leaving as much choice as it can. */
export class Deadlines {
  /** Whether the bounds could be kept at the last `update`. */
  feasible = true;
  /** Seconds until each row's deadline, and the most that the next dwell's target may have left. */
  private left = new Float64Array(0);
  private mostLeft = Infinity;
  private sorted = new Float64Array(0);

  /** Whether the next dwell may go to this row. */
  allows(row: number): boolean {
    return this.left[row] <= this.mostLeft;
  }

  /**
   * If the k targets with the nearest deadlines have no dwell's time to spare between them, the next dwell must go to
   * one of those; if they are already short of time, to the nearest. `bound` is for tracks that have none of their own.
   */
  update(context: StrategyContext, bound = Infinity): void {
    const { radar, dwell } = context.mission;
    this.measure(context, bound);
    const { sorted } = this;
    sorted.set(this.left);
    sorted.sort();

    let most: number | undefined;
    this.feasible = true;
    for (let ahead = 0; ahead < sorted.length; ahead++) {
      // Ticks left over if those with nearer deadlines each get the shortest dwell first.
      const spare = Math.floor(sorted[ahead] / radar.tickSeconds + 1e-3) - ahead * dwell.minTicks - 1;
      if (spare < dwell.minTicks) most ??= sorted[ahead];
      if (spare < 0) this.feasible = false;
    }
    this.mostLeft = this.feasible ? (most ?? Infinity) : sorted[0];
  }

  private measure({ mission, tracks, misses }: StrategyContext, bound: number): void {
    const { count } = tracks;
    if (this.left.length !== count) [this.left, this.sorted] = [new Float64Array(count), new Float64Array(count)];
    let load = 0;
    for (let row = 0; row < count; row++) {
      const settings = tracks.scheduling?.[row];
      const own = settings?.priority === 0 ? Infinity : (settings?.maxRevisitSeconds ?? bound);
      this.left[row] = own - tracks.waited[row];
      load += (mission.dwell.minTicks * mission.radar.tickSeconds) / own;
    }
    // When there is not time for all, the tracks that have stopped answering give up their bound first.
    if (load > 1 + 1e-9) for (let row = 0; row < count; row++) if (misses.isBackedOff(row)) this.left[row] = Infinity;
  }
}
