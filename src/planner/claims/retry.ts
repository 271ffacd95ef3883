import { goalOf } from '../goals.js';
import { isAwaited, lossCost, stakeOf } from '../situation.js';
import { RETRY } from '../tuning.js';
import type { Claim } from './claim.js';

/** A track that has stopped answering may be lost for good, however small its covariance says that its error is. */
export const retry: Claim = {
  name: 'retry',
  ask(situation) {
    const { mission, tracks } = situation;
    const bid = (row: number): number => {
      if (!situation.beam.coverage.missing[row]) return 0;
      if (goalOf(mission, tracks, row) !== undefined || isAwaited(situation, row)) return 0;
      return (
        stakeOf(situation, row) *
        lossCost(situation, row) *
        Math.min(tracks.waited[row] / RETRY.seconds, 1) ** RETRY.power
      );
    };
    return { bid };
  },
};
