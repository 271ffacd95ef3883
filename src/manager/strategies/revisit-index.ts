import { copy, SYM4_SIZE } from '../../math/sym4.js';
import { emptyCostate, lookValue } from '../../model/costate.js';
import { Look } from '../../model/measurement.js';
import type { Mission } from '../../model/mission.js';
import { motionOver, predictCovariance } from '../../model/motion.js';
import { trackMotion } from '../../model/track-motion.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import type { TrackTable } from '../track-table.js';

/** How far ahead a look's effect on position is counted, which is what makes velocity errors matter. */
const HORIZON_TICKS = 100;

/** Silence this many times as long as a detection should take is still put down to chance. */
const PATIENCE = 2;

const look = new Look();
const predicted = new Float64Array(SYM4_SIZE);
const costate = emptyCostate();

/**
 * Writes each track's index: its weight times the rate, in m² a look, at which looking at it on the next tick lowers
 * its mean position variance over the horizon. The best division of looks makes these equal across tracks, so always
 * taking the largest steers towards it.
 */
export function revisitIndices(mission: Mission, tracks: TrackTable, weights: Float64Array, out: Float64Array): void {
  const { radar } = mission;
  const motion = motionOver(mission);
  // Λ = the mean over the horizon of F(t)ᵀ diag(1, 0, 1, 0) F(t)
  const horizon = HORIZON_TICKS * radar.tickSeconds;
  costate[0] = costate[7] = 1;
  costate[1] = costate[8] = horizon / 2;
  costate[4] = costate[9] = (horizon * horizon) / 3;
  look.setShare(radar, radar.detectionProbability);

  for (let row = 0; row < tracks.count; row++) {
    copy(tracks.data, row * TRACK_SIZE + COVARIANCE, predicted, 0);
    const own = tracks.scheduling?.[row];
    predictCovariance(predicted, 0, own ? trackMotion(mission, own) : motion);
    look.aim(tracks.data, row * TRACK_SIZE, tracks.platform, radar.tickSeconds);
    // A target that has stopped answering gives way by degrees, even before it is rested.
    const doubt = 1 + Math.max(tracks.misses[row] - PATIENCE / radar.detectionProbability, 0);
    out[row] = (weights[row] * lookValue(costate, 0, predicted, 0, look)) / (doubt * doubt);
  }
}
