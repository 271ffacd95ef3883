import { TRACK_SIZE } from '../../model/track.js';
import { halfBeam, seemsHidden } from '../coverage.js';
import { goalOf } from '../goals.js';
import { isAwaited, stakeOf, strayChance } from '../situation.js';
import { slipChance, slipCost } from '../slip.js';
import { PENCIL } from '../tuning.js';
import type { Claim } from './claim.js';

/** A target may turn out of the beam while its track goes straight on. A track with a goal falls due for that instead. */
export const slip: Claim = {
  name: 'slip',
  ask(situation) {
    const { mission, tracks, forecast, radar, tilt } = situation;
    if (radar.beamWidthDeg === undefined) return undefined;
    const { coverage } = situation.beam;
    const { azimuthSigma, range } = coverage;
    const half = halfBeam(radar);
    const unfoundCost = tilt && mission.search ? PENCIL.unfoundSeconds * mission.search.missDistance ** 2 : 0;
    const slipOf = (row: number): number =>
      slipChance(azimuthSigma[row], half, range[row], forecast.turn[row], tracks.unseen[row]);
    const rows: number[] = [];
    for (let row = 0; row < tracks.count; row++) if (unfoundCost > 0 || slipOf(row) > 0) rows.push(row);
    const bid = (row: number): number => {
      const slipped = slipOf(row);
      if (
        goalOf(mission, tracks, row) !== undefined ||
        seemsHidden(coverage, row) ||
        coverage.missing[row] ||
        isAwaited(situation, row)
      )
        return 0;
      // Under a pencil beam, a target that has just been missed is lost unless a look finds it.
      const unfound = unfoundCost && Math.min(slipped + strayChance(situation, row) + tracks.evidence[row].misses, 1);
      const cost = slipped * slipCost(2 * half * range[row], forecast.data, row * TRACK_SIZE) + unfound * unfoundCost;
      return stakeOf(situation, row) * cost;
    };
    return rows.length > 0 ? { bid, rows } : undefined;
  },
};
