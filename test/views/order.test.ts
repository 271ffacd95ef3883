import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { apart, boat, CAMERA, cameraMission, SITE, watchWith } from '../support/cameras.js';
import { runs } from '../support/effort.js';

const FROM_NORTH = { platform: { bearingDeg: 0 } };

/** The least Σ weight × ticks until shown, over every order. */
function bestWait(targets, slewTicks, viewTicks) {
  let best = Infinity;
  const search = (left, bearing, ticks, cost) => {
    if (left.length === 0) best = Math.min(best, cost);
    for (const next of cost < best ? left : []) {
      const end = ticks + slewTicks(bearing, next.bearing) + viewTicks;
      search(
        left.filter((other) => other !== next),
        next.bearing,
        end,
        cost + next.priority * end,
      );
    }
  };
  search(targets, 0, 0, 0);
  return best;
}

describe('the order of views', () => {
  it.each([
    ['a fast drive', 60, undefined],
    ['a slow drive', 10, undefined],
    ['a drive with stops', 20, [-180, 180]],
  ])('for 8 still targets and %s is within 2 percent of the best', (_, slewRateDeg, travelDeg) => {
    for (let seed = 1; seed <= runs(40); seed++) {
      const random = new Random(seed, slewRateDeg);
      const spread = random.uniform(0, 3);
      const targets = Array.from({ length: 8 }, (_, id) => {
        return { id, bearing: random.uniform(-180, 180), priority: Math.exp(random.uniform(-spread, spread)) };
      });
      const tracks = targets.map(({ id, bearing, priority }) => boat(id, bearing, { priority }));
      const stream = watchWith(cameraMission({ slewRateDeg, travelDeg, beamWidthDeg: undefined }), tracks, FROM_NORTH);
      while (stream.views().length < 9) stream.run(5);
      const shownAt = (id) => stream.views().find(({ targets }) => targets.includes(id)).from + 30;
      const wait = targets.reduce((sum, { id, priority }) => sum + priority * shownAt(id), 0);
      const slewTicks = (a, b) => Math.ceil((10 * (travelDeg ? Math.abs(a - b) : apart(a, b))) / slewRateDeg) - 1;
      const ratio = wait / bestWait(targets, slewTicks, 35);
      expect(ratio).toBeGreaterThan(0.999);
      expect(ratio).toBeLessThan(1.02);
    }
  });

  it('takes a track that is about to leave before more threatening ones', () => {
    const others = [10, 20, 30].map((bearing) => boat(bearing, bearing, { priority: 3 }));
    const orderWith = (away) =>
      watchWith(cameraMission({ maxRange: 2080 }), [...others, boat('leaver', 300, { away })], FROM_NORTH)
        .run(20)
        .order();
    expect(orderWith(0).indexOf('leaver')).toBe(3);
    expect(orderWith(10)[0]).toBe('leaver');
  });

  it('shows in one view the tracks that fit a frame, but not one that would drift out of it', () => {
    const boats = [boat('a', 40, { priority: 2 }), boat('b', 43), boat('c', 39.5, { across: -40 }), boat('d', 48)];
    const stream = watchWith(cameraMission(), boats, FROM_NORTH).run(14);
    const shared = stream.views().find(({ targets }) => targets.includes('a'));
    expect([...shared.targets].sort()).toEqual(['a', 'b']);
    expect(stream.looks[shared.from][0].bearingDeg).toBeCloseTo(41.5, 1);
    expect(stream.looks[shared.from][0].fieldOfViewDeg).toBeCloseTo(3.9, 1);
  });

  it('shows a newcomer next, without breaking the view under way', () => {
    const stream = watchWith(cameraMission(), [boat('a', 0), boat('b', 20), boat('c', 40)], FROM_NORTH).run(13);
    stream.tick({ tracks: [boat('new', 180)] });
    const views = stream.run(12).views();
    expect(views.findIndex(({ targets }) => targets[0] === 'new')).toBe(views.findIndex(({ to }) => to > 131) + 1);
    expect(views.slice(0, -1).every(({ from, to }) => (to - from) % 30 === 0)).toBe(true);
  });

  it('shows every track once a round, however small its threat, and never one of priority 0', () => {
    const boats = [1000, 1, 0.001, 0].map((priority, id) => boat(id, 30 * id, { priority }));
    const stream = watchWith(cameraMission(), boats).run(100);
    const seconds = (id) => stream.looks.filter(([{ targets }]) => targets[0] === id).length / 10;
    expect(seconds(3)).toBe(0);
    expect(seconds(0) - seconds(2)).toBeLessThanOrEqual(3);
  });

  it('waits repeatSeconds before it shows a track again', () => {
    const stream = watchWith(cameraMission({ view: { seconds: 3, repeatSeconds: 20 } }), [boat('a', 0), boat('b', 30)]);
    const [first, second] = stream
      .run(40)
      .views()
      .filter(({ targets }) => targets[0] === 'a');
    expect(second.from - first.to).toBeGreaterThanOrEqual(200);
    expect(second.from - first.to).toBeLessThan(220);
    expect(stream.looks[150][0].purpose).toBe('idle');
  });
});

