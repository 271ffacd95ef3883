import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { isTentative } from '../beliefs/existence.js';
import { isAwaited, lossCost, stakeOf, type Situation } from '../situation.js';
import { CONFIRM } from '../tuning.js';
import type { Claim } from './claim.js';

/** Until its track is confirmed, a target counts as not found. */
export const confirm: Claim = {
  name: 'confirm',
  ask(situation) {
    const { tracks, grid, beam } = situation;
    const rows = situation.forecast.tentative;
    if (rows.length === 0) return undefined;
    const bid = (row: number): number => {
      if (!isTentative(tracks.evidence[row].existence) || isAwaited(situation, row)) return 0;
      // With no search to outbid it, even the slightest chance would take the beam.
      if (!grid && beam.coverage.missing[row]) return 0;
      const ready = readiness(situation, row);
      return ready < CONFIRM.leastReadiness ? 0 : stakeOf(situation, row) * ready * lossCost(situation, row);
    };
    return { bid, rows };
  },
};

/**
 * A look straight after the last detection measures no velocity, so the track is confirmed only to be lost. It is time
 * for one when the velocity's error has made half of the position's variance.
 */
function readiness({ tracks, forecast: { data }, radar }: Situation, row: number): number {
  const P = row * TRACK_SIZE + COVARIANCE;
  const seconds = tracks.unseen[row] + radar.tickSeconds;
  const fromVelocity = (seconds ** 2 * (data[P + 4] + data[P + 9])) / (data[P] + data[P + 7]);
  return Math.min(Math.max(2 * fromVelocity, (seconds / CONFIRM.longestSeconds) ** 2), 1) ** 2;
}
