import { isAwaited, lossCost, stakeOf } from '../situation.js';
import type { Claim } from './claim.js';

/** Until its track is confirmed, a target counts as not found. */
export const confirm: Claim = {
  name: 'confirm',
  ask(situation) {
    const { forecast, grid, beam } = situation;
    // With no search to outbid it, even the slightest chance would take the beam.
    const rows = forecast.tentative.filter(
      (row) => !isAwaited(situation, row) && (grid ?? !beam.coverage.missing[row]),
    );
    const bid = (row: number): number => stakeOf(situation, row) * lossCost(situation, row);
    return rows.length > 0 ? { rows, bid } : undefined;
  },
};
