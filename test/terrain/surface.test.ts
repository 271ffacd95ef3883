import { describe, expect, it } from 'vitest';
import { resolveMission } from '../../src/missions/resolve.js';
import { Mask, surfaceAt } from '../../src/model/mask.js';
import { platformAt } from '../../src/model/platform.js';
import { Optics } from '../../src/simulation/optics.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { Truth } from '../../src/simulation/truth.js';
import { encodeTerrain } from '../../src/wire/terrain.js';

const origin = { lat: 52, lon: 4 };
const mast = (altitude, more = {}) => ({ origin, platform: { path: 'fixed', position: [0, 0], altitude }, ...more });
const flat = (height, half) =>
  encodeTerrain({
    west: -half,
    south: -half,
    cellSize: half / 50,
    columns: 101,
    rows: 101,
    heights: Array(101 ** 2).fill(height),
  });

describe("a mission's surface", () => {
  it.each([
    [mast(1660), ['surface-unknown']],
    [mast(-2), ['surface-unknown']],
    [mast(30), []],
    [mast(200, { surfaceAltitude: 0 }), []],
    [mast(1660, { terrain: flat(1650, 5000) }), ['terrain-short']],
    [mast(1660, { terrain: flat(1650, 5000), radar: { maxRange: 6000 } }), ['terrain-short']],
    [mast(1660, { terrain: flat(1650, 5000), radar: { maxRange: 5000 } }), []],
  ])('draws the warnings that it should (%#)', (config, codes) => {
    expect(resolveMission(config).warnings.map(({ code }) => code)).toEqual(codes);
  });

  it("refuses a mast's own height as its altitude", () => {
    expect(() => resolveMission(mast(10, { surfaceAltitude: 1650 }))).toThrow(
      /under the ground: surfaceAltitude is 1650/,
    );
  });

  it.each([
    [1650, { surfaceAltitude: 1650 }],
    [-430, { surfaceAltitude: -430 }],
    [-430, { terrain: flat(-430, 40_000) }],
  ])('at %d m is seen out to 29 km from a 50 m mast, in the simulator too', (level, ground) => {
    const config = mast(level + 50, { ...ground, radar: { earthRadiusFactor: 1.333 } });
    const world = readScenario({ mission: config, targets: [{ id: 1, state: [0, 0, 1000, 0] }] });
    const { mission } = world;
    const [mask, optics, truth] = [
      new Mask(mission, mission.radar),
      new Optics(mission.radar, origin),
      new Truth(world, 0),
    ];
    mask.moveTo(platformAt(mission.platform, 0));
    const sees = (y) => [
      mask.clearChance(0, y, surfaceAt(mission, 0, y)) > 0.5,
      optics.sees(
        truth.ground,
        { x: 0, y: 0, altitude: level + 50 },
        { x: 0, y, altitude: truth.ground.heightAt(0, y) },
        0,
      ),
    ];
    expect([truth.ground.heightAt(0, 0), sees(28_000), sees(30_000)]).toEqual([level, [true, true], [false, false]]);
  });
});
