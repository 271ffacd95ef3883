export interface Row {
  work: string;
  measured: string;
  baseline?: string;
  target?: string;
  met?: boolean;
}

export function quantile(values: number[], fraction: number): number {
  return Float64Array.from(values).sort()[Math.ceil(fraction * values.length) - 1];
}

export const median = (values: number[]): number => quantile(values, 0.5);
export const figure = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });

/** Milliseconds that each of `count` calls takes, one after another. */
export async function times(count: number, work: (index: number) => Promise<unknown>): Promise<number[]> {
  const each: number[] = [];
  for (let index = 0; index < count; index++) {
    const startedAt = performance.now();
    await work(index);
    each.push(performance.now() - startedAt);
  }
  return each;
}

/** The median result for each contender. They take turns, so that a slow spell of the machine falls on all alike. */
export async function alternating<Contender>(
  contenders: Contender[],
  rounds: number,
  measure: (contender: Contender) => Promise<number>,
): Promise<number[]> {
  const results = contenders.map((): number[] => []);
  // The first round warms up.
  for (let round = 0; round <= rounds; round++) {
    for (const [index, contender] of contenders.entries()) results[index].push(await measure(contender));
  }
  return results.map((values) => median(values.slice(1)));
}

/** The least-squares k of y ∝ xᵏ, with two standard errors. */
export function fitPower(points: number[][]): { power: number; error: number } {
  const sum = (values: number[]): number => values.reduce((a, b) => a + b);
  const [x, y] = [0, 1].map((axis) => {
    const logs = points.map((point) => Math.log(point[axis]));
    return logs.map((value) => value - sum(logs) / logs.length);
  });
  const spread = sum(x.map((value) => value * value));
  const power = sum(x.map((value, n) => value * y[n])) / spread;
  const residual = sum(x.map((value, n) => (y[n] - power * value) ** 2)) / (points.length - 2);
  return { power, error: 2 * Math.sqrt(residual / spread) };
}
