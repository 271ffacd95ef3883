import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/library/scheduler.js';
import { Manager } from '../../src/manager/manager.js';
import { Policy } from '../../src/micro/policy.js';
import { leanDeg, toLevel, toMount } from '../../src/model/levelling.js';
import { Lean } from '../../src/simulation/lean.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { apart, boat, cameraMission, SITE, watchWith } from '../support/cameras.js';
import { scene, targetAt } from '../support/scenes.js';

const LEAN = { pitchDeg: 4, rollDeg: -7 };
const near = (...angles) => angles.map((angle) => expect.closeTo(angle, 4));

describe('a mount that leans', () => {
  // SciPy, north-east-down: Rotation.from_euler('ZYX', [0, 4, -7], degrees=True).inv().apply(line).
  it.each([
    [0, 0, -0.48826, -3.97014],
    [90, 0, 90.0, -7.0],
    [200, 35, 195.49622, 40.94641],
    [-120, -10, -120.23893, -1.94288],
    [430, 60, 427.94485, 52.03403],
  ])('sees %d°, %d° at %d°, %d°', (bearingDeg, elevationDeg, ...own) => {
    const turned = toMount(LEAN, { bearingDeg, elevationDeg });
    expect(Object.values(turned)).toEqual(near(...own));
    expect(Object.values(toLevel(LEAN, turned))).toEqual(near(bearingDeg, elevationDeg));
    expect(new Lean(LEAN).toOwn(bearingDeg, elevationDeg)).toEqual(near(...own));
  });

  it('has the signs of the manual', () => {
    expect(toMount({ pitchDeg: 2 }, { bearingDeg: 0, elevationDeg: 0 }).elevationDeg).toBeCloseTo(-2);
    expect(toMount({ rollDeg: 2 }, { bearingDeg: 90, elevationDeg: 0 }).elevationDeg).toBeCloseTo(2);
    expect(90 - toMount(LEAN, { bearingDeg: 0, elevationDeg: 90 }).elevationDeg).toBeCloseTo(leanDeg(LEAN));
  });

  it.each([
    ['exactly', (angle) => angle],
    ['to a degree', Math.round],
  ])('shows each target and draws no warning, when it reports its own angles %s', (_name, read) => {
    const radar = { ...LEAN, northOffsetDeg: 30, beamHeightDeg: 5, tiltRateDeg: 30, travelDeg: [-180, 180] };
    const bearings = { a: 10, b: 100, c: 190, d: 280 };
    const boats = Object.entries(bearings).map(([id, bearing]) => boat(id, bearing));
    const stream = watchWith(cameraMission(radar), boats, { platform: { bearingDeg: 0, elevationDeg: 0 } });
    stream.run(30, () => {
      const [{ unwrappedDeg, elevationDeg }] = stream.last;
      return { platform: { bearingDeg: read(unwrappedDeg), elevationDeg: read(elevationDeg) } };
    });
    expect([new Set(stream.order()).size, stream.warnings]).toEqual([4, []]);
    for (const [{ purpose, bearingDeg, elevationDeg, targets }] of stream.looks) {
      if (purpose !== 'view') continue;
      const [bearing, elevation] = new Lean(LEAN).toLevel(bearingDeg, elevationDeg);
      // From 20 m up, a boat at 2 km is 0.573° down.
      expect(Math.hypot(apart(bearing + 30, bearings[targets[0]]), elevation + 0.573)).toBeLessThan(0.05);
    }
  });

  it('is given its own angles in every look of a plan, and for the end of a slew', () => {
    const request = { tracks: [boat('a', 90)], platform: { bearingDeg: 0 }, ticks: 50 };
    const { ticks } = new Scheduler(cameraMission({ rollDeg: 5 })).looks(request);
    const [{ toward }, last] = [ticks[0].looks[0], ticks.at(-1).looks[0]];
    expect([toward.elevationDeg, last.elevationDeg]).toEqual([expect.closeTo(4.43, 1), expect.closeTo(4.43, 1)]);
  });

  it('is simulated, and its pencil beam detects as a level one does', () => {
    const drive = { beamWidthDeg: 2, beamHeightDeg: 2, slewRateDeg: 90, tiltRateDeg: 90, travelDeg: [-180, 180] };
    const targets = [10, 100, 179.9, 280].map((bearing) => targetAt(`t${bearing}`, bearing));
    const [level, leaning] = [{}, LEAN].map((lean) => {
      const scenario = scene({ radar: { ...drive, ...lean }, targets });
      const active = { mission: scenario.mission, policy: new Policy(scenario.mission) };
      const [simulation, manager] = [new Simulation(scenario, 0), new Manager(() => active)];
      let reply = manager.handle({ type: 'plan', strategy: 'revisit', ...simulation.picture() });
      return Array.from({ length: 100 }, () => {
        const tick = simulation.tick(reply);
        reply = manager.handle(tick);
        return tick.tracks.map(({ id }) => id);
      }).flat();
    });
    expect(new Set(leaning).size).toBe(4);
    expect(leaning.length / level.length).toBeCloseTo(1, 1);
  });

  it('must be able to tilt, and to take any angle', () => {
    expect(() => new Scheduler({ platform: SITE, radar: { beamWidthDeg: 2, pitchDeg: 1 } })).toThrow(/pitchDeg needs/);
    expect(() => new Scheduler(cameraMission({ rollDeg: 1, stepDeg: 1 }))).toThrow(/rollDeg cannot be used/);
  });
});
