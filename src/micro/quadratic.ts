import type { Random } from '../math/random.js';
import { SYM4_INDEX, SYM4_SIZE } from '../math/sym4.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Dwell } from './dwell.js';
import type { PolicyFamily } from './family.js';

/** The signs of the terms in P_lead, P̄_lead, Pₗ and P̄ₗ that Theorem 4.3.1 requires. */
const SIGNS = [-1, 1, 1, -1];

/** Typical errors along [range, range rate, cross-range, cross-range rate], so that search angles weigh them evenly. */
const TYPICAL_ERROR = [10, 2, 100, 8];

/** P_lead, P̄_lead, and the means of Pₗ and of P̄ₗ over the others. */
function collect(dwell: Dwell, out: Float64Array): Float64Array {
  out.fill(0);
  for (let row = 0; row < dwell.count; row++) {
    const at = row === dwell.lead ? 0 : 2 * SYM4_SIZE;
    const weight = row === dwell.lead ? 1 : 1 / (dwell.count - 1);
    for (let k = 0; k < SYM4_SIZE; k++) {
      out[at + k] += weight * dwell.data[row * TRACK_SIZE + COVARIANCE + k];
      out[at + SYM4_SIZE + k] += weight * dwell.priors[row * SYM4_SIZE + k];
    }
  }
  return out;
}

/** One θ from three spherical angles (4.4.1) about the line of sight, and the logarithm of a length. */
function vector([a, b, c, logLength]: number[], bearing: number): number[] {
  const direction = [
    Math.cos(a),
    Math.sin(a) * Math.cos(b),
    Math.sin(a) * Math.sin(b) * Math.cos(c),
    Math.sin(a) * Math.sin(b) * Math.sin(c),
  ];
  const [r, vr, t, vt] = direction.map((element, k) => (element * Math.exp(logLength)) / TYPICAL_ERROR[k]);
  const cos = Math.cos(bearing);
  const sin = Math.sin(bearing);
  return [cos * r - sin * t, cos * vr - sin * vt, sin * r + cos * t, sin * vr + cos * vt];
}

/** Unrelated vectors nearly always stop at once or never, so each P̄ vector is drawn along its P vector. */
function drawPair(random: Random, logLength: number, logRatio: number): number[] {
  // Half the angles lie on an axis, where a single error is weighed.
  const angles = [0, 1, 2].map(() => (random.next() < 0.5 ? random.integer(0, 1) / 2 : random.next()) * Math.PI);
  return [...angles, logLength, ...angles, logLength + logRatio];
}

/**
 * The thesis's policy (4.45), with the sign of its last term corrected. Stop when
 * −θ₁ᵀ P_lead θ₁ + θ₂ᵀ P̄_lead θ₂ + mean over the others of (θ₃ᵀ Pₗ θ₃ − θ₄ᵀ P̄ₗ θ₄) ≥ 1.
 */
export const quadratic: PolicyFamily = {
  parameterCount: 16,
  featureCount: 4 * SYM4_SIZE,
  stopsAbove: true,
  minParameter: -Infinity,
  threshold: () => 1,
  readsPriors: () => true,
  features() {
    const out = new Float64Array(4 * SYM4_SIZE);
    return (dwell) => collect(dwell, out);
  },
  weights(theta) {
    const weights = new Float64Array(4 * SYM4_SIZE);
    SIGNS.forEach((sign, term) => {
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) {
          weights[term * SYM4_SIZE + SYM4_INDEX[4 * i + j]] += sign * theta[4 * term + i] * theta[4 * term + j];
        }
      }
    });
    return weights;
  },
  search: {
    trainingShare: 2,
    draws: 300,
    starts: 2,
    iterations: 320,
    draw(random) {
      const lead = random.uniform(-1, 3);
      return [
        ...drawPair(random, lead, random.uniform(-2, 0.3)),
        ...drawPair(random, lead + random.uniform(-3, 0.5), random.uniform(-1, 0)),
      ];
    },
    parameters: (point, bearing) => [0, 4, 8, 12].flatMap((at) => vector(point.slice(at, at + 4), bearing)),
  },
};
