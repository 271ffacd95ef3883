import { observe } from '../math/sym4.js';
import type { RadarSettings } from './mission.js';
import { ALTITUDE } from './platform.js';
import { NADIR, noiseScaleAt } from './sensor.js';

/** Each row of a look is four elements of H, then that measurement's variance. */
export const LOOK_ROW = 5;

/** The radar's view of one target: range, azimuth and range rate, linearised. Reused from target to target. */
export class Look {
  readonly rows = new Float64Array(3 * LOOK_ROW);
  /** Slant range to the target last aimed at. */
  range = NADIR;

  /** Sets H (B.10) for the target at `state[at]`, as it and the platform will stand `ahead` seconds from now. */
  aim(state: Float64Array, at: number, platform: Float64Array, ahead: number, height = 0): void {
    const dvx = state[at + 1] - platform[1];
    const dvy = state[at + 3] - platform[3];
    const dx = state[at] - platform[0] + ahead * dvx;
    const dy = state[at + 2] - platform[2] + ahead * dvy;
    const ground2 = dx * dx + dy * dy;
    const dz = height - platform[ALTITUDE];
    this.range = Math.max(Math.sqrt(ground2 + dz * dz), NADIR);
    const perRange = 1 / this.range;
    const perGround2 = ground2 > NADIR * NADIR ? 1 / ground2 : 0;
    const ux = dx * perRange;
    const uy = dy * perRange;
    const rate = ux * dvx + uy * dvy;

    const H = this.rows;
    H[1] = H[3] = H[LOOK_ROW + 1] = H[LOOK_ROW + 3] = 0;
    H[0] = ux;
    H[2] = uy;
    H[LOOK_ROW] = -dy * perGround2;
    H[LOOK_ROW + 2] = dx * perGround2;
    H[2 * LOOK_ROW] = (dvx - rate * ux) * perRange;
    H[2 * LOOK_ROW + 1] = ux;
    H[2 * LOOK_ROW + 2] = (dvy - rate * uy) * perRange;
    H[2 * LOOK_ROW + 3] = uy;
  }

  /** Sets R = diag(σr², σa², σṙ²) / (ν · looksPerTick) × `noise`, for a share ν > 0. But for an array's, that goes by the range. */
  setShare(radar: RadarSettings, share: number, noise = noiseScaleAt(radar, this.range)): void {
    this.setNoise(radar, noise / (share * radar.looksPerTick));
  }

  /** Sets R = diag(σr², σa², σṙ²) × `scale`. */
  setNoise(radar: RadarSettings, scale: number): void {
    const azimuthSigma = (radar.azimuthSigmaDeg * Math.PI) / 180;
    this.rows[LOOK_ROW - 1] = radar.rangeSigma * radar.rangeSigma * scale;
    this.rows[2 * LOOK_ROW - 1] = azimuthSigma * azimuthSigma * scale;
    this.rows[3 * LOOK_ROW - 1] = radar.rangeRateSigma * radar.rangeRateSigma * scale;
  }

  /** H ← H F(−seconds): the look was made that long before the covariance it is applied to. */
  backdate(seconds: number): void {
    const H = this.rows;
    for (let row = 0; row < H.length; row += LOOK_ROW) {
      H[row + 1] -= seconds * H[row];
      H[row + 3] -= seconds * H[row + 2];
    }
  }

  /** P ← U(P), a row at a time, which is exact because R is diagonal. Returns |P| / |U(P)|. */
  update(P: Float64Array, at: number): number {
    const H = this.rows;
    return observe(P, at, H, 0) * observe(P, at, H, LOOK_ROW) * observe(P, at, H, 2 * LOOK_ROW);
  }
}
