import type { Random } from '../math/random.js';
import type { DwellModel } from '../model/mission.js';
import type { Dwell } from './dwell.js';

/** A family of threshold policies. Each compares a score, weights · features, with a threshold. */
export interface PolicyFamily {
  parameterCount: number;
  featureCount: number;
  /** Whether a score at or above the threshold means stop. Otherwise a score at or below it does. */
  stopsAbove: boolean;
  /** The least value a parameter may take and leave the policy monotone. */
  minParameter: number;
  threshold(model: DwellModel): number;
  /** Whether the features depend on any P̄. */
  readsPriors(model: DwellModel): boolean;
  /** Makes the function that gives a dwell's features. It reuses the array it returns. */
  features(model: DwellModel): (dwell: Dwell) => Float64Array;
  weights(parameters: number[]): Float64Array;
  search: SearchSpace;
}

/** Where training looks for a family's parameters. Points are unconstrained, with coordinates of order 1. */
export interface SearchSpace {
  /** A point known to be good, which a trained one must beat. */
  incumbent?: number[];
  /** Training paths for each held-out one. More parameters need more. */
  trainingShare: number;
  draws: number;
  /** How many of the best draws SPSA refines, and for how many iterations each. */
  starts: number;
  iterations: number;
  draw(random: Random): number[];
  /** `bearing` is the direction from the scene to the platform, in radians. */
  parameters(point: number[], bearing: number): number[];
}

export function score(weights: Float64Array, features: Float64Array, at: number): number {
  let sum = 0;
  let k = 0;
  // Four at a time: this is most of the work of training `quadratic`.
  for (; k + 3 < weights.length; k += 4) {
    const first = weights[k] * features[at + k] + weights[k + 1] * features[at + k + 1];
    sum += first + (weights[k + 2] * features[at + k + 2] + weights[k + 3] * features[at + k + 3]);
  }
  for (; k < weights.length; k++) sum += weights[k] * features[at + k];
  return sum;
}

export function stops(family: PolicyFamily, value: number, threshold: number): boolean {
  return family.stopsAbove ? value >= threshold : value <= threshold;
}
