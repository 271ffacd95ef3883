import type { Choice, StrategyContext, Strategy } from '../strategy.js';

/** Protocol 1: dwell on each queued target in turn, each for at most its time ratio of the first dwell. */
export class QueueStrategy implements Strategy {
  private position = 0;
  private firstDwellTicks = 0;

  choose(context: StrategyContext): Choice {
    const { queue = [], tracks } = context;
    if (this.position === 0) this.firstDwellTicks = context.dwellTicks;
    while (++this.position < queue.length) {
      const { id, timeRatio } = queue[this.position];
      const lead = tracks.rowOf(id);
      // (3.56). The manager holds every dwell to minTicks.
      if (lead !== undefined) return { lead, cap: Math.ceil(timeRatio * this.firstDwellTicks) };
    }
    this.position = 0;
    const [first] = context.plan();
    return { lead: tracks.rowOf(first.id)! };
  }
}
