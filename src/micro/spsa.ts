import type { Random } from '../math/random.js';

/** ε and δ of Algorithm 1, and Spall's exponents for their decay. */
const STEP = 0.4;
const PERTURBATION = 0.15;
const STEP_DECAY = 0.602;
const PERTURBATION_DECAY = 0.101;

const TRACE_POINTS = 40;

export interface Descent {
  /** The best of the points in the trace. */
  point: number[];
  /** The cost at the start and at evenly spaced iterations. */
  trace: number[];
}

/** Simultaneous perturbation stochastic approximation (Algorithm 1). */
export function spsa(cost: (point: number[]) => number, start: number[], iterations: number, random: Random): Descent {
  const trace = [cost(start)];
  const stride = Math.ceil(iterations / TRACE_POINTS);
  const stability = iterations / 10;
  let point = start;
  let best = start;
  let meanSquare = 0;

  for (let n = 1; n <= iterations; n++) {
    const delta = PERTURBATION / n ** PERTURBATION_DECAY;
    const omega = point.map(() => (random.next() < 0.5 ? -1 : 1));
    const moved = (distance: number): number[] => point.map((value, k) => value + distance * omega[k]);
    const slope = (cost(moved(delta)) - cost(moved(-delta))) / (2 * delta);

    // Steps are relative to the recent slopes, so one ε suits costs of any scale.
    meanSquare += (slope * slope - meanSquare) / Math.min(n, 20);
    const epsilon = STEP / (1 + n / stability) ** STEP_DECAY / Math.sqrt(point.length);
    if (meanSquare > 0) point = moved((-epsilon * slope) / Math.sqrt(meanSquare));

    if (n % stride !== 0) continue;
    const current = cost(point);
    if (current < Math.min(...trace)) best = point;
    trace.push(current);
  }
  return { point: best, trace };
}
