import { isAwaited, lossCost, stakeOf } from '../situation.js';
import type { Claim } from './claim.js';

/** Until its track is confirmed, a target counts as not found. */
export const confirm: Claim = {
  name: 'confirm',
  ask(situation) {
    const { tracks, forecast, grid, beam } = situation;
    // With no search, new tracks are handed over unless they say otherwise, and nothing would outbid the slightest chance.
    const isUnfound = (row: number): boolean =>
      grid !== undefined || (tracks.evidence[row].existence.saidTentative === true && !beam.coverage.missing[row]);
    const rows = forecast.tentative.filter((row) => isUnfound(row) && !isAwaited(situation, row));
    const bid = (row: number): number => stakeOf(situation, row) * lossCost(situation, row);
    return rows.length > 0 ? { rows, bid } : undefined;
  },
};
