import { isTentative } from '../beliefs/existence.js';
import { isAwaited, lossCost, mayAnswer, stakeOf } from '../situation.js';
import { TIMEOUT } from '../tuning.js';
import type { Claim } from './claim.js';

/** The tracker has been seen to delete tracks that go too long with no detection. */
export const timeout: Claim = {
  name: 'timeout',
  ask(situation) {
    const { tracks, timeouts: { confirmed, tentative = confirmed } = {} } = situation;
    if (tentative === undefined) return undefined;
    const bid = (row: number): number => {
      const limit = (isTentative(tracks.evidence[row].existence) ? tentative : confirmed) ?? Infinity;
      const spent = (tracks.unseen[row] / limit - TIMEOUT.margin) / (1 - TIMEOUT.margin);
      if (spent <= 0 || isAwaited(situation, row) || !mayAnswer(situation, row)) return 0;
      return stakeOf(situation, row) * lossCost(situation, row) * Math.min(spent, 1);
    };
    return { bid };
  },
};
