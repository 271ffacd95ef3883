import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { isTentative } from '../beliefs/existence.js';
import { goalOf } from '../goals.js';
import { isAwaited, lossCost, mayAnswer, stakeOf, type Situation } from '../situation.js';
import { CONFIRM } from '../tuning.js';
import type { Claim } from './claim.js';

/** Until its track is confirmed, a target counts as not found. */
export const confirm: Claim = {
  name: 'confirm',
  ask(situation) {
    const { mission, tracks } = situation;
    // With neither search nor a goal, a new track's own error brings it a look.
    const isWaiting = (row: number): boolean =>
      isTentative(tracks.evidence[row].existence) && (!!mission.search || goalOf(mission, tracks, row) !== undefined);
    if (!tracks.evidence.some((_, row) => isWaiting(row))) return undefined;
    const bid = (row: number): number => {
      if (!isWaiting(row) || isAwaited(situation, row) || !(mission.search ?? mayAnswer(situation, row))) return 0;
      const ready = readiness(situation, row);
      return ready < CONFIRM.leastReadiness ? 0 : stakeOf(situation, row) * ready * lossCost(situation, row);
    };
    return { bid };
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
