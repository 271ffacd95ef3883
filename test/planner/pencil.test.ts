import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/library/scheduler.js';
import { Random } from '../../src/math/random.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { AT_ORIGIN, codesOf, RAD, trackAt, turn } from '../support/beams.js';
import { managerFor } from '../support/manager.js';
import { play, scene, targetAt } from '../support/scenes.js';

const PENCIL = { beamWidthDeg: 4, beamHeightDeg: 6 };
const droneAt = (id, bearingDeg, elevationDeg, more = {}) =>
  trackAt(id, bearingDeg, 2000, {
    sigma: 5,
    speed: 0,
    altitude: 2000 * Math.tan(elevationDeg * RAD),
    climb: 0,
    ...more,
  });
const plan = (radar, tracks, ticks = 1, platform = undefined) =>
  new Scheduler({ platform: AT_ORIGIN, radar: { ...PENCIL, ...radar } }).looks({ tracks, ticks, platform });
const looksOf = ({ ticks }) => ticks.map(({ looks }) => looks[0]);

describe('a pencil beam', () => {
  it('takes drones on one bearing in turn, and lists only those in its height', () => {
    const looks = looksOf(plan({}, [droneAt('low', 30, 1), droneAt('high', 30, 38), droneAt('near', 31, 40)], 20));
    const low = looks.filter(({ targets }) => targets.includes('low'));
    expect(new Set(looks.map(({ targets }) => targets.toSorted().join()))).toEqual(new Set(['low', 'high,near']));
    for (const look of looks) expect(look.elevationDeg).toBeCloseTo(low.includes(look) ? 1 : 39, 0);
  });

  it('chooses both angles together: nearly as many tracks as the best look by brute force', () => {
    const random = new Random(24);
    let [taken, possible] = [0, 0];
    for (let trial = 0; trial < 20; trial++) {
      const angles = Array.from({ length: 40 }, () => [random.uniform(-20, 20), random.uniform(0, 20)]);
      const inside = (bearing, elevation) =>
        angles.filter(([b, e]) => Math.abs(turn(bearing, b)) <= 2 && Math.abs(e - elevation) <= 3).length;
      const [look] = looksOf(
        plan(
          {},
          angles.map(([b, e], id) => droneAt(id, b, e, { sigma: 1 })),
        ),
      );
      taken += inside(look.bearingDeg, look.elevationDeg);
      possible += Math.max(...angles.flatMap(([b]) => angles.map(([, e]) => inside(b + 1.95, e + 2.95))));
    }
    expect(taken / possible).toBeGreaterThan(0.85);
  });

  it('tilts at its rate from where it is reported, and says where it is going', () => {
    const looks = looksOf(plan({ tiltRateDeg: 50 }, [droneAt(1, 30, 24)], 5, { elevationDeg: 2 }));
    expect(looks.map(({ elevationDeg }) => Math.round(elevationDeg))).toEqual([7, 12, 17, 22, 24]);
    expect(looks.map(({ purpose }) => purpose)).toEqual(['slew', 'slew', 'slew', 'track', 'track']);
    expect(looks[0].toward.elevationDeg).toBeCloseTo(24, 1);
  });

  it('keeps its middle within its limits, and names what lies past its edge', () => {
    const reply = plan(
      { minElevationDeg: 5, maxElevationDeg: 30 },
      [1, 3, 32, 34].map((e) => droneAt(e, 10 * e, e)),
      6,
    );
    expect(new Set(looksOf(reply).map(({ elevationDeg, targets }) => `${targets} ${elevationDeg.toFixed(3)}`))).toEqual(
      new Set(['3 5.000', '32 30.000']),
    );
    expect(reply.warnings.map(({ id, detail }) => `${id} ${/\w+ElevationDeg/.exec(detail)}`)).toEqual([
      '1 minElevationDeg',
      '34 maxElevationDeg',
    ]);
  });

  it.each([-5, 5])('finds a target that is %d° above its track', (offset) => {
    const desk = managerFor({ assets: [], platform: AT_ORIGIN, radar: PENCIL });
    let reply = desk.manager.handle({ type: 'plan', strategy: 'revisit', tracks: [droneAt(1, 30, 20)] });
    const finds = ({ looks: [look] }) =>
      Math.abs(look.elevationDeg - 20 - offset) <= 3 && Math.abs(turn(look.bearingDeg, 30)) <= 2;
    expect(finds(reply)).toBe(false);
    for (let tick = 0; tick < 40 && !finds(reply); tick++) reply = desk.tick({});
    expect(finds(reply)).toBe(true);
  });

  it('breaks off its search to confirm a new track', () => {
    const polygon = [
      [-3000, -3000],
      [3000, -3000],
      [3000, 3000],
      [-3000, 3000],
    ];
    const search = { regions: [{ id: 'sky', polygon, arrivalsPerMinute: 60, altitudes: [20, 500] }], cellSize: 200 };
    const desk = managerFor({ assets: [], platform: AT_ORIGIN, radar: PENCIL, search });
    desk.manager.handle({ type: 'plan', strategy: 'revisit', tracks: [] });
    const replies = [desk.tick({ tracks: [droneAt(1, 30, 20, { altitude: 300 })] }), ...desk.ticks(10)];
    expect(replies.map(({ looks }) => looks[0])).toContainEqual(
      expect.objectContaining({ purpose: 'track', targets: [1] }),
    );
  });

  it('names a tilt that is jammed', () => {
    const desk = managerFor({ assets: [], platform: AT_ORIGIN, radar: { ...PENCIL, tiltRateDeg: 20 } });
    const platform = { elevationDeg: 0 };
    desk.manager.handle({ type: 'plan', strategy: 'revisit', platform, tracks: [droneAt(1, 30, 40)] });
    expect(codesOf(Array.from({ length: 50 }, () => desk.tick({ platform })))).toContain('drive-stalled');
  });

  it('searches every altitude of a region', () => {
    const polygon = [
      [0, 1000],
      [500, 1000],
      [500, 1500],
      [0, 1500],
    ];
    const search = { regions: [{ id: 'sky', polygon, arrivalsPerMinute: 5, altitudes: [200, 700] }], cellSize: 10 };
    const looks = looksOf(
      new Scheduler({ platform: AT_ORIGIN, radar: PENCIL, search }).looks({ tracks: [], ticks: 120 }),
    );
    const random = new Random(5);
    const covered = Array.from({ length: 500 }, () => {
      const [x, y, z] = [random.uniform(0, 500), random.uniform(1000, 1500), random.uniform(200, 700)];
      const [bearing, elevation] = [Math.atan2(x, y) / RAD, Math.atan2(z, Math.hypot(x, y)) / RAD];
      return looks.some(
        (look) => Math.abs(turn(look.bearingDeg, bearing)) <= 2 && Math.abs(look.elevationDeg - elevation) <= 3,
      );
    });
    expect(covered.filter(Boolean).length).toBeGreaterThan(490);
    expect(Math.min(...looks.map(({ elevationDeg }) => elevationDeg))).toBeGreaterThan(7);
  });

  it.each([
    ['revisit', { tiltRateDeg: 30, slewRateDeg: 90, delayTicks: 2 }, {}],
    ['revisit', { tiltRateDeg: 60, settleSeconds: 0.2, beamWidthDeg: undefined }, {}],
    [
      'revisit',
      { tiltRateDeg: 30 },
      { dwell: { maxRevisitSeconds: 5 }, targets: { accuracy: 60 }, origin: { lat: 60, lon: 5 } },
    ],
    ['queue', { tiltRateDeg: 30 }, { dwell: { maxTicks: 5 } }],
    ['round-robin', { tiltRateDeg: 30 }, {}],
  ])(
    'under %s with %j holds climbing targets, and gives no order that a drive refuses',
    async (name, radar, mission) => {
      const targets = [100, 900, 1500].map((altitude, n) => ({ ...targetAt(n, 20 * n, 3000, 10), altitude, climb: 8 }));
      const settings = { ...PENCIL, minElevationDeg: 0, maxElevationDeg: 60, ...radar };
      const initialError = { position: 20, velocity: 3 };
      const score = await play(
        scene({ radar: settings, mission, targets, initialError, ticks: 300, warmupTicks: 100 }),
        name,
      );
      expect(score.longestUnseenSeconds).toBeLessThan(12);
      expect(score.rmse).toBeLessThan(40);
    },
  );
});

it('an asset with an altitude is threatened by distance and closing speed in three dimensions', () => {
  const track = { id: 1, state: [300, -4, 400, 0], covariance: [1e-4, 1e-4, 1e-4, 1e-4], altitude: 1220, climb: -9 };
  const threat = (asset) =>
    new Scheduler({ assets: [{ id: 'a', position: [0, 0], radius: 0, ...asset }] }).schedule({ tracks: [track] })
      .queue[0].threat;
  expect(threat({ altitude: 20 }) / (Math.exp((300 * 4 + 1200 * 9) / 1300 / 10) / 1300)).toBeCloseTo(1, 4);
  expect(threat({}) / (Math.exp((300 * 4) / 500 / 10) / 500)).toBeCloseTo(1, 4);
});

it.each([
  [{ tiltRateDeg: 5 }, /tiltRateDeg.*needs beamHeightDeg/],
  [{ minElevationDeg: 20, maxElevationDeg: 10 }, /minElevationDeg.*less than/],
  [{ horizon: [[5, 120]] }, /horizon.*within ±90/],
])('%j is refused', (radar, message) => {
  expect(() => resolveMission({ radar })).toThrow(message);
});
