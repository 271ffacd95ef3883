import type { Choice, StrategyContext, Strategy } from '../strategy.js';

/** Protocol 1: dwell on each queued target in turn, each for at most its time ratio of the first dwell. */
export class QueueStrategy implements Strategy {
  private position = 0;
  /** Where the cycle began: at the first track that could be looked at. */
  private first = 0;
  private firstDwellTicks = 0;

  choose(context: StrategyContext): Choice {
    const { queue = [], tracks } = context;
    if (this.position === this.first) this.firstDwellTicks = context.dwellTicks;
    while (++this.position < queue.length) {
      const { id, timeRatio } = queue[this.position];
      const lead = tracks.rowOf(id);
      if (lead === undefined || !context.mayLook(lead)) continue;
      // (3.56). The manager holds every dwell to minTicks.
      return { lead, cap: Math.ceil((timeRatio / queue[this.first].timeRatio) * this.firstDwellTicks) };
    }
    const planned = context.plan();
    this.position = this.first = planned.findIndex(({ id }) => context.mayLook(tracks.rowOf(id)!));
    return { lead: tracks.rowOf(planned[this.first].id)! };
  }
}
