import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { unpack } from '../../src/math/sym4.js';
import { cloneDwell, DwellDynamics, startDwell } from '../../src/micro/dwell.js';
import { exactCosts } from '../../src/micro/exact-costs.js';
import { gain } from '../../src/micro/gain.js';
import { Paths } from '../../src/micro/paths.js';
import { Policy } from '../../src/micro/policy.js';
import { spsa } from '../../src/micro/spsa.js';
import { drawStart } from '../../src/micro/starts.js';
import { StoppingCost } from '../../src/micro/stopping-cost.js';
import { segmentScene, trainingSettings, trainSegment } from '../../src/micro/training.js';
import { Look } from '../../src/model/measurement.js';
import * as oracle from '../support/oracle.js';
import {
  expectClose,
  missionOf,
  packed,
  PLATFORM,
  randomCovariance,
  randomTracks,
  reference,
  triangle,
} from '../support/tracks.js';

const platform = Float64Array.of(...PLATFORM.state, 5000);
const WEIGHTS = { alpha: { lead: 0.3, others: 0.7 }, beta: { lead: 2, others: 0.4 } };

describe.each(reference('stopping').cases)('reference dwell %#', (expected) => {
  const { operatingCost, detectionProbability, states, covariances } = expected;
  const model = missionOf({ radar: { detectionProbability }, dwell: { operatingCost, maxTicks: 12 } });
  const data = packed(states.map((state, n) => ({ state, covariance: covariances[n] })));
  const start = startDwell(data, [1, 0, 0, 0], Float64Array.of(...expected.platform, 5000));

  it('has the Jacobian, and the covariances after a hit and a miss', () => {
    const look = new Look();
    look.aim(start.data, 0, start.platform, 0.1);
    expectClose(
      [0, 5, 10].map((at) => [...look.rows.subarray(at, at + 4)]),
      expected.firstJacobian,
      1e-9,
    );
    for (const hit of [true, false]) {
      const dwell = cloneDwell(start);
      new DwellDynamics(model).tick(dwell, () => hit);
      expectClose(unpack(dwell.data, 4), hit ? expected.leadAfterHit : expected.leadAfterMiss, 1e-9);
    }
  });

  it('has the optimal and fixed-dwell costs', () => {
    expectClose(exactCosts(model, start), { optimal: expected.optimalCost, fixed: expected.fixedDwellCosts }, 1e-9);
  });

  it("has the same cost on training's simulated paths as in the exact tree", () => {
    const policy = new Policy(model);
    const [exact] = exactCosts(model, start, [(dwell) => policy.stops(policy.score(dwell, 0))]).rules;
    const paths = new Paths(model, gain, 20_000, () => cloneDwell(start), new Random(1));
    expect(Math.abs(paths.evaluate([1, 1, 1]).cost - exact)).toBeLessThan(0.02);
  });
});

describe('the stopping cost of an allocation dwell', () => {
  const aggregates = {
    mean: (v) => v.reduce((a, b) => a + b) / v.length,
    max: (v) => Math.max(...v),
    min: (v) => Math.min(...v),
  };

  it.each(Object.keys(aggregates))('and its gains agree with ml-matrix for F = %s', (aggregate) => {
    const random = new Random(4);
    const tracks = randomTracks(random, 4);
    const priors = tracks.map(({ covariance }) => Matrix.add(covariance, randomCovariance(random)).to2DArray());
    const shares = [0.3, 0.6, 0.1, 0];
    const dwell = {
      ...startDwell(packed(tracks), shares, platform),
      priors: Float64Array.from(priors.flatMap(triangle)),
    };
    const stopping = new StoppingCost(missionOf({ radar: { looksPerTick: 3 }, dwell: { ...WEIGHTS, aggregate } }));
    stopping.assess(dwell);

    const logs = tracks.map(({ state, covariance }, n) => {
      const missed = oracle.predict(covariance);
      const H = oracle.jacobian(oracle.move(state), oracle.move(PLATFORM.state));
      const hit = shares[n] ? oracle.update(missed, H, 3 * shares[n]) : missed;
      const next = 0.9 * oracle.logDet(hit) + 0.1 * oracle.logDet(missed);
      return {
        now: oracle.logDet(covariance),
        next,
        prior: oracle.logDet(priors[n]),
        priorNext: oracle.logDet(oracle.predict(priors[n])),
      };
    });
    const [lead] = logs.splice(1, 1);
    const now = aggregates[aggregate](logs.map((l) => 0.7 * l.prior - 0.4 * l.now));
    const next = aggregates[aggregate](logs.map((l) => 0.7 * l.priorNext - 0.4 * l.next));
    expectClose(stopping.cost, 2 * lead.now - 0.3 * lead.prior + now, 1e-9);
    const gains = [2 * (lead.now - lead.next), 0.3 * (lead.priorNext - lead.prior), now - next];
    expectClose([...stopping.gains], gains, 1e-6);
    expectClose([...stopping.gainsOf(dwell)], gains, 1e-6);
  });
});

