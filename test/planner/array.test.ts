import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/library/scheduler.js';
import { Manager } from '../../src/manager/manager.js';
import { Random } from '../../src/math/random.js';
import { Policy } from '../../src/micro/policy.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { Metrics } from '../../src/server/metrics.js';
import { countPlan, emptyTally } from '../../src/server/tally.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { apartDeg, arrayMission, arrayStream, timeOf, trackAt, wedgeRegion } from '../support/arrays.js';
import { runs, THOROUGH } from '../support/effort.js';
import { play } from '../support/scenes.js';
import { streamOf } from '../support/watch.js';

const plan = (settings, tracks, fields = {}) => arrayStream(settings).handle({ type: 'plan', tracks, ...fields });
const planned = (settings, tracks, ticks) => new Scheduler(arrayMission(settings)).looks({ tracks, ticks }).ticks;
const lookAt = (looks, id) => looks.find(({ targets }) => targets[0] === id);
const spread = (count, scheduling = () => ({ rcs: 1 })) =>
  Array.from({ length: count }, (_, n) => trackAt(n, -60 + (120 * n) / count, 50_000, scheduling(n)));

describe('the length of a look', () => {
  it('goes by size, range and scan', () => {
    const tracks = [
      trackAt('large', 0, 30_000, { rcs: 100 }),
      trackAt('near', 10, 30_000, { rcs: 1 }),
      trackAt('aside', 55, 30_000, { rcs: 1 }),
      trackAt('far', -10, 80_000, { rcs: 1 }),
      trackAt('behind', 180),
    ];
    const { looks, warnings } = plan({}, tracks);
    const seconds = ['large', 'near', 'aside', 'far'].map((id) => lookAt(looks, id).seconds);
    expect([looks.length, seconds[0], seconds[3]]).toEqual([4, 0.00025, 0.016]);
    expect(seconds[2] / seconds[1]).toBeGreaterThan(3);
    expect(lookAt(looks, 'aside').bearingDeg).toBeCloseTo(55);
    expect(warnings).toMatchObject([{ id: 'behind', code: 'track-out-of-view' }]);
  });

  it('is a mode, if there are modes', () => {
    const modes = [
      { id: 'long', seconds: 0.01 },
      { id: 'short', seconds: 0.001 },
    ];
    const tracks = [trackAt('a', 0, 20_000, { rcs: 10 }), trackAt('b', 20, 70_000, { rcs: 1 })];
    const { looks } = plan({ array: { lookSeconds: undefined, modes } }, tracks);
    expect(['a', 'b'].map((id) => lookAt(looks, id))).toMatchObject([
      { mode: 'short', seconds: 0.001 },
      { mode: 'long' },
    ]);
  });

  it('grows after misses, and shrinks after a strong echo', () => {
    const settings = { targets: { accuracy: 20 } };
    const stream = arrayStream(settings);
    const lengths = [stream.handle({ type: 'plan', tracks: [trackAt('a', 0)] })]
      .concat(Array.from({ length: 20 }, () => stream.handle({ type: 'tick' })))
      .flatMap(({ looks }) => looks.map(({ seconds }) => seconds));
    expect(Math.max(...lengths)).toBeGreaterThan(3 * lengths[0]);

    const after = (snrDb) => {
      const other = arrayStream(settings);
      other.handle({ type: 'plan', tracks: [trackAt('a', 0)] });
      return other.handle({ type: 'tick', tracks: [{ ...trackAt('a', 0), covariance: [5e3, 80, 5e3, 80], snrDb }] });
    };
    expect([45, 12].map((snrDb) => after(snrDb).looks[0].seconds > 0.0005)).toEqual([false, true]);
    expect(after('loud')).toMatchObject({ looks: after(null).looks, warnings: [{ id: 'a', code: 'snr-unusable' }] });
  });

  it('is not cut short by detections that a plan only assumes', () => {
    const lengths = planned({}, [trackAt('a', 0)], 30).map(({ looks }) => looks[0].seconds);
    expect(new Set(lengths).size).toBe(1);
  });

  it("in search, goes by the cells' range and rcs", () => {
    const regions = [
      wedgeRegion(-30, -20, 20_000, 30_000),
      wedgeRegion(-5, 5, 20_000, 30_000, { rcs: 0.05 }),
      wedgeRegion(20, 30, 50_000, 60_000),
    ];
    const looks = planned({ array: { share: 0.2 }, search: { regions, cellSize: 500 } }, [], 20).flatMap(
      ({ looks }) => looks,
    );
    const [near, small, far] = [-25, 0, 25].map((middle) => {
      const there = looks.filter(({ bearingDeg }) => apartDeg(bearingDeg, middle) < 6);
      return there.reduce((sum, { seconds }) => sum + seconds, 0) / there.length;
    });
    expect(new Set(looks.map(({ purpose }) => purpose))).toEqual(new Set(['search']));
    expect(Math.min(small, far) / near).toBeGreaterThan(3);
  });
});

