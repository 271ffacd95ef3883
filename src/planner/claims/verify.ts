import { answerChance, isAwaited, lossCost } from '../situation.js';
import { VERIFY } from '../tuning.js';
import type { Claim } from './claim.js';

/**
 * A confirmed track whose target has gone misleads as much as a target with no track. A tracker that confirms by hits
 * deletes by misses, so a few more looks settle the matter either way.
 */
export const verify: Claim = {
  name: 'verify',
  ask(situation) {
    const { tracks, beam, threats } = situation;
    const isUnsettled = (row: number): boolean => {
      const { misses } = tracks.evidence[row];
      return misses > 0.5 && misses < VERIFY.misses && beam.coverage.pdFactor[row] > 0 && !isAwaited(situation, row);
    };
    const rows = situation.forecast.confirmed.filter(isUnsettled);
    const bid = (row: number): number =>
      threats[row] * (1 - answerChance(situation, row)) * VERIFY.part * lossCost(situation, row);
    return rows.length > 0 ? { rows, bid } : undefined;
  },
};
