import type { DwellModel } from '../model/mission.js';
import { cloneDwell, DwellDynamics, type Dwell } from './dwell.js';
import { StoppingCost } from './stopping-cost.js';

export interface ExactCosts {
  /** The least expected cost that any stopping rule can reach. */
  optimal: number;
  /** `fixed[i]` is the expected cost of always stopping at tick i + 1. */
  fixed: number[];
  /** The expected cost of each rule given. */
  rules: number[];
}

/**
 * Expected costs of a queue dwell, free of sampling error. Only the lead's hits and misses are random, so backward
 * induction over their binary tree is exact. Time doubles with each of `maxTicks`.
 */
export function exactCosts(model: DwellModel, start: Dwell, rules: ((dwell: Dwell) => boolean)[] = []): ExactCosts {
  const { operatingCost, minTicks, maxTicks } = model.dwell;
  const pd = model.radar.detectionProbability;
  const dynamics = new DwellDynamics(model);
  const stopping = new StoppingCost(model);
  const fixed = new Array<number>(maxTicks).fill(0);

  /** The expected costs, optimum first, of going on from `dwell` to tick number `tick`. */
  function proceed(dwell: Dwell, tick: number, reach: number): number[] {
    const expected = new Array<number>(rules.length + 1).fill(0);
    for (const hit of pd === 1 ? [true] : [true, false]) {
      const chance = hit ? pd : 1 - pd;
      const next = cloneDwell(dwell);
      dynamics.tick(next, () => hit);
      stopping.assess(next);
      const stop = (tick - 1) * operatingCost + stopping.cost;
      fixed[tick - 1] += reach * chance * stop;

      const onward = tick < maxTicks ? proceed(next, tick + 1, reach * chance) : undefined;
      expected.forEach((_, k) => {
        const goesOn = onward && (tick < minTicks || (k === 0 ? onward[0] < stop : !rules[k - 1](next)));
        expected[k] += chance * (goesOn ? onward[k] : stop);
      });
    }
    return expected;
  }

  const [optimal, ...ruleCosts] = proceed(start, 1, 1);
  return { optimal, fixed, rules: ruleCosts };
}
