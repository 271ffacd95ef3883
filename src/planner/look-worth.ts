import { LOOK_ROW, type Look } from '../model/measurement.js';

/** Makes the worth equal to −∂(Pxx)/∂(looks a second) of a filter in its steady state (docs/method.md). */
export const SCALE = 3 / (4 * Math.SQRT2) / (1 + Math.SQRT1_2 + 1 / 6);

/** 0 would give the rate at which many looks lower P, and 1 the fall from one. A half is right at both extremes. */
export const SATURATION = 0.5;

const RATE = 2 * LOOK_ROW;

/** uᵀ Λ u, for u = (x, vx, y, vy). */
function meanSquare(x: number, vx: number, y: number, vy: number, memory: number): number {
  return x * x + y * y + memory * (x * vx + y * vy + (1 / 3) * memory * (vx * vx + vy * vy));
}

/**
 * What a detection is worth to a track of covariance P, in m² s: the position variance it saves, summed over time.
 *
 *     SCALE · τ · Σ over the look's rows of uᵀ Λ u / (r + ½ hᵀu)        u = P h
 *
 * τ = σ of position / σ of velocity is how long the filter remembers a look, and Λ is the mean over that time of
 * F(t)ᵀ diag(1, 0, 1, 0) F(t). The leading τ is cut to `horizon`.
 */
export function lookWorth(P: Float64Array, at: number, { rows: H }: Look, horizon: number): number {
  // prettier-ignore
  const xx = P[at], xu = P[at + 1], xy = P[at + 2], xv = P[at + 3], uu = P[at + 4],
    uy = P[at + 5], uv = P[at + 6], yy = P[at + 7], yv = P[at + 8], vv = P[at + 9];
  const position = Math.abs(xx + yy);
  const memory = Math.sqrt(position / (Math.abs(uu + vv) + 1e-12));
  // Straight overhead a look tells nothing in this model, but it is still better than none.
  let saved = 1e-12 * position;
  // Range and azimuth measure no velocity. Leaving out their zeros halves the time.
  for (let row = 0; row < RATE; row += LOOK_ROW) {
    const hx = H[row];
    const hy = H[row + 2];
    const x = xx * hx + xy * hy;
    const y = xy * hx + yy * hy;
    const noise = H[row + 4] + SATURATION * Math.abs(hx * x + hy * y);
    saved += meanSquare(x, xu * hx + uy * hy, y, xv * hx + yv * hy, memory) / noise;
  }
  // prettier-ignore
  const hx = H[RATE], hu = H[RATE + 1], hy = H[RATE + 2], hv = H[RATE + 3];
  const x = xx * hx + xu * hu + xy * hy + xv * hv;
  const u = xu * hx + uu * hu + uy * hy + uv * hv;
  const y = xy * hx + uy * hu + yy * hy + yv * hv;
  const v = xv * hx + uv * hu + yv * hy + vv * hv;
  saved += meanSquare(x, u, y, v, memory) / (H[RATE + 4] + SATURATION * Math.abs(hx * x + hu * u + hy * y + hv * v));
  return SCALE * Math.min(memory, horizon) * saved;
}
