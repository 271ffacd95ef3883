/** A mean with the half-width of its 95% confidence interval, which is null for a single run. */
export interface Estimate {
  mean: number;
  halfWidth: number | null;
}

const Z = 1.959964;
const SMALL_SAMPLES = [12.706, 4.303, 3.182, 2.776, 2.571];

/** The 97.5% point of Student's t: tabled up to five degrees of freedom, then its Cornish–Fisher expansion. */
function studentT(freedom: number): number {
  const terms = [
    Z,
    (Z ** 3 + Z) / 4,
    (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / 96,
    (3 * Z ** 7 + 19 * Z ** 5 + 17 * Z ** 3 - 15 * Z) / 384,
  ];
  return SMALL_SAMPLES[freedom - 1] ?? terms.reduce((sum, term, power) => sum + term / freedom ** power, 0);
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function estimate(values: number[]): Estimate {
  const center = mean(values);
  const freedom = values.length - 1;
  if (freedom === 0) return { mean: center, halfWidth: null };
  const variance = values.reduce((sum, value) => sum + (value - center) ** 2, 0) / freedom;
  return { mean: center, halfWidth: studentT(freedom) * Math.sqrt(variance / values.length) };
}

/** By how much `own` is below `other`, run by run, so that the luck which they share cancels. */
export function pairedMargin(own: number[], other: number[], unit = 1): Estimate {
  return estimate(own.map((value, run) => (other[run] - value) / unit));
}

/** The same, in per cent of the other's mean. */
export function percentBelow(own: number[], other: number[]): Estimate {
  return pairedMargin(own, other, (mean(other) || 1) / 100);
}

export function formatEstimate({ mean, halfWidth }: Estimate, digits = 1): string {
  return mean.toFixed(digits) + (halfWidth === null ? '' : ` ± ${halfWidth.toFixed(digits)}`);
}
