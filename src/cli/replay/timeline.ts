import type { Plot } from '../../simulation/report/section.js';

const MOST_SPANS = 120;

/** Sums by name over equal spans of time, which double as a run grows, so that any run takes the same memory. */
export class Timeline {
  private spans: Map<string, number>[] = [];
  private spanSeconds = 1;

  add(elapsed: number, name: string, amount: number): void {
    while (elapsed >= MOST_SPANS * this.spanSeconds) this.widen();
    const span = (this.spans[Math.floor(elapsed / this.spanSeconds)] ??= new Map());
    span.set(name, (span.get(name) ?? 0) + amount);
  }

  /** Over the whole run, the largest first. */
  totals(): Map<string, number> {
    return new Map([...merged(this.spans)].sort((a, b) => b[1] - a[1]));
  }

  /** A line for each of `names`. There is no plot of a single span. */
  plots(
    title: string,
    yLabel: string,
    names: string[],
    valueOf: (sum: number, span: Map<string, number>) => number,
  ): Plot[] {
    const spans = this.spans.flatMap((span, index) => ({ span, at: index * this.spanSeconds }));
    if (spans.length < 2 || names.length === 0) return [];
    const series = names.map((label) => ({
      label,
      values: spans.map(({ span }) => valueOf(span.get(label) ?? 0, span)),
    }));
    return [{ title, xLabel: 'Seconds since the stream opened', yLabel, x: spans.map(({ at }) => at), series }];
  }

  private widen(): void {
    const { spans } = this;
    this.spans = [];
    spans.forEach((span, index) => (this.spans[index >> 1] = merged([span, this.spans[index >> 1] ?? new Map()])));
    this.spanSeconds *= 2;
  }
}

function merged(spans: Map<string, number>[]): Map<string, number> {
  const sums = new Map<string, number>();
  for (const span of spans.flat()) span.forEach((amount, name) => sums.set(name, (sums.get(name) ?? 0) + amount));
  return sums;
}

export const sumOf = (sums: Map<string, number>): number => [...sums.values()].reduce((sum, one) => sum + one, 0);
