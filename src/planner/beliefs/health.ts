import { HEALTH } from '../tuning.js';

/** The belief in each of `HEALTH.factors`, for one sensor. */
export type Health = number[];

/** The expected factor on the sensor's pd. */
export function meanHealth(health: Health): number {
  let mean = 0;
  for (let state = 0; state < health.length; state++) mean += health[state] * HEALTH.factors[state];
  return mean;
}

/** The same, but 1 until the looks have shown something worse than the prior. */
export function measuredHealth(health: Health): number {
  return Math.min(meanHealth(health) / meanHealth(HEALTH.prior), 1);
}

export function isLikelyDead(health: Health): boolean {
  return health[HEALTH.factors.indexOf(0)] > 0.5;
}

/** Returns toward the prior. */
export function relaxHealth(health: Health, seconds: number): void {
  const lost = -Math.expm1(-seconds / HEALTH.seconds);
  for (let state = 0; state < health.length; state++) health[state] += lost * (HEALTH.prior[state] - health[state]);
}

/** Bayes' rule, for an outcome whose likelihood is a + b × the factor. */
export function updateHealth(health: Health, a: number, b: number): void {
  // Over the hundreds of misses of an array's tick, any error in an assumed sum of 1 would grow without end.
  let total = 0;
  for (let state = 0; state < health.length; state++) total += health[state] *= a + b * HEALTH.factors[state];
  for (let state = 0; state < health.length; state++) health[state] /= total;
}
