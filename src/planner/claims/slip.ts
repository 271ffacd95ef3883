import { TRACK_SIZE } from '../../model/track.js';
import { halfBeam, seemsHidden } from '../coverage.js';
import { goalOf } from '../goals.js';
import { isAwaited, stakeOf, strayChance, type Situation } from '../situation.js';
import { slipChance, slipCost } from '../slip.js';
import { PENCIL } from '../tuning.js';
import type { Claim } from './claim.js';

/** A target may turn out of the beam while its track goes straight on. A track with a goal falls due for that instead. */
export const slip: Claim = {
  name: 'slip',
  ask(situation) {
    const { mission, tracks, radar, beam } = situation;
    if (radar.beamWidthDeg === undefined) return undefined;
    const [isAtRisk, slipOf] = [unfoundCost(situation) > 0, slipChances(situation)];
    const rows: number[] = [];
    for (let row = 0, { count } = tracks; row < count; row++) if (isAtRisk || slipOf(row) > 0) rows.push(row);
    const bid = (row: number): number =>
      goalOf(mission, tracks, row) !== undefined || beam.coverage.missing[row] || isAwaited(situation, row)
        ? 0
        : stakeOf(situation, row) * slipWorth(situation, row);
    return rows.length > 0 ? { bid, rows } : undefined;
  },
};

function slipChances({ tracks: { unseen }, forecast: { turn }, radar, beam }: Situation): (row: number) => number {
  const [{ azimuthSigma, range }, half] = [beam.coverage, halfBeam(radar)];
  return (row) => slipChance(azimuthSigma[row], half, range[row], turn[row], unseen[row]);
}

function unfoundCost({ mission: { search }, tilt }: Situation): number {
  return tilt && search ? PENCIL.unfoundSeconds * search.missDistance ** 2 : 0;
}

/** What a detection would save, in m² s, of the error that a slip may cost. */
export function slipWorth(situation: Situation, row: number): number {
  const { tracks, forecast, radar, beam } = situation;
  if (radar.beamWidthDeg === undefined || seemsHidden(beam.coverage, row)) return 0;
  const [slipped, unfound] = [slipChances(situation)(row), unfoundCost(situation)];
  const beamWidth = 2 * halfBeam(radar) * beam.coverage.range[row];
  // Under a pencil beam, a target that has just been missed is lost unless a look finds it.
  const lost = unfound && Math.min(slipped + strayChance(situation, row) + tracks.evidence[row].misses, 1);
  return slipped * slipCost(beamWidth, forecast.data, row * TRACK_SIZE) + lost * unfound;
}
