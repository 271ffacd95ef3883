import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { rankProbability } from '../../src/macro/rank.js';
import { Random } from '../../src/math/random.js';
import * as oracle from '../support/oracle.js';
import {
  config,
  diagonal,
  expectClose,
  expectFinite,
  missionOf,
  quantile,
  randomTracks,
  reference,
  track,
} from '../support/tracks.js';

const queueOf = (settings, tracks) => new Scheduler(config(settings)).schedule({ tracks }).queue;

describe('threat moments', () => {
  it.each(reference('queues').cases)('give reference queue %# to 1e-9', ({ mission, tracks, queue }) => {
    expectClose(new Scheduler(mission).schedule({ tracks }).queue, queue, 1e-9);
  });

  it('by auto are within 5% (mean) and 25% (standard deviation) of the reference for 95% of tracks', () => {
    const { mission, tracks, moments } = reference('moments');
    const { queue } = new Scheduler(mission).schedule({ tracks });
    const pairs = moments.map((expected) => [queue.find(({ id }) => id === expected.id), expected]);
    expect(
      quantile(
        pairs.map(([a, b]) => Math.abs(a.threat / b.threat - 1)),
        0.95,
      ),
    ).toBeLessThan(0.05);
    expect(
      quantile(
        pairs.map(([a, b]) => Math.abs(Math.sqrt(a.threatVariance / b.threatVariance) - 1)),
        0.95,
      ),
    ).toBeLessThan(0.25);
  });

  it.each([[[130, 5.5, 84, 8.1]], [[130, 90, 84, -200]]])('by taylor1 match a numerical gradient at %j', (state) => {
    const { assets } = missionOf();
    const variances = [100, 4, 300, 9];
    const slope = (k) =>
      [1e-4, -1e-4].reduce((sum, h) => sum + oracle.threat(assets, ...state.with(k, state[k] + h)) / (2 * h), 0);
    const threatVariance = variances.reduce((sum, variance, k) => sum + variance * slope(k) ** 2, 0);
    const [entry] = queueOf({ threat: { moments: 'taylor1' } }, [track('t', state, diagonal(variances))]);
    expectClose(entry, { threat: oracle.threat(assets, ...state), threatVariance }, 1e-6);
  });

  it('replace a second-order mean that is not positive, with a warning', () => {
    const settings = { assets: [{ id: 'a', position: [0, 0] }], threat: { moments: 'taylor2' } };
    const { queue, warnings } = new Scheduler(settings).schedule({ tracks: [track('t', [0, 0, 0, 0])] });
    expect(queue[0].threat).toBeCloseTo(1 / 50, 12);
    expect(warnings).toMatchObject([{ id: 't', code: 'mean-replaced' }]);
  });

  it.each(['auto', 'taylor1', 'taylor2'])('by %s name the asset that adds most', (moments) => {
    const near = [
      [230, 0, -150, 0],
      [-170, 0, 220, 0],
      [400, 0, 25, 0],
    ].map((state, n) => track(n, state, diagonal([400, 1, 400, 1])));
    expect(
      queueOf({ threat: { moments } }, near)
        .map(({ id, asset }) => `${id}:${asset}`)
        .sort(),
    ).toEqual(['0:a1', '1:a2', '2:a3']);
  });
});

describe('the rank probability', () => {
  it('minimises the squared error in mean and variance, as a search finds', () => {
    const random = new Random(3);
    for (let n = 0; n < 200; n++) {
      const [mean, variance] = [random.uniform(0, 16), random.uniform(0, 5)];
      const error = (p) => (10 * p - mean) ** 2 + (10 * p * (1 - p) - variance) ** 2;
      const least = Math.min(...Array.from({ length: 2001 }, (_, k) => error(k / 2000)));
      expect(error(rankProbability(mean, variance, 10))).toBeLessThanOrEqual(least + 1e-9);
    }
  });

  it('keeps its precision at both extremes', () => {
    expect(rankProbability(1e9, 1, 10)).toBe(1);
    expectClose(rankProbability(3e-200, 1e-200, 10), 2e-201, 1e-15);
    expectClose(rankProbability(1e250, 1e250, 10), 1, 1e-15);
  });
});

describe('the queue', () => {
  it('never depends on input order, starts its ratios at 1, never raises them, and shares out the whole', () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 25 }),
      fc.constantFrom('auto', 'taylor1', 'taylor2'),
      (seed, count, moments) => {
        const random = new Random(seed);
        const tracks = randomTracks(random, count);
        // Twins leave only the id to break the tie.
        tracks.push({ ...tracks[0], id: 7 }, { ...tracks[0], id: '7' }, { ...tracks[0], id: 10 });
        const shuffled = tracks
          .map((one) => [random.next(), one])
          .sort(([a], [b]) => a - b)
          .map(([, one]) => one);
        const queue = queueOf({ threat: { moments } }, tracks);
        expect(queueOf({ threat: { moments } }, shuffled)).toEqual(queue);
        expect(queue[0].timeRatio).toBe(1);
        expect(queue.every((entry, n) => n === 0 || entry.timeRatio <= queue[n - 1].timeRatio)).toBe(true);
        expect(queue.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 12);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('holds only finite numbers and positive threats at the ends of every range', () => {
    const among = fc.constantFrom;
    const [position, velocity] = [among(0, 1e-4, 220, -1e8), among(0, 3, -300, 1e5)];
    const variances = fc.tuple(among(0, 1e-9, 1e4, 1e14), among(1e-300, 1, 1e10), among(1, 1e14), among(0, 1e10));
    const tracks = fc.array(fc.tuple(fc.tuple(position, velocity, position, velocity), variances), {
      minLength: 1,
      maxLength: 4,
    });
    const threat = fc.record({
      moments: among('auto', 'taylor1', 'taylor2'),
      speedScale: among(0.01, 1, 1e5),
      normalize: fc.boolean(),
      threatWeight: among(1e-9, 5e5),
    });
    const property = fc.property(tracks, threat, among(0, 50, 1e8), (rows, settings, radius) => {
      const assets = [{ id: 'a', position: [0, 0], radius }];
      const extreme = { ...settings, speedCap: 300 * settings.speedScale, rankLevels: 1e6 };
      const queue = queueOf(
        { assets, threat: extreme },
        rows.map(([state, covariance], id) => ({ id, state, covariance })),
      );
      expect(queue).toHaveLength(rows.length);
      expectFinite(queue);
      expect(queue.every((entry) => entry.threat > 0)).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});
