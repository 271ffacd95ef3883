import type { PolicyFamily } from './family.js';
import { StoppingCost } from './stopping-cost.js';

/** Continue while θ · g > c: while one more tick is worth more than it costs. */
export const gain: PolicyFamily = {
  parameterCount: 3,
  featureCount: 3,
  stopsAbove: false,
  minParameter: 0,
  threshold: (model) => model.dwell.operatingCost,
  readsPriors: ({ dwell: { alpha } }) => alpha.lead !== 0 || alpha.others !== 0,
  features(model) {
    const cost = new StoppingCost(model);
    return (dwell) => cost.gainsOf(dwell);
  },
  weights: (parameters) => Float64Array.from(parameters),
  // A point is ln θ, which keeps θ positive. The origin is the one-step look-ahead rule.
  search: {
    incumbent: [0, 0, 0],
    trainingShare: 1,
    draws: 40,
    starts: 1,
    iterations: 80,
    draw: (random) => [0.3, 1, 1].map((spread) => spread * random.normal()),
    parameters: (point) => point.map(Math.exp),
  },
};
