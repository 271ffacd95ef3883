import { describe, expect, it } from 'vitest';
import { planLooks } from '../../src/manager/looks.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { Metrics } from '../../src/server/metrics.js';
import { countReply } from '../../src/server/tally.js';
import { comingLooks } from '../../src/server/watch/sensors.js';
import { AT_ORIGIN, beamLoop, codesOf, trackAt, turn } from '../support/beams.js';
import { minute } from '../support/drives.js';
import { managerFor } from '../support/manager.js';
import { scene, targetAt } from '../support/scenes.js';

const place = ([lat, lon]) => ({ lat, lon });
const sited = (radar, origin = [52, 4], site = [52, 5.4]) =>
  resolveMission({
    origin: place(origin),
    radar: { beamWidthDeg: 2, ...radar },
    platform: { ...AT_ORIGIN, position: place(site) },
  });
const lookAt = ({ mission }, target) =>
  planLooks(mission, { tracks: [{ id: 'a', position: place(target), velocity: [0, 0], covariance: [100, 1, 100, 1] }] })
    .ticks[0].looks[0];
const DUE_NORTH = [52.1797439, 5.4];

describe('north', () => {
  // The targets are pymap3d's aer2geodetic(azimuth, 0, 20000, ...site, 0).
  it.each([
    [[52, 4], [52, 5.4], DUE_NORTH, 0],
    [[52, 4], [52, 5.4], [51.8966598, 5.6380004], 125],
    [[-34, 151], [-35, 149], [-34.9381673, 148.7942813], 290],
    [[70, 179], [71, -178], [71.1263398, -177.6084485], 45],
  ])('"true" gives the azimuth that pymap3d does: origin %j, site %j', (origin, site, target, azimuth) => {
    const missed = (radar) => Math.abs(turn(azimuth, lookAt(sited(radar, origin, site), target).bearingDeg));
    expect(missed({ north: 'true' })).toBeLessThan(0.03);
    expect(missed({})).toBeGreaterThan(1);
  });

  it('turns the sector, and the offset turns only the mount', () => {
    const radar = { north: 'true', northOffsetDeg: 30, sector: { centerDeg: 0, widthDeg: 1 } };
    expect(lookAt(sited(radar), DUE_NORTH)).toMatchObject({ targets: ['a'], bearingDeg: expect.closeTo(330, 1) });
  });

  it('is asked for where it matters to the beam', () => {
    expect(sited({}).warnings).toMatchObject([
      { id: 'radar', code: 'north-unstated', detail: expect.stringContaining('1.10°') },
    ]);
    for (const radar of [{ north: 'plane' }, { north: 'true' }, { beamWidthDeg: 12 }])
      expect(sited(radar).warnings).toEqual([]);
  });

  it('holds for reports too, so a far mount that is turned is neither blamed nor blind', async () => {
    const mission = { origin: place([52, 4]), platform: { ...AT_ORIGIN, position: [96_000, 0] } };
    const radar = { beamWidthDeg: 1, slewRateDeg: 60, north: 'true', northOffsetDeg: 100 };
    const { ofDrive, detections } = await minute(radar, undefined, { mission, bearings: [0], ticks: 100 });
    expect(ofDrive).toEqual([]);
    expect(detections).toBeGreaterThan(75);
  });

  it("is the plane's for a viewer", () => {
    const { desk, replies } = beamLoop({ radar: { beamWidthDeg: 2, northOffsetDeg: 30 } }, [trackAt('a', 100)]);
    expect(replies[0].looks[0].bearingDeg).toBeCloseTo(70, 1);
    expect(comingLooks(desk.manager, replies[0].looks)[0].bearingDeg).toBeCloseTo(100, 1);
  });
});

