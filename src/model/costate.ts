import { multiply, SYM4_INDEX, SYM4_SIZE } from '../math/sym4.js';
import { LOOK_ROW, type Look } from './measurement.js';

/*
 * The costate Λ of a track is the derivative of its summed future position variance with respect to its covariance
 * now. It says which errors will matter, given the looks still to come, and is found by stepping backwards in time.
 * Λ is symmetric and packed like P.
 */

/** u = P h and z = Λ u for each row of the look in hand. */
const u = new Float64Array(12);
const z = new Float64Array(12);
const mixed = new Float64Array(4);

function uDotZ(k: number, l: number): number {
  return u[4 * k] * z[4 * l] + u[4 * k + 1] * z[4 * l + 1] + u[4 * k + 2] * z[4 * l + 2] + u[4 * k + 3] * z[4 * l + 3];
}

/** tr(Λ P Hᵀ R⁻¹ H P): how fast future position variance falls as looks like this one are added at covariance P. */
export function lookValue(costate: Float64Array, from: number, P: Float64Array, at: number, { rows }: Look): number {
  let value = 0;
  for (let k = 0; k < 3; k++) {
    multiply(P, at, rows, k * LOOK_ROW, u, 4 * k);
    multiply(costate, from, u, 4 * k, z, 4 * k);
    value += uDotZ(k, k) / rows[k * LOOK_ROW + 4];
  }
  return value;
}

/**
 * Λ ← Aᵀ Λ A with A = I − n P Hᵀ R⁻¹ H: back through n looks that left the covariance at P.
 * Returns `lookValue` as it was before the step.
 */
export function backThroughLooks(costate: Float64Array, P: Float64Array, at: number, look: Look, n: number): number {
  const value = lookValue(costate, 0, P, at, look);
  const H = look.rows;
  // With sₖ = n / rₖ, Λ loses Σₖ (hₖ mₖᵀ + mₖ hₖᵀ), where mₖ = sₖ (zₖ − ½ Σₗ sₗ (uₖ·zₗ) hₗ).
  for (let k = 0; k < 3; k++) {
    for (let i = 0; i < 4; i++) mixed[i] = z[4 * k + i];
    for (let l = 0; l < 3; l++) {
      const factor = (n / H[l * LOOK_ROW + 4] / 2) * uDotZ(k, l);
      for (let i = 0; i < 4; i++) mixed[i] -= factor * H[l * LOOK_ROW + i];
    }
    const s = n / H[k * LOOK_ROW + 4];
    for (let i = 0; i < 4; i++) {
      for (let j = i; j < 4; j++) {
        costate[SYM4_INDEX[4 * i + j]] -= s * (H[k * LOOK_ROW + i] * mixed[j] + mixed[i] * H[k * LOOK_ROW + j]);
      }
    }
  }
  return value;
}

/** Λ ← Fᵀ Λ F */
export function backThroughMotion(L: Float64Array, T: number): void {
  L[4] += T * (2 * L[1] + T * L[0]);
  L[6] += T * (L[3] + L[5] + T * L[2]);
  L[9] += T * (2 * L[8] + T * L[7]);
  L[1] += T * L[0];
  L[3] += T * L[2];
  L[5] += T * L[2];
  L[8] += T * L[7];
}

export function emptyCostate(): Float64Array {
  return new Float64Array(SYM4_SIZE);
}
