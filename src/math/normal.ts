/** Further out than so many σ, a tail is taken for 0. */
export const TAIL = 6;

/** Φ(z), to within 10⁻⁷ (Abramowitz and Stegun, 26.2.17). */
export function normalCdf(z: number): number {
  const size = Math.abs(z);
  if (size > TAIL) return z > 0 ? 1 : 0;
  const t = 1 / (1 + 0.2316419 * size);
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return z > 0 ? 1 - tail : tail;
}

/** The chance that a normal variable lies between `low` and `high`. */
export function normalBetween(mean: number, sigma: number, low: number, high: number): number {
  if (!(sigma > 0)) return mean >= low && mean <= high ? 1 : 0;
  return normalCdf((high - mean) / sigma) - normalCdf((low - mean) / sigma);
}
