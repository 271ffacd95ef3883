import { describe, expect, it } from 'vitest';
import { Manager } from '../../src/manager/manager.js';
import { beamLoop, codesOf, RAD, trackAt, turn } from '../support/beams.js';

const wedge = (id, from, to, arrivalsPerMinute = 10) => {
  const corner = (deg, range) => [range * Math.sin(deg * RAD), range * Math.cos(deg * RAD)];
  return {
    id,
    arrivalsPerMinute,
    polygon: [corner(from, 5000), corner(from, 9000), corner(to, 9000), corner(to, 5000)],
  };
};
const SEARCH = { radar: { beamWidthDeg: 4 }, search: { regions: [wedge('coast', 10, 50)] } };
const share = (ticks, purpose) => ticks.filter(([look]) => look.purpose === purpose).length / ticks.length;
const errorOf = ({ covariance }) => Math.sqrt(covariance[0][0] + covariance[2][2]);

describe('search', () => {
  it('covers its region with no tracks at all, and goes on where it was after a plan or a move', () => {
    const [loop, twin] = [beamLoop(SEARCH, []), beamLoop(SEARCH, [])];
    const looks = loop.run(14).flat();
    for (const { purpose, point, bearingDeg } of looks) {
      expect(purpose).toBe('search');
      expect(Math.abs(turn(bearingDeg, Math.atan2(point[0], point[1]) / RAD))).toBeLessThanOrEqual(2);
    }
    for (let deg = 11; deg < 50; deg += 2)
      expect(
        looks.some(({ bearingDeg }) => Math.abs(bearingDeg - deg) <= 2.5),
        `${deg}`,
      ).toBe(true);
    twin.run(5);
    twin.desk.manager = Manager.restore(structuredClone(twin.desk.manager.snapshot()), () => twin.desk.active);
    expect(twin.desk.manager.handle({ type: 'plan', tracks: [] }).looks).toEqual([looks[5]]);
  });

  it('expects as many undetected targets as have arrived, less what track looks would have found', () => {
    const regions = [wedge('lit', 19, 21, 60), wedge('dark', 100, 110, 60)];
    const settings = {
      radar: { beamWidthDeg: 4, sector: { centerDeg: 20, widthDeg: 30 } },
      search: { regions, missDistance: 0.001 },
    };
    const { run, desk, replies } = beamLoop(settings, [trackAt('a', 20)]);
    expect(share(run(20), 'track')).toBe(1);
    const { x, y, undetected } = desk.manager.intake.planner.grid;
    const total = (north) =>
      undetected.reduce((sum, count, cell) => sum + (y[cell] > x[cell] === north ? count : 0), 0);
    // One a second: for the 10 s that a stream starts with and 2 more, or 0.1 a tick of which 0.1 survive each look.
    expect(total(false)).toBeCloseTo(12, 6);
    expect(total(true)).toBeCloseTo(0.1 / 9, 6);
    expect(replies.flatMap(({ warnings = [] }) => warnings)).toMatchObject([{ id: 'dark', code: 'region-uncovered' }]);
  });

  it('splits the ground between sensors', () => {
    for (const [a, b] of beamLoop({ ...SEARCH, sensors: [{ id: 'a' }, { id: 'b' }] }, []).run(4)) {
      expect(Math.abs(turn(a.bearingDeg, b.bearingDeg))).toBeGreaterThan(3);
    }
  });

  it.each([0, 0.25, 0.7])('keeps a minShare of %d from tracks that would take it all', (minShare) => {
    const settings = { ...SEARCH, search: { ...SEARCH.search, missDistance: 0.01, minShare } };
    expect(share(beamLoop(settings, [trackAt('a', 90)]).run(40), 'search')).toBeCloseTo(minShare, 6);
  });

  it('goes on when every track is false, though the sensor then seems dead', () => {
    const loop = beamLoop(
      SEARCH,
      [90, 120, 150, 180].map((deg) => trackAt(deg, deg, 10_000, { sigma: 100 })),
    );
    for (const { id } of loop.tracks) loop.dark.add(id);
    loop.run(300);
    expect(codesOf(loop.replies)).toEqual(['sensor-silent']);
    expect(share(loop.run(100), 'search')).toBeGreaterThanOrEqual(0.5);
  });
});

