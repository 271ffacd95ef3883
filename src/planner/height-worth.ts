import { RADIANS } from '../math/angles.js';
import { HEIGHT_COVARIANCE } from '../model/height.js';
import type { RadarSettings } from '../model/mission.js';
import { noiseScaleAt } from '../model/sensor.js';
import { SATURATION, SCALE } from './look-worth.js';

/* A look at a track's altitude and climb, which are filtered apart from its level part. */

export function measuresHeight({ elevationSigmaDeg, beamHeightDeg }: RadarSettings): boolean {
  return (elevationSigmaDeg ?? beamHeightDeg) !== undefined;
}

/** The variance of the altitude that one look measures. */
export function heightNoise(radar: RadarSettings, range: number, noise = noiseScaleAt(radar, range)): number {
  const sigma = range * (radar.elevationSigmaDeg ?? radar.azimuthSigmaDeg) * RADIANS;
  return (sigma * sigma * noise) / radar.looksPerTick;
}

/** `lookWorth`, for the height at `heights[at]` and a measurement of variance r. A track on the surface gains nothing. */
export function heightWorth(heights: Float64Array, at: number, r: number, horizon: number): number {
  const P = at + HEIGHT_COVARIANCE;
  const vv = heights[P + 2];
  if (!(vv > 0)) return 0;
  const zz = heights[P];
  const zv = heights[P + 1];
  const memory = Math.sqrt(zz / vv);
  const saved = (zz * zz + memory * zv * (zz + (memory / 3) * zv)) / (r + SATURATION * zz);
  return SCALE * Math.min(memory, horizon) * saved;
}

/** P ← (1 − q) P + q U(P) */
export function creditHeight(heights: Float64Array, at: number, r: number, q: number): void {
  const P = at + HEIGHT_COVARIANCE;
  const [zz, zv] = [heights[P], heights[P + 1]];
  if (!(zz > 0)) return;
  const gain = q / (zz + r);
  heights[P] -= gain * zz * zz;
  heights[P + 1] -= gain * zz * zv;
  heights[P + 2] -= gain * zv * zv;
}
