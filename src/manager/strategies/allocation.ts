import type { Choice, StrategyContext, Strategy } from '../strategy.js';

/** Shares every tick among all targets by their `share`, and plans again when the policy stops the dwell. */
export class AllocationStrategy implements Strategy {
  choose(context: StrategyContext): Choice {
    const { tracks } = context;
    const queue = context.plan().filter(({ id }) => context.mayLook(tracks.rowOf(id)!));
    const shares = new Float64Array(tracks.count);
    for (const { id, share } of queue) shares[tracks.rowOf(id)!] = share;
    return { lead: tracks.rowOf(queue[0].id)!, shares };
  }
}
