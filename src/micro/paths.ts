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

/** A simulated dwell, as far as it has been played. */
interface Path {
  dwell: Dwell;
  ticks: number;
  /** Whether each look hits, in order. Drawn at the outset, so that the order of play changes nothing. */
  detected: (pd: number) => boolean;
  luck: number;
  expectedLeadTerm: number;
}

function drawDetections(dwell: Dwell, model: DwellModel, random: Random): Path['detected'] {
  let looks = 0;
  for (const share of dwell.shares) if (share !== 0) looks += model.dwell.maxTicks;
  const draws = new Float64Array(looks);
  for (let n = 0; n < looks; n++) draws[n] = random.next();
  let next = 0;
  return (pd) => draws[next++] < pd;
}

/**
 * Simulated dwells of up to `maxTicks`. Covariances do not depend on the policy, so every candidate is scored on the
 * same paths by reading off where it would stop. A path is played only as far as some candidate has asked.
 *
 * Costs have the lead's luck taken out: the sum so far of β (ln|P⁺| − E ln|P⁺|). That sum is a martingale, so every
 * stopping rule keeps its expected cost, and a candidate cannot win by fitting the hits and misses of these paths.
 */
export class Paths {
  private readonly horizon: number;
  private readonly costs: Float64Array;
  private readonly features: Float64Array;
  private readonly paths: Path[];
  private readonly dynamics: DwellDynamics;
  private readonly stopping: StoppingCost;
  private readonly featuresOf: (dwell: Dwell) => Float64Array;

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
    this.dynamics = new DwellDynamics(model);
    this.stopping = new StoppingCost(model);
    // The gains come with the cost; do not work them out twice.
    this.featuresOf = family === gain ? (): Float64Array => this.stopping.gains : family.features(model);
    this.paths = Array.from({ length: count }, () => {
      const dwell = start();
      return { dwell, ticks: 0, detected: drawDetections(dwell, model, random), luck: 0, expectedLeadTerm: 0 };
    });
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
      const played = first + this.paths[path].ticks;
      let at = first + this.model.dwell.minTicks - 1;
      for (; ; at++) {
        if (at >= played) this.play(path, at - first + 1);
        if (at === last || stops(family, score(weights, this.features, at * weights.length), threshold)) break;
      }
      cost += this.costs[at];
      ticks += at - first + 1;
      if (each) each[path] = this.costs[at];
    }
    return { cost: cost / this.count, meanDwell: ticks / this.count };
  }

  /** The one dwell length that does best on these very paths. */
  bestFixed(): Performance {
    for (let path = 0; path < this.count; path++) this.play(path, this.horizon);
    let best = { cost: Infinity, meanDwell: 0 };
    for (let ticks = this.model.dwell.minTicks; ticks <= this.horizon; ticks++) {
      let cost = 0;
      for (let path = 0; path < this.count; path++) cost += this.costs[path * this.horizon + ticks - 1] / this.count;
      if (cost < best.cost) best = { cost, meanDwell: ticks };
    }
    return best;
  }

  /** Plays a path on until it is `ticks` long. */
  private play(index: number, ticks: number): void {
    const { stopping } = this;
    const path = this.paths[index];
    for (; path.ticks < ticks; path.ticks++) {
      const at = index * this.horizon + path.ticks;
      this.dynamics.tick(path.dwell, path.detected);
      stopping.assess(path.dwell);
      if (path.ticks > 0) path.luck += stopping.leadTerm - path.expectedLeadTerm;
      path.expectedLeadTerm = stopping.leadTerm - stopping.gains[0];
      this.costs[at] = path.ticks * this.model.dwell.operatingCost + stopping.cost - path.luck;
      const features = this.featuresOf(path.dwell);
      for (let k = 0; k < features.length; k++) this.features[at * features.length + k] = features[k];
    }
  }
}
