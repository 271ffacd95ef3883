/**
 * Symmetric 4×4 matrices, each stored as its upper triangle by rows at an offset in a Float64Array:
 *
 *     0 1 2 3
 *       4 5 6
 *         7 8
 *           9
 *
 * One triangle makes symmetry exact. Nothing here allocates.
 */
export const SYM4_SIZE = 10;

/** Position of element (i, j) in the packed triangle, at index 4i + j. */
export const SYM4_INDEX: readonly number[] = [0, 1, 2, 3, 1, 4, 5, 6, 2, 5, 7, 8, 3, 6, 8, 9];

/** A pivot below this fraction of its diagonal element is rounding noise. */
const PIVOT_FLOOR = 1e-15;
const TINY = 1e-60;

/** One update may shrink a variance at most this far, or cancellation would cost P its positivity. */
const NOISE_FLOOR = 1e-10;

export function copy(from: Float64Array, i: number, to: Float64Array, j: number): void {
  for (let k = 0; k < SYM4_SIZE; k++) to[j + k] = from[i + k];
}

/** Writes M v, for the vector at `v[from]`, to `out[to]`. */
export function multiply(
  M: Float64Array,
  at: number,
  v: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
): void {
  const v0 = v[from];
  const v1 = v[from + 1];
  const v2 = v[from + 2];
  const v3 = v[from + 3];
  out[to] = M[at] * v0 + M[at + 1] * v1 + M[at + 2] * v2 + M[at + 3] * v3;
  out[to + 1] = M[at + 1] * v0 + M[at + 4] * v1 + M[at + 5] * v2 + M[at + 6] * v3;
  out[to + 2] = M[at + 2] * v0 + M[at + 5] * v1 + M[at + 7] * v2 + M[at + 8] * v3;
  out[to + 3] = M[at + 3] * v0 + M[at + 6] * v1 + M[at + 8] * v2 + M[at + 9] * v3;
}

/** Writes all sixteen elements, by rows. */
export function expand(P: Float64Array, at: number, out: Float64Array): void {
  for (let k = 0; k < 16; k++) out[k] = P[at + SYM4_INDEX[k]];
}

function floored(pivot: number, diagonal: number): number {
  const floor = Math.abs(diagonal) * PIVOT_FLOOR + TINY;
  return pivot > floor ? pivot : floor;
}

/** Scratch for P = L D Lᵀ: D on the diagonal, Lᵀ above it. */
const ldl = new Float64Array(SYM4_SIZE);

function factor(P: Float64Array, at: number): void {
  const d0 = floored(P[at], P[at]);
  const l10 = P[at + 1] / d0;
  const l20 = P[at + 2] / d0;
  const l30 = P[at + 3] / d0;
  const d1 = floored(P[at + 4] - l10 * P[at + 1], P[at + 4]);
  const a21 = P[at + 5] - l20 * P[at + 1];
  const a31 = P[at + 6] - l30 * P[at + 1];
  const l21 = a21 / d1;
  const l31 = a31 / d1;
  const d2 = floored(P[at + 7] - l20 * P[at + 2] - l21 * a21, P[at + 7]);
  const a32 = P[at + 8] - l30 * P[at + 2] - l31 * a21;
  const l32 = a32 / d2;
  ldl[0] = d0;
  ldl[1] = l10;
  ldl[2] = l20;
  ldl[3] = l30;
  ldl[4] = d1;
  ldl[5] = l21;
  ldl[6] = l31;
  ldl[7] = d2;
  ldl[8] = l32;
  ldl[9] = floored(P[at + 9] - l30 * P[at + 3] - l31 * a31 - l32 * a32, P[at + 9]);
}

/** ln|P|. Finite even where rounding has left P singular. */
export function logDet(P: Float64Array, at: number): number {
  factor(P, at);
  return Math.log(ldl[0] * ldl[4] * ldl[7] * ldl[9]);
}

/**
 * |P + a aᵀ + b bᵀ| / |P| for a = (p, v, 0, 0) and b = (0, 0, p, v). With x = L⁻¹a and y = L⁻¹b it is
 * (1 + xᵀD⁻¹x)(1 + yᵀD⁻¹y) − (xᵀD⁻¹y)², multiplied out here so that no term is negative.
 */