describe("an array's time", () => {
  it('keeps to a reported share for one tick', () => {
    const stream = arrayStream({ array: { share: 0.2 } });
    const used = [
      stream.handle({ type: 'plan', tracks: spread(40), platform: { share: 0.5 } }),
      stream.handle({ type: 'tick' }),
      stream.handle({ type: 'tick', platform: { share: 0 } }),
    ].map(({ looks }) => timeOf(looks));
    [0.05, 0.02, 0].forEach((seconds, n) => {
      expect(used[n]).toBeLessThanOrEqual(seconds + 1e-12);
      expect(used[n]).toBeGreaterThanOrEqual(0.9 * seconds);
    });
  });

  it('is left free where goals are met', () => {
    const ticks = planned({ targets: { accuracy: 170, accelerationSigma: 3 } }, spread(20), 100);
    const looks = ticks.flatMap((tick) => tick.looks);
    expect(timeOf(looks) / 10).toBeLessThan(0.01);
    expect(new Set(looks.map(({ why }) => why))).toEqual(new Set(['goal']));
  });

  it('keeps every bound that it can, and otherwise those of the most threatening', () => {
    const longestWaits = (share) => {
      const tracks = spread(30, (n) => ({ rcs: 1, priority: n === 15 ? 1e6 : n > 15 && n < 19 ? 1000 : 1 }));
      const ticks = planned({ array: { share }, dwell: { maxRevisitSeconds: 0.5 } }, tracks, 30);
      return tracks.map(({ id }) => {
        const seen = [
          -1,
          ...[...ticks.keys()].filter((n) => ticks[n].looks.some(({ targets }) => targets.includes(id))),
          30,
        ];
        return Math.max(...seen.slice(1).map((tick, n) => tick - seen[n]));
      });
    };
    expect(Math.max(...longestWaits(0.15))).toBeLessThanOrEqual(5);
    expect(Math.max(...longestWaits(0.03).slice(15, 19))).toBeLessThanOrEqual(5);
  });

  it.each([0.25, 0.05])('gives search a minShare of %d, and no more', (minShare) => {
    const search = {
      regions: [wedgeRegion(70, 75, 20_000, 30_000, { arrivalsPerMinute: 1e-4 })],
      minShare,
      cellSize: 500,
    };
    const looks = planned({ array: { share: 0.2 }, search }, spread(40), 30).flatMap((tick) => tick.looks);
    expect(timeOf(looks.filter(({ why }) => why === 'min-share')) / 0.6).toBeCloseTo(minShare, 1.5);
  });

  it.runIf(THOROUGH).each([
    [60, 1],
    [150, 10],
  ])('names a share that meets goals of %d m, and is not far too much', (accuracy, accelerationSigma) => {
    const lastReplies = (share) => {
      const mission = arrayMission({ array: { share }, targets: { accuracy, accelerationSigma } });
      const traffic = { count: 60, wedge: { ranges: [40_000, 70_000], bearingsDeg: [-60, 60] }, speed: 50 };
      const simulation = new Simulation(readScenario({ mission, traffic, variety: { rcsDb: [0, 10] } }), 0);
      const stream = new Scheduler(mission).createManager();
      const replies = [stream.handle({ type: 'plan', ...simulation.picture() })];
      while (replies.length < 300) replies.push(stream.handle(simulation.tick(replies.at(-1))));
      return replies.slice(40);
    };
    const { detail } = lastReplies(0.01)
      .flatMap(({ warnings = [] }) => warnings)
      .findLast(({ code }) => code === 'goals-unmet');
    const share = Number(/would need about ([\d.]*\d)/.exec(detail)[1]);
    const outside = (replies) => replies.slice(-100).reduce((sum, { outsideGoal }) => sum + outsideGoal, 0) / 100;
    expect(outside(lastReplies(share))).toBeLessThan(0.5);
    expect(outside(lastReplies(share / 6))).toBeGreaterThan(3);
  });

  it('is in the watch frames and the metrics', async () => {
    const { send, frame } = streamOf(arrayMission({ array: { share: 0.2 } }));
    const { looks } = send({ type: 'plan', tracks: spread(40) });
    expect(frame().sensors[0].array).toMatchObject({ share: 0.2, boresightDeg: 0, lookCount: looks.length });
    send({ type: 'tick', platform: { share: 0 } });
    const { sensors, ticks } = frame();
    expect([sensors[0].look.purpose, ticks[0].looks.length]).toEqual(['idle', 1]);
    expect(sensors[0].shares.track).toBeCloseTo(timeOf(looks) / 0.1, 9);

    const metrics = new Metrics();
    metrics.count(countPlan(emptyTally(), [], looks));
    const [, seconds] = /look_seconds_total{sensor="radar",purpose="track"} (.*)/.exec(
      await metrics.registry.metrics(),
    );
    expect(Number(seconds)).toBeCloseTo(timeOf(looks) - 0.00025 * looks.length, 9);
  });
});

