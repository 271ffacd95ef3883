import type { Steps } from '../../math/steps.js';
import type { Choice, Situation, Strategy } from '../strategy.js';

/** Shares every tick among all targets by their `share`, and plans again when the policy stops the dwell. */
export class AllocationStrategy implements Strategy {
  *choose(situation: Situation): Steps<Choice> {
    const { tracks } = situation;
    const queue = yield* situation.plan();
    const shares = new Float64Array(tracks.count);
    for (const { id, share } of queue) shares[tracks.rowOf(id)!] = share;
    return { lead: tracks.rowOf(queue[0].id)!, shares };
  }
}
