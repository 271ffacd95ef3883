const REACH = 301;
const STEPS_PER_UNIT = 32;
const MIDDLE = REACH * STEPS_PER_UNIT;

const table = Float64Array.from({ length: 2 * MIDDLE + 1 }, (_, step) => Math.exp((step - MIDDLE) / STEPS_PER_UNIT));

/** exp(x) for |x| ≤ 300, to 3 parts in 10⁹: a table times a cubic. Math.exp was most of the time of sampling. */
export function quickExp(x: number): number {
  const step = (x * STEPS_PER_UNIT + (MIDDLE + 0.5)) | 0;
  const rest = x - (step - MIDDLE) / STEPS_PER_UNIT;
  return table[step] * (1 + rest * (1 + rest * (0.5 + rest * (1 / 6))));
}
