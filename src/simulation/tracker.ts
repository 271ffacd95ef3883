import type { Random } from '../math/random.js';
import { SYM4_INDEX } from '../math/sym4.js';
import { Look, LOOK_ROW } from '../model/measurement.js';
import { motionOver, predictTrack, type Motion } from '../model/motion.js';
import { ALTITUDE } from '../model/platform.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Target, World } from './truth.js';

/** Slant range, azimuth and range rate (2.7). */
export function measure(state: Float64Array, platform: Float64Array): number[] {
  const dx = state[0] - platform[0];
  const dy = state[2] - platform[2];
  const range = Math.max(Math.hypot(dx, dy, platform[ALTITUDE]), 1e-3);
  return [range, Math.atan2(dy, dx), (dx * (state[1] - platform[1]) + dy * (state[3] - platform[3])) / range];
}

function wrapAngle(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/**
 * The radar and an extended Kalman filter. As a `covariance` tracker its estimates are the true states, and only the
 * covariances are filtered, which takes the measurement noise out of a comparison.
 */
export class Tracker {
  private readonly look = new Look();
  private readonly motion: Motion;

  constructor(private readonly world: World) {
    this.motion = motionOver(world.mission);
  }

  /** A new track, as a search radar would hand it over. */
  initiate(target: Target): Float64Array {
    const { position, velocity } = this.world.initialError;
    const track = new Float64Array(TRACK_SIZE);
    track.set(this.world.tracker === 'ekf' ? target.estimate : target.state);
    track[COVARIANCE] = track[COVARIANCE + 7] = position * position;
    track[COVARIANCE + 4] = track[COVARIANCE + 9] = velocity * velocity;
    return track;
  }

  predict(track: Float64Array, target: Target): void {
    predictTrack(track, 0, this.motion);
    if (this.world.tracker === 'covariance') track.set(target.state);
  }

  /** Spends a share of a tick on the target. Returns whether it was detected. */
  observe(track: Float64Array, target: Target, platform: Float64Array, share: number, draws: Random): boolean {
    const { look } = this;
    const { radar } = this.world.mission;
    if (draws.next() >= radar.detectionProbability) return false;
    look.aim(track, 0, platform, 0);
    look.setShare(radar, share);
    look.update(track, COVARIANCE);
    if (this.world.tracker === 'covariance') return true;

    // ŝ ← ŝ + K (z − h(ŝ)), with K = P⁺ Hᵀ R⁻¹
    const predicted = measure(track, platform);
    measure(target.state, platform).forEach((exact, k) => {
      const variance = look.rows[k * LOOK_ROW + 4];
      const difference = exact + Math.sqrt(variance) * draws.normal() - predicted[k];
      const innovation = k === 1 ? wrapAngle(difference) : difference;
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) {
          track[i] += (track[COVARIANCE + SYM4_INDEX[4 * i + j]] * look.rows[k * LOOK_ROW + j] * innovation) / variance;
        }
      }
    });
    return true;
  }
}
