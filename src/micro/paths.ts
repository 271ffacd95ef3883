import type { Random } from '../math/random.js';
import type { DwellModel } from '../model/mission.js';
import { DwellDynamics, type Dwell } from './dwell.js';
import { score, stops, type PolicyFamily } from './family.js';
import { gain } from './gain.js';
import { StoppingCost } from './stopping-cost.js';

export interface Performance {
  cost: number;
  meanDwell: number;
}

/**
 * Simulated dwells, each run to `maxTicks`. Covariances do not depend on the policy, so every candidate is scored on
 * the same paths by reading off where it would stop.
 *
 * Costs have the lead's luck taken out: the sum so far of β (ln|P⁺| − E ln|P⁺|). That sum is a martingale, so every
 * stopping rule keeps its expected cost, and a candidate cannot win by fitting the hits and misses of these paths.
 */
export class Paths {
  private readonly horizon: number;
  private readonly costs: Float64Array;
  private readonly features: Float64Array;

  constructor(
    private readonly model: DwellModel,
    private readonly family: PolicyFamily,
    readonly count: number,
    start: () => Dwell,
    random: Random,
  ) {
    this.horizon = model.dwell.maxTicks;
    this.costs = new Float64Array(count * this.horizon);
    this.features = new Float64Array(this.costs.length * family.featureCount);
    const dynamics = new DwellDynamics(model);
    const stopping = new StoppingCost(model);
    // The gains come with the cost; do not work them out twice.
    const featuresOf = family === gain ? (): Float64Array => stopping.gains : family.features(model);
    const detected = (): boolean => random.next() < model.radar.detectionProbability;

    for (let at = 0; at < this.costs.length;) {
      const dwell = start();
      let luck = 0;
      let expectedLeadTerm = 0;
      for (let tick = 0; tick < this.horizon; tick++, at++) {
        dynamics.tick(dwell, detected);
        stopping.assess(dwell);
        if (tick > 0) luck += stopping.leadTerm - expectedLeadTerm;
        expectedLeadTerm = stopping.leadTerm - stopping.gains[0];
        this.costs[at] = tick * model.dwell.operatingCost + stopping.cost - luck;
        const features = featuresOf(dwell);
        for (let k = 0; k < features.length; k++) this.features[at * features.length + k] = features[k];
      }
    }
  }

  /** Mean cost and dwell of a policy. Each path's own cost goes to `each`, if given. */
  evaluate(parameters: number[], each?: Float64Array): Performance {
    const { family, horizon } = this;
    const weights = family.weights(parameters);
    const threshold = family.threshold(this.model);
    let cost = 0;
    let ticks = 0;
    for (let path = 0; path < this.count; path++) {
      const first = path * horizon;
      const last = first + horizon - 1;
      let at = first + this.model.dwell.minTicks - 1;
      while (at < last && !stops(family, score(weights, this.features, at * weights.length), threshold)) at++;
      cost += this.costs[at];
      ticks += at - first + 1;
      if (each) each[path] = this.costs[at];
    }
    return { cost: cost / this.count, meanDwell: ticks / this.count };
  }

  /** The one dwell length that does best on these very paths. */
  bestFixed(): Performance {
    let best = { cost: Infinity, meanDwell: 0 };
    for (let ticks = this.model.dwell.minTicks; ticks <= this.horizon; ticks++) {
      let cost = 0;
      for (let path = 0; path < this.count; path++) cost += this.costs[path * this.horizon + ticks - 1] / this.count;
      if (cost < best.cost) best = { cost, meanDwell: ticks };
    }
    return best;
  }
}
