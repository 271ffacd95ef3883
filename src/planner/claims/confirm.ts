import type { Existence } from '../beliefs/existence.js';
import { isAwaited, lossCost, stakeOf } from '../situation.js';
import { EXISTENCE } from '../tuning.js';
import type { Claim } from './claim.js';

/** Until its track is confirmed, a target counts as not found. */
export const confirm: Claim = {
  name: 'confirm',
  ask(situation) {
    const { tracks, forecast, grid, beam } = situation;
    // With no search, a new track is taken as handed over unless it says otherwise or is likelier false than real.
    const isInDoubt = ({ saidTentative, chance }: Existence): boolean => saidTentative ?? chance < EXISTENCE.confirmed;
    // There, nothing would outbid the slightest chance, so a missing one is left.
    const isUnfound = (row: number): boolean =>
      grid !== undefined || (isInDoubt(tracks.evidence[row].existence) && !beam.coverage.missing[row]);
    const rows = forecast.tentative.filter((row) => isUnfound(row) && !isAwaited(situation, row));
    const bid = (row: number): number => stakeOf(situation, row) * lossCost(situation, row);
    return rows.length > 0 ? { rows, bid } : undefined;
  },
};