export function growth(P: Float64Array, at: number, p: number, v: number): number {
  factor(P, at);
  const x1 = v - ldl[1] * p;
  const x2 = -ldl[2] * p - ldl[5] * x1;
  const x3 = -ldl[3] * p - ldl[6] * x1 - ldl[8] * x2;
  const y3 = v - ldl[8] * p;
  const per2 = 1 / ldl[7];
  const per3 = 1 / ldl[9];
  const cross = x2 * y3 - x3 * p;
  const first = 1 + (p * p) / ldl[0] + (x1 * x1) / ldl[4];
  return first * (1 + p * p * per2 + y3 * y3 * per3) + x2 * x2 * per2 + (x3 * x3 + cross * cross * per2) * per3;
}

/** Whether every pivot of P exceeds `margin` times its diagonal element: positive definite, with room to spare. */
export function isPositive(P: Float64Array, at: number, margin: number): boolean {
  factor(P, at);
  return (
    P[at] > 0 &&
    ldl[4] > margin * Math.abs(P[at + 4]) + 2 * TINY &&
    ldl[7] > margin * Math.abs(P[at + 7]) + 2 * TINY &&
    ldl[9] > margin * Math.abs(P[at + 9]) + 2 * TINY
  );
}

/** Writes the upper triangular U with P = UᵀU, packed as above. */
export function cholesky(P: Float64Array, at: number, U: Float64Array): void {
  factor(P, at);
  for (let row = 0, k = 0; row < 4; row++) {
    const root = Math.sqrt(ldl[k]);
    U[k++] = root;
    for (let column = row + 1; column < 4; column++, k++) U[k] = ldl[k] * root;
  }
}

/**
 * The Kalman update for one scalar measurement, in place: P ← P − P h hᵀ P / (hᵀ P h + r).
 * `row` holds h and then r. Returns |P before| / |P after| = 1 + hᵀ P h / r.
 */
export function observe(P: Float64Array, at: number, row: Float64Array, from: number): number {
  const h0 = row[from];
  const h1 = row[from + 1];
  const h2 = row[from + 2];
  const h3 = row[from + 3];
  const u0 = P[at] * h0 + P[at + 1] * h1 + P[at + 2] * h2 + P[at + 3] * h3;
  const u1 = P[at + 1] * h0 + P[at + 4] * h1 + P[at + 5] * h2 + P[at + 6] * h3;
  const u2 = P[at + 2] * h0 + P[at + 5] * h1 + P[at + 7] * h2 + P[at + 8] * h3;
  const u3 = P[at + 3] * h0 + P[at + 6] * h1 + P[at + 8] * h2 + P[at + 9] * h3;
  const spread = h0 * u0 + h1 * u1 + h2 * u2 + h3 * u3;
  if (!(spread > 0)) return 1;

  const scale = h0 * h0 * P[at] + h1 * h1 * P[at + 4] + h2 * h2 * P[at + 7] + h3 * h3 * P[at + 9];
  const r = Math.max(row[from + 4], NOISE_FLOOR * scale);
  const inverse = 1 / (spread + r);
  const k0 = u0 * inverse;
  const k1 = u1 * inverse;
  const k2 = u2 * inverse;
  P[at] -= k0 * u0;
  P[at + 1] -= k0 * u1;
  P[at + 2] -= k0 * u2;
  P[at + 3] -= k0 * u3;
  P[at + 4] -= k1 * u1;
  P[at + 5] -= k1 * u2;
  P[at + 6] -= k1 * u3;
  P[at + 7] -= k2 * u2;
  P[at + 8] -= k2 * u3;
  P[at + 9] -= u3 * u3 * inverse;
  return 1 + spread / r;
}

/** The packed matrix as nested rows, for the wire. */
export function unpack(P: Float64Array, at: number): number[][] {
  return [0, 4, 8, 12].map((row) => [0, 1, 2, 3].map((column) => P[at + SYM4_INDEX[row + column]]));
}
