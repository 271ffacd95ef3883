import { isPositive, SYM4_INDEX, SYM4_SIZE } from '../../math/sym4.js';
import { COVARIANCE } from '../../model/track.js';
import { MAGNITUDES } from '../limits.js';
import type { Rejection } from '../replies.js';

/** Why a track's numbers cannot be used. */
export type Fault = Omit<Rejection, 'id'>;

// Tolerances are in units of correlation, so they hold for any scale of error.
/** Thousands of times the rounding of single precision, which a filter accumulates. */
const ASYMMETRY = 1e-3;
/** The most negative eigenvalue that counts as a rounded zero. */
const INDEFINITE = 1e-4;
/** A smaller pivot counts as singular. */
const SINGULAR = 1e-10;

const LEAST_VARIANCE = 1e-12;
const FLOOR_VARIANCE = 1e-6;
const DIAGONAL = [0, 4, 7, 9];

const NOT_FINITE: Fault = { code: 'not-finite', detail: 'The state or covariance holds null, NaN or Infinity.' };
const ZERO: Fault = {
  code: 'covariance-zero',
  detail: 'The covariance is all zeros, which trackers use for "unknown".',
};
const NEGATIVE: Fault = { code: 'covariance-not-positive', detail: 'The covariance has a negative variance.' };
const NOT_POSITIVE: Fault = {
  code: 'covariance-not-positive',
  detail: 'The covariance is indefinite: its correlations are impossible. Check the layout.',
};
const ASYMMETRIC: Fault = {
  code: 'covariance-asymmetric',
  detail: `The covariance is asymmetric by more than ${ASYMMETRY} in correlation.`,
};

const RANGES = [
  { at: [0, 2], name: 'A position', limit: MAGNITUDES.position, unit: 'm' },
  { at: [1, 3], name: 'A velocity', limit: MAGNITUDES.velocity, unit: 'm/s' },
  { at: [COVARIANCE, COVARIANCE + 7], name: 'A position variance', limit: MAGNITUDES.positionVariance, unit: 'm²' },
  {
    at: [COVARIANCE + 4, COVARIANCE + 9],
    name: 'A velocity variance',
    limit: MAGNITUDES.velocityVariance,
    unit: 'm²/s²',
  },
];

export function rangeFault(track: Float64Array, at: number): Fault | undefined {
  for (const range of RANGES) {
    if (Math.abs(track[at + range.at[0]]) > range.limit || Math.abs(track[at + range.at[1]]) > range.limit) {
      return {
        code: 'out-of-range',
        detail: `${range.name} is past the limit of ${range.limit.toExponential()} ${range.unit}.`,
      };
    }
  }
  return undefined;
}

/** Checks the state at `track[at]` and the `full` 4×4 covariance, and packs the symmetric part of that after the state. */
export function vetNumbers(full: Float64Array, track: Float64Array, at: number): Fault | undefined {
  // x · 0 is NaN just when x is not finite.
  let poison = 0;
  let size = 0;
  for (let k = 0; k < 4; k++) poison += track[at + k] * 0;
  for (let k = 0; k < 16; k++) {
    poison += full[k] * 0;
    size += Math.abs(full[k]);
  }
  if (poison !== 0) return NOT_FINITE;
  if (size === 0) return ZERO;
  if (full[0] < 0 || full[5] < 0 || full[10] < 0 || full[15] < 0) return NEGATIVE;

  let asymmetric = false;
  for (let i = 0; i < 4; i++) {
    for (let j = i; j < 4; j++) {
      const gap = full[4 * i + j] - full[4 * j + i];
      asymmetric ||=
        gap * gap > ASYMMETRY * ASYMMETRY * (full[5 * i] + LEAST_VARIANCE) * (full[5 * j] + LEAST_VARIANCE);
      track[at + COVARIANCE + SYM4_INDEX[4 * i + j]] = full[4 * i + j] / 2 + full[4 * j + i] / 2;
    }
  }
  return rangeFault(track, at) ?? (asymmetric ? ASYMMETRIC : undefined);
}

export function isRegular(P: Float64Array, at: number): boolean {
  return Math.min(P[at], P[at + 4], P[at + 7], P[at + 9]) >= LEAST_VARIANCE && isPositive(P, at, SINGULAR);
}

const variances = new Float64Array(SYM4_SIZE);

/** Raises a singular covariance's variances by the least power of ten that makes it regular. */
export function floorCovariance(P: Float64Array, at: number): Fault | undefined {
  for (const k of DIAGONAL) variances[k] = P[at + k] < LEAST_VARIANCE ? FLOOR_VARIANCE : P[at + k];
  for (let loading = 10 * SINGULAR; loading < 2 * INDEFINITE; loading *= 10) {
    for (const k of DIAGONAL) P[at + k] = variances[k] * (1 + loading);
    if (isRegular(P, at)) return undefined;
  }
  return NOT_POSITIVE;
}