describe('an accuracy goal', () => {
  const GOAL = { radar: { beamWidthDeg: 4 }, targets: { accuracy: 100, accelerationSigma: 10 } };

  it('is held with most of the time left idle, or for search', () => {
    for (const [settings, rest] of [
      [GOAL, 'idle'],
      [{ ...GOAL, search: SEARCH.search }, 'search'],
    ]) {
      const loop = beamLoop(settings, [trackAt('a', 90), trackAt('b', 120)]);
      const ticks = Array.from({ length: 150 }, () => {
        for (const track of loop.tracks) expect(errorOf(track)).toBeLessThan(100);
        return loop.run(1)[0];
      });
      expect(share(ticks, rest)).toBeGreaterThan(0.8);
      expect(share(ticks, 'track')).toBeGreaterThan(0);
      expect(loop.replies.at(-1).outsideGoal).toBe(0);
    }
  });

  it("may be a track's own, on a mission with no beam, and follows its own accelerationSigma", () => {
    const looksAt = (accelerationSigma) =>
      share(
        beamLoop({}, [trackAt('a', 0, 5000, { scheduling: { accuracy: 60, accelerationSigma } })]).run(100),
        'track',
      );
    expect(looksAt(30)).toBeGreaterThan(2 * looksAt(0.5) + 0.03);
    const { replies } = beamLoop({}, [trackAt('a', 0, 5000, { scheduling: { accuracy: 60 } })], { strategy: 'queue' });
    expect(codesOf(replies)).toEqual(['scheduling-unused']);
  });

  it('takes one of two sensors, not both, and looks sooner at a target that could turn out of the beam', () => {
    const settings = { radar: { beamWidthDeg: 4 }, targets: { accuracy: 5000 } };
    const fast = trackAt('a', 0, 10_000, { speed: -250 });
    const ticks = beamLoop({ ...settings, sensors: [{ id: 'a' }, { id: 'b' }] }, [fast]).run(120);
    const busy = ticks.flatMap((looks, tick) => looks.filter(({ purpose }) => purpose === 'track').map(() => tick));
    expect(new Set(busy).size).toBe(busy.length);
    // A turn of 30 m/s² covers half the beam, 270 m at 7.7 km, in 4.2 s.
    expect(busy[1] - busy[0]).toBeLessThan(50);
    expect(busy[1] - busy[0]).toBeGreaterThan(30);
  });

  it('keeps a track in a narrow beam, however loose the goal', () => {
    const loop = beamLoop({ radar: { beamWidthDeg: 2 }, targets: { accuracy: 5000, accelerationSigma: 10 } }, [
      trackAt('a', 0),
    ]);
    loop.run(300);
    expect(Math.sqrt(loop.tracks[0].covariance[0][0]) / loop.tracks[0].state[2] / RAD).toBeLessThan(0.5);
  });

  it('is given up for the least threatening first, with a warning of how many', () => {
    const tracks = Array.from({ length: 16 }, (_, n) =>
      trackAt(n, 10 * n, 10_000, { scheduling: { priority: 16 - n } }),
    );
    const loop = beamLoop({ ...GOAL, targets: { accuracy: 70, accelerationSigma: 30 } }, tracks);
    loop.run(120);
    const held = loop.tracks.map((track) => errorOf(track) <= 70);
    expect(held.slice(0, 3)).toEqual([true, true, true]);
    expect(held.slice(-3)).toEqual([false, false, false]);
    expect(loop.replies.at(-1).outsideGoal).toBe(held.filter((within) => !within).length);
    expect(loop.replies.flatMap(({ warnings = [] }) => warnings)).toMatchObject([
      { code: 'goals-unmet', detail: expect.stringMatching(/^\d+ of 16/) },
    ]);
  });

  it('that is out of reach does not starve the other tracks', () => {
    const loop = beamLoop(GOAL, [
      trackAt('greedy', 0, 10_000, { scheduling: { accuracy: 1, priority: 50 } }),
      trackAt('b', 30),
    ]);
    loop.run(250);
    expect(errorOf(loop.tracks[1])).toBeLessThan(100);
  });

  it.each([3.5, -3.5])('finds a target that has slipped %d° by looking to either side', (offset) => {
    const loop = beamLoop(GOAL, [trackAt('a', 0, 10_000, { sigma: 75 })]);
    loop.run(1);
    loop.offsets.a = offset;
    while (loop.replies.at(-1).looks[0].purpose === 'idle') loop.run(1);
    const purposes = loop.run(8).map(([{ purpose }]) => purpose);
    expect(purposes.join(' ')).toMatch(/^(track ){1,5}reacquire/);
    expect(loop.offsets).toEqual({});
  });

  it.each([
    [GOAL, 'accuracy'],
    [SEARCH, 'search'],
  ])("and search are refused to the thesis's strategies", (settings, name) => {
    expect(beamLoop(settings, [], { strategy: 'uncertainty' }).replies[0].detail).toMatch(
      new RegExp(`uncertainty.*${name}`),
    );
  });
});