describe("a ship's sector", () => {
  const ship = (platform) => {
    const desk = managerFor({
      assets: [],
      radar: { beamWidthDeg: 2, sector: { centerDeg: 0, widthDeg: 60, from: 'heading' } },
      platform: { path: 'line', state: [0, 5, 0, 0], durationSeconds: 600, altitude: 0 },
    });
    const { looks } = desk.plan({
      strategy: 'revisit',
      platform,
      tracks: [trackAt('east', 90), trackAt('south', 180)],
    });
    return { seen: looks[0].targets, sees: (report) => desk.tick({ platform: report }).looks[0].targets };
  };

  it('keeps the last heading when it stops', () => {
    const { sees } = ship({ state: [0, 5, 0, 0] });
    expect([sees({ state: [0, 0, 0, 0] }), sees({ state: [0, -0.1, 0, 0.2] }), sees({ state: [0, 0, 0, -3] })]).toEqual(
      [['east'], ['east'], ['south']],
    );
  });

  it('goes by headingDeg and not by the course, until that is 10 s old', () => {
    const { seen, sees } = ship({ state: [0, 5, 0, 0], headingDeg: 180 });
    const later = Array.from({ length: 110 }, () => sees({ state: [0, 5, 0, 0] }));
    expect([seen, later[95], later[105]]).toEqual([['south'], ['south'], ['east']]);
  });
});

describe('a mission with a drive', () => {
  it.each([
    [{ radar: { north: 'true' } }, '/radar/north is "true", but the mission has no origin'],
    [{ sensors: [{ id: 'a', radar: { travelDeg: [330, 30] } }] }, '/sensors/0/radar/travelDeg must go from the lower'],
    [{ radar: { travelDeg: [0, 1000] } }, '/radar/travelDeg/1'],
    [{ radar: { travelDeg: [10, 20], stepDeg: 30 }, sensors: [{ id: 'a' }] }, /^\/radar\/stepDeg has no multiple/],
    [{ radar: { stepDeg: 30, sector: { centerDeg: 15, widthDeg: 20 } } }, '/radar/stepDeg must be at most'],
    [{ radar: { travelDeg: [0, 90], sector: { centerDeg: 200, widthDeg: 90 } } }, 'wholly outside the sector'],
  ])('%j is refused', (mission, cause) => expect(() => resolveMission(mission)).toThrow(cause));

  it.each([
    [{ slewRateDeg: 6, sector: { centerDeg: 180, widthDeg: 360 } }, ['travel-unstated']],
    [{ slewRateDeg: 6, sector: { centerDeg: 180, widthDeg: 360 }, travelDeg: [0, 360] }, []],
    [{ beamWidthDeg: 2, stepDeg: 5 }, ['steps-leave-gaps']],
  ])('%j brings the warnings %j', (radar, codes) => expect(codesOf([resolveMission({ radar })])).toEqual(codes));

  it.each([
    [{ sensor: 'other' }, '/drives/0/sensor must be one of "radar"'],
    [{ speedFactor: 0.5 }, 'needs radar.slewRateDeg'],
    [{ reports: false, reportStepDeg: 1 }, 'has no effect'],
  ])('refuses the simulated fault %j', (faults, cause) => {
    expect(() => scene({ radar: { beamWidthDeg: 2 }, targets: [targetAt('a', 0)], drives: [faults] })).toThrow(cause);
  });
});

it("the metrics count each drive's travel", async () => {
  const loop = beamLoop({ radar: { beamWidthDeg: 2, slewRateDeg: 30 } }, [trackAt('a', 300)], {
    platform: { bearingDeg: 0 },
  });
  const metrics = new Metrics();
  for (let tick = 0; tick < 30; tick++) {
    loop.run(1);
    countReply(metrics.tally, loop.replies.at(-1), loop.desk.manager.intake.sensors.beams);
  }
  const [, degrees] = /travel_degrees_total\{sensor="radar"\} (\S+)/.exec(await metrics.registry.metrics());
  expect(Number(degrees)).toBeCloseTo(60, -0.3);
});
