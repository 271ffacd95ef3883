/**
 * The p whose Binomial(N, p) is nearest in mean and variance to a rank of mean μ and variance σ² (3.49): the real root
 * of 2N p³ − 3N p² + 2(N + σ²) p − σ² − μ, clamped to [0, 1].
 *
 * The cubic rises everywhere, is concave below ½ and convex above, so Newton's method closes in from one side when it
 * starts at the nearer end. The closed form (3.51) cancels; this keeps full relative precision.
 */
export function rankProbability(mean: number, variance: number, levels: number): number {
  if (mean >= levels + variance) return 1;
  const rising = mean <= levels / 2;
  let p = rising ? 0 : 1;
  for (;;) {
    const value = levels * p * (2 + p * (2 * p - 3)) + variance * (2 * p - 1) - mean;
    const slope = levels * (2 + 6 * p * (p - 1)) + 2 * variance;
    const next = p - value / slope;
    if (!(rising ? next > p : next < p)) return p;
    p = next;
  }
}