describe('a face', () => {
  const turning = { radar: { sector: { centerDeg: 0, widthDeg: 90 } }, array: { rpm: 30 } };
  const ring = Array.from({ length: 36 }, (_, n) => trackAt(n, 10 * n, 50_000, { rcs: 1 }));

  it('that turns goes by its reports, and turns on between them', () => {
    const stream = arrayStream(turning);
    const replies = [
      stream.handle({ type: 'plan', tracks: ring, platform: { boresightDeg: 200 } }),
      stream.handle({ type: 'tick' }),
    ];
    replies.forEach(({ looks, warnings }, tick) => {
      expect([looks.length > 3, warnings]).toEqual([true, undefined]);
      for (const { bearingDeg, startSeconds } of looks)
        expect(apartDeg(bearingDeg, 200 + 180 * (tick / 10 + startSeconds))).toBeLessThanOrEqual(45 + 1e-6);
    });
  });

  it('that turns keeps a bound of more than a turn', () => {
    const ticks = planned({ ...turning, targets: { accuracy: 1e5 }, dwell: { maxRevisitSeconds: 3 } }, ring, 70);
    for (const { id } of ring) {
      const seen = [0, ...ticks.filter(({ looks }) => lookAt(looks, id)).map(({ time }) => time), 7];
      expect(Math.max(...seen.slice(1).map((time, n) => time - seen[n]))).toBeLessThanOrEqual(3 + 1e-9);
    }
  });

  it('shares the tracks with other faces', () => {
    const sensors = [0, 90, 180, 270].map((boresightDeg) => ({
      id: `${boresightDeg}`,
      radar: { array: { boresightDeg } },
    }));
    const looks = planned({ sensors, array: { share: 0.1 } }, ring, 5).flatMap((tick) => tick.looks);
    expect(new Set(looks.flatMap(({ targets }) => targets)).size).toBe(36);
    expect(Math.max(...looks.map(({ sensor, bearingDeg }) => apartDeg(bearingDeg, Number(sensor))))).toBeLessThan(65);
  });
});

it('carries on alike on another thread', () => {
  const { mission } = resolveMission(
    arrayMission({ array: { rpm: 20 }, search: { regions: [wedgeRegion(0, 30, 20_000, 30_000)], cellSize: 1000 } }),
  );
  const active = { mission, policy: new Policy(mission) };
  const first = new Manager(() => active);
  first.handle({ type: 'plan', tracks: spread(10) });
  first.handle({ type: 'tick' });
  const moved = Manager.restore(structuredClone(first.snapshot()), () => active);
  for (let tick = 0; tick < 3; tick++) expect(moved.handle({ type: 'tick' })).toEqual(first.handle({ type: 'tick' }));
});

// The simulator throws at a look that overlaps, passes the share, or starts outside the sector.
it.each(Array.from({ length: runs(15) }, (_, seed) => seed))(
  'gives a random array %d only looks that it can make, and holds its tracks',
  async (seed) => {
    const random = new Random(seed);
    const maybe = (value) => (random.next() < 0.4 ? value : undefined);
    const moves = maybe({ path: 'line', state: [0, 0, 0, 100], durationSeconds: 100, altitude: 3000 });
    const mission = arrayMission({
      array: {
        share: random.uniform(0.2, 1),
        rpm: maybe(random.uniform(-60, 60)),
        boresightDeg: random.uniform(-20, 20),
      },
      radar: {
        tickSeconds: maybe(0.5),
        beamHeightDeg: maybe(3),
        delayTicks: maybe(2),
        northOffsetDeg: maybe(40),
        sector: maybe({ centerDeg: 5, widthDeg: 100, from: moves && 'heading' }),
      },
      platform: moves ?? { path: 'fixed', position: [0, 0], altitude: 500 },
      targets: { accelerationSigma: 2, accuracy: maybe(100) },
      dwell: { maxRevisitSeconds: maybe(2) },
      search: maybe({ regions: [wedgeRegion(-30, 30, 10_000, 40_000, { altitudes: [1000, 5000] })], cellSize: 2000 }),
    });
    const relief = maybe({ hills: 20, height: 300, radius: 800, halfWidth: 10_000, cellSize: 500 });
    const traffic = {
      count: 12,
      wedge: { ranges: [15_000, 45_000], bearingsDeg: [-30, 30] },
      speed: 100,
      altitudes: [2000, 6000],
    };
    const scenario = readScenario({
      mission,
      traffic,
      ticks: 60,
      warmupTicks: 45,
      variety: { rcsDb: [0, 10] },
      ...(relief && { relief }),
    });
    // A track that got no look would be some 150 m off.
    expect((await play(scenario, 'revisit')).weightedRmse).toBeLessThan(mission.targets.accuracy ? 150 : 110);
    await play({ ...scenario, ticks: 10, warmupTicks: 0 }, ['fixed-length', 'van-keuk', 'q-ram', 'priority'][seed % 4]);
  },
);