describe('several sensors', () => {
  const pair = cameraMission({}, { sensors: [{ id: 'left' }, { id: 'right' }] });

  it.each([1, 2, 30])('never put two cameras on one of %d tracks', (count) => {
    const random = new Random(count);
    const boats = Array.from({ length: count }, (_, id) =>
      boat(id, random.uniform(0, 120), { across: random.uniform(-9, 9) }),
    );
    const stream = watchWith(pair, boats).run(60);
    for (const [left, right] of stream.looks) {
      expect(left.targets.filter((id) => right.targets.includes(id))).toEqual([]);
      if (left.point) expect(left.point).not.toEqual(right.point);
    }
    expect(new Set([0, 1].flatMap((n) => stream.views(n).flatMap(({ targets }) => targets))).size).toBe(count);
  });

  it('give each camera the tracks on its own side', () => {
    const boats = [80, 90, 100, 260, 270, 280].map((bearing) => boat(bearing, bearing));
    const stream = watchWith(pair, boats, { platforms: { left: { bearingDeg: 290 }, right: { bearingDeg: 70 } } }).run(
      11,
    );
    expect([stream.order(0), stream.order(1)]).toEqual([
      [280, 270, 260],
      [80, 90, 100],
    ]);
  });

  it.each([
    ['unavailable', { available: false }],
    ['jammed', { bearingDeg: 200 }],
  ])('leave all to one camera when the other is %s', (_, left) => {
    const boats = [0, 40, 80].map((bearing) => boat(bearing, bearing));
    const stream = watchWith(pair, boats, { platforms: { left } }).run(30, () => ({ platforms: { left } }));
    expect([stream.order(0), new Set(stream.order(1)).size]).toEqual([[], 3]);
  });

  const sensors = [
    { id: 'radar', radar: { beamWidthDeg: 2 } },
    { id: 'eye', radar: CAMERA },
  ];
  const mixed = { sensors, platform: SITE, targets: { accelerationSigma: 0 } };

  it('have a radar sharpen a track that is too vague to frame, and then leave it', () => {
    const stream = watchWith(mixed, [boat('vague', 50, { sigma: 150 }), boat('threat', 120, { priority: 1000 })]);
    expect(stream.last[0]).toMatchObject({ purpose: 'track', targets: ['vague'] });
    stream.tick({ tracks: [boat('vague', 50, { sigma: 20 })] });
    expect(stream.last[0].targets).toEqual(['threat']);
  });

  it('have a radar sharpen a track for the camera, though it is inside its goal', () => {
    const stream = watchWith({ ...mixed, sensors: [{ id: 'radar', radar: { beamWidthDeg: 60 } }, sensors[1]] }, [
      boat('vague', 50, { sigma: 150, accuracy: 5000 }),
    ]);
    expect(stream.last[0]).toMatchObject({ why: 'cue', targets: ['vague'] });
  });

  it('warn of a vague track that no radar can sharpen', () => {
    const stream = watchWith(cameraMission(), [boat('vague', 50, { sigma: 150 })]).run(10);
    expect(stream.warnings).toMatchObject([{ id: 'vague', code: 'track-too-vague' }]);
  });

  it('leave search to the radar', () => {
    const polygon = [
      [500, 500],
      [3000, 500],
      [3000, 3000],
    ];
    const search = { regions: [{ id: 'bay', polygon, arrivalsPerMinute: 5 }] };
    const zoom = { id: 'eye', radar: { view: CAMERA.view } };
    const { looks } = watchWith({ ...mixed, sensors: [zoom, sensors[0]], search }, []).run(3);
    expect(new Set(looks.map((both) => both.map(({ purpose }) => purpose).join()))).toEqual(new Set(['idle,search']));
  });
});