describe.each(['gain', 'quadratic'])('the %s policy', (family) => {
  const settings = trainingSettings(missionOf({ dwell: WEIGHTS, policy: { family, allocation: [6, 3, 1] } }));
  const trained = trainSegment(settings, 0);

  // Theorem 4.3.1: +1 where a larger matrix makes going on more attractive.
  it.each([
    ['P of the lead', 'data', 4, 1],
    ['P̄ of the lead', 'priors', 0, -1],
    ['P of another', 'data', 18, -1],
    ['P̄ of another', 'priors', 10, 1],
  ])('is monotone in %s', (_name, column, at, direction) => {
    const random = new Random(5);
    for (let n = 0; n < 300; n++) {
      const drawn = trained.parameters.map(() => (family === 'gain' ? random.uniform(0.1, 3) : random.normal()));
      const policy = new Policy(settings, { family, segments: [{ parameters: n % 2 ? drawn : trained.parameters }] });
      const urge = (dwell) => (family === 'gain' ? 1 : -1) * policy.score(dwell, 0);
      const dwell = drawStart(settings, segmentScene(settings, 0), random);
      const before = urge(dwell);
      triangle(randomCovariance(random, 30, 1)).forEach((value, k) => (dwell[column][at + k] += value));
      expect(direction * (urge(dwell) - before)).toBeGreaterThan(0);
    }
  });

  it('reports its trace and its cost beside the best fixed dwell', () => {
    expect(trained.parameters).toHaveLength(family === 'gain' ? 3 : 16);
    expect(trained.trace.length).toBeGreaterThan(20);
    if (family === 'gain') expect(trained.cost).toBeLessThan(trained.bestFixedCost);
    else expect(Math.min(...trained.trace)).toBeLessThan(trained.trace[0]);
  });
});

describe('training', () => {
  it('scores quadratic as (4.45) with its last sign corrected', () => {
    const random = new Random(6);
    const tracks = randomTracks(random, 3);
    const theta = [0, 1, 2, 3].map(() => Matrix.columnVector([0, 1, 2, 3].map(() => random.normal())));
    const form = (k, n, scale) =>
      scale * theta[k].transpose().mmul(new Matrix(tracks[n].covariance)).mmul(theta[k]).get(0, 0);
    const dwell = startDwell(packed(tracks), [1, 0, 0], platform);
    dwell.priors = dwell.priors.map((value) => 2 * value);
    const policy = new Policy(missionOf(), {
      family: 'quadratic',
      segments: [{ parameters: theta.flatMap((v) => v.to1DArray()) }],
    });
    const others = (form(2, 1, 1) - form(3, 1, 2) + form(2, 2, 1) - form(3, 2, 2)) / 2;
    expectClose(policy.score(dwell, 0), -form(0, 0, 1) + form(1, 0, 2) + others, 1e-10);
    expect([0.99, 1].map((score) => policy.stops(score))).toEqual([false, true]);
  });

  it('descends a bowl by SPSA', () => {
    const { point } = spsa(([x, y]) => 1e6 * ((x - 1) ** 2 + 3 * (y + 2) ** 2), [0, 0], 600, new Random(7));
    expect(Math.hypot(point[0] - 1, point[1] + 2)).toBeLessThan(0.1);
  });
});
