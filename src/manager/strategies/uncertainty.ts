import { logDet } from '../../math/sym4.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import type { Choice, StrategyContext, Strategy } from '../strategy.js';

/** Leads with the largest ln|P| (5.1). Equals go in the order of the queue. */
export class UncertaintyStrategy implements Strategy {
  choose(context: StrategyContext): Choice {
    const { tracks, expected } = context;
    let lead = 0;
    let largest = -Infinity;
    for (const { id } of context.plan()) {
      const row = tracks.rowOf(id)!;
      if (!context.mayLook(row)) continue;
      const uncertainty = logDet(expected, row * TRACK_SIZE + COVARIANCE);
      if (uncertainty > largest) {
        largest = uncertainty;
        lead = row;
      }
    }
    return { lead };
  }
}
