import { describe, expect, it } from 'vitest';
import { resolveMission } from '../../src/missions/resolve.js';
import { AT_ORIGIN } from '../support/beams.js';
import { config, missionOf } from '../support/tracks.js';

const SQUARE = [
  [0, 1000],
  [9000, 1000],
  [9000, 9000],
  [0, 9000],
];
const searching = (region = {}, search = {}, radar = {}) => ({
  radar: { beamWidthDeg: 2, ...radar },
  platform: AT_ORIGIN,
  search: { regions: [{ id: 'coast', polygon: SQUARE, arrivalsPerMinute: 2, ...region }], ...search },
});

describe('a mission with beams', () => {
  it("lays each sensor's settings over the mission's", () => {
    const { sensors, radar } = missionOf({
      radar: { beamWidthDeg: 2, rangeSigma: 7 },
      platform: { radius: 20_000, altitude: 900 },
      sensors: [
        { id: 'a', radar: { beamWidthDeg: 3 }, platform: { speed: 100 } },
        { id: 'b', platform: { path: 'fixed', position: [5, 6] } },
      ],
    });
    expect(sensors[0]).toMatchObject({
      radar: { beamWidthDeg: 3, rangeSigma: 7 },
      platform: { radius: 20_000, speed: 100 },
    });
    expect(sensors[1].platform).toEqual({ path: 'fixed', position: [5, 6], altitude: 900 });
    expect(radar).toBe(sensors[0].radar);
  });

  it.each([
    [{ radar: { minRange: 9000, maxRange: 500 } }, '/radar/minRange must be less than maxRange'],
    [{ radar: { maxRange: 4000 } }, '/radar/maxRange'],
    [{ radar: { beamWidthDeg: 361 } }, '/radar/beamWidthDeg'],
    [{ radar: { slewRateDeg: 0 } }, '/radar/slewRateDeg'],
    [{ radar: { delayTicks: 1.5 } }, '/radar/delayTicks'],
    [{ radar: { referenceRange: 4e4, detectionProbability: 1 } }, '/radar/detectionProbability'],
    [{ radar: { sector: { centerDeg: 90, widthDeg: 9, from: 'heading' } }, platform: AT_ORIGIN }, '/radar/sector/from'],
    [{ sensors: [{ id: 'a' }, { id: 'a' }] }, '/sensors/1/id repeats'],
    [{ sensors: [{ id: 'a', radar: { tickSeconds: 1 } }] }, '/sensors/0/radar/tickSeconds'],
    [{ sensors: [{ id: 'a', platform: { path: 'fixed' } }] }, '/sensors/0/platform/position is required'],
    [{ sensors: Array.from({ length: 33 }, (_, n) => ({ id: `s${n}` })) }, 'limit on sensors is 32'],
    [{ ...searching(), radar: {} }, '/radar/beamWidthDeg is required with search'],
    [searching({ polygon: [SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]] }), '/search/regions/0/polygon crosses itself'],
    [
      searching({
        polygon: [
          [0, 0],
          [10, 10],
          [20, 20],
        ],
      }),
      '/search/regions/0/polygon',
    ],
    [searching({ polygon: [SQUARE[0], SQUARE[1], SQUARE[0]] }), 'three different corners'],
    [searching({ polygon: SQUARE.map(() => ({ lat: 1, lon: 1 })) }), 'no origin'],
    [searching({}, { cellSize: 1 }), 'limit on searchCells'],
  ])('is refused by name: %j', (settings, message) => {
    expect(() => missionOf(settings)).toThrow(message);
  });

  it('takes a closed ring in degrees as a region', () => {
    const corners = [
      [48.2, 11.3],
      [48.3, 11.3],
      [48.3, 11.4],
      [48.2, 11.3],
    ].map(([lat, lon]) => ({ lat, lon }));
    const { search } = missionOf({ ...searching({ polygon: corners }), origin: corners[0] });
    expect(search.regions[0].polygon).toHaveLength(3);
    expect(search.regions[0].polygon[1][1]).toBeCloseTo(11_119, -1);
  });

  it('warns of a region that no sensor ever covers', () => {
    const warningsOf = (radar) => resolveMission(config(searching({}, {}, radar))).warnings;
    expect(warningsOf({ sector: { centerDeg: 200, widthDeg: 60 } })).toMatchObject([
      { id: 'coast', code: 'region-uncovered' },
    ]);
    expect(warningsOf({ maxRange: 3000 })).toEqual([]);
  });
});
