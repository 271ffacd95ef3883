import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { unpack } from '../../src/math/sym4.js';
import { shippedScenario } from '../../src/simulation/experiments/experiment.js';
import { EXPERIMENTS } from '../../src/simulation/experiments/index.js';
import { lowerBound } from '../../src/simulation/lower-bound.js';
import { runScenario } from '../../src/simulation/run.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { estimate } from '../../src/simulation/statistics.js';
import { THOROUGH } from '../support/effort.js';
import { contest, play } from '../support/scenes.js';
import { config } from '../support/tracks.js';

describe('the tracker', () => {
  // The platform starts due east, so targets lie on both sides of azimuth ±π.
  it.each([
    ['whole looks', undefined],
    ['shared ticks', { v1: 0.5, v2: 0.3, v3: 0.15, v4: 0.05 }],
  ])('is consistent (NEES) with %s', (_name, allocation) => {
    const scenario = readScenario({ mission: config(), traffic: { count: 4, halfWidth: 300 } });
    const values = Array.from({ length: 250 }, (_, run) => {
      const simulation = new Simulation(scenario, run);
      for (let tick = 0; tick < 200; tick++) simulation.tick({ next: `v${1 + (tick % 4)}`, allocation });
      return simulation.followed.map(({ track: { estimate: track }, target }) => {
        const error = Matrix.columnVector([...target.state].map((value, k) => track[k] - value));
        return error
          .transpose()
          .mmul(inverse(unpack(track, 4)))
          .mmul(error)
          .get(0, 0);
      });
    }).flat();
    // χ² with 4 degrees of freedom: mean 4, variance 8, and 5% above 9.488. Both within three standard errors.
    expect(Math.abs(estimate(values).mean - 4)).toBeLessThan(3 * Math.sqrt(8 / 1000));
    expect(Math.abs(values.filter((value) => value > 9.488).length - 50)).toBeLessThan(3 * Math.sqrt(47.5));
  });

  it('sees the same targets come, turn and go wherever the beam points', () => {
    const [a, b] = [0, 1].map(() => new Simulation(shippedScenario('busy'), 3));
    for (let tick = 0; tick < 300; tick++)
      expect(a.tick({ next: 'v1' }).dropped).toEqual(b.tick({ next: 'v2' }).dropped);
    expect(a.truth.targets.map(({ state }) => state)).toEqual(b.truth.targets.map(({ state }) => state));
    expect(a.truth.targets.filter(({ serial }) => serial >= 60).length).toBeGreaterThan(5);
  });
});

describe('a comparison', () => {
  it.each(['trial-20', 'trial-60'])('of %s puts revisit at least 8 per cent below round robin', async (name) => {
    const scenario = shippedScenario(name);
    const totals = { revisit: 0, 'round-robin': 0 };
    for (const contender of Object.keys(totals)) {
      for (let run = 0; run < 8; run++) {
        totals[contender] += (await play(scenario, contender, undefined, run)).weightedRmse;
      }
    }
    expect(totals.revisit / totals['round-robin']).toBeLessThan(0.92);
  });

  it('puts no strategy below the lower bound', async () => {
    const comparison = await contest({ ...shippedScenario('trial-20'), runs: 2 }, ['queue', 'allocation', 'revisit']);
    for (const { weightedRmse } of comparison.results)
      expect(weightedRmse.mean).toBeGreaterThan(comparison.lowerBound.weightedRmse.mean);
  });

  it('is repeatable, and measures the baselines as arithmetic says', async () => {
    const scenario = readScenario({ mission: config(), ticks: 200, runs: 2, traffic: { count: 5 } });
    const comparison = await contest(scenario, ['fixed-dwell', 'random']);
    expect(await contest(scenario, ['fixed-dwell', 'random'])).toEqual(comparison);
    const figures = comparison.results.map((result) => [
      result.meanDwellTicks.mean,
      Math.round(10 * result.longestUnseenSeconds.mean),
    ]);
    expect(figures.slice(0, 2)).toEqual([
      [1, 5],
      [5, 21],
    ]);
  });

  it("gives Student's intervals", () => {
    expect(estimate([1, 2, 3, 4, 5, 6, 7, 8]).halfWidth).toBeCloseTo(2.0478, 2);
    expect(estimate([3]).halfWidth).toBeNull();
  });
});

it('the lower bound lies just under the best of all 3⁷ schedules', async () => {
  const mission = config({ radar: { detectionProbability: 1, tickSeconds: 2 } });
  const scenario = readScenario({
    mission,
    tracker: 'covariance',
    ticks: 7,
    warmupTicks: 4,
    traffic: { count: 3, halfWidth: 800 },
  });
  let best = Infinity;
  for (let code = 0; code < 3 ** 7; code++) {
    let step = 0;
    const point = () => ({ next: `v${1 + (Math.floor(code / 3 ** step++) % 3)}` });
    best = Math.min(best, (await runScenario(scenario, 0, () => ({ plan: point, tick: point }))).weightedRmse);
  }
  expect(lowerBound(scenario, 0)).toBeLessThanOrEqual(best);
  expect(lowerBound(scenario, 0)).toBeGreaterThan(0.9 * best);
});

const SLOW = ['flyBy', 'optimum'];

it.each(Object.keys(EXPERIMENTS).filter((name) => THOROUGH || !SLOW.includes(name)))(
  'the quick %s experiment reproduces',
  async (name) => {
    const { claims } = await EXPERIMENTS[name](true);
    expect(claims.length).toBeGreaterThan(0);
    expect(claims.filter(({ holds }) => !holds)).toEqual([]);
  },
);
