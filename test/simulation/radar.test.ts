import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { Radar } from '../../src/simulation/radar.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { pointing, scene, targetAt } from '../support/scenes.js';

const seen = (scenario, ...bearings) =>
  new Simulation(scenario, 0).tick(pointing(...bearings)).tracks.map(({ id }) => id);

describe('a look', () => {
  it('detects what is truly in the beam, across north, wherever the tracks are thought to be', () => {
    const misplaced = { ...targetAt('c', 1.6), estimate: targetAt('c', 0.5).state };
    const targets = [targetAt('a', 359.6), targetAt('b', 1.4), misplaced, targetAt('d', 180.5)];
    expect(seen(scene({ radar: { beamWidthDeg: 2 }, targets }), 0.5)).toEqual(['a', 'b']);
    expect(seen(scene({ radar: { beamWidthDeg: 2 }, targets }), null)).toEqual([]);
  });

  it.each([
    [{ minRange: 2000 }, ['far', 'west', 'slow']],
    [{ maxRange: 20_000 }, ['near', 'west', 'slow']],
    [{ sector: { centerDeg: 350, widthDeg: 60 } }, ['near', 'far', 'slow']],
    [{ minRadialSpeed: 3 }, ['near', 'far', 'west']],
  ])('keeps to %j', (radar, expected) => {
    const crossing = { id: 'slow', state: [0, 50, 9000, 2] };
    const targets = [
      targetAt('near', 10, 1000, 5),
      targetAt('far', 330, 30_000, -5),
      targetAt('west', 270, 9000, 5),
      crossing,
    ];
    expect(seen(scene({ radar: { beamWidthDeg: 360, ...radar }, targets }), 0)).toEqual(expected);
  });

  it('turns a sector with the heading', () => {
    const radar = { beamWidthDeg: 360, sector: { centerDeg: 90, widthDeg: 40, from: 'heading' } };
    const platform = { path: 'line', state: [0, 100, 0, 0], durationSeconds: 60 };
    const targets = [targetAt('ahead', 90), targetAt('right', 180)];
    expect(seen(scene({ radar, mission: { platform }, targets }), 180)).toEqual(['right']);
  });

  it('is refused if it outruns the drive', () => {
    const simulation = new Simulation(
      scene({ radar: { beamWidthDeg: 2, slewRateDeg: 30 }, targets: [targetAt('a', 0)] }),
      0,
    );
    expect(simulation.tick(pointing(357)).platform.bearingDeg).toBe(357);
    expect(() => simulation.tick(pointing(0.1))).toThrow(/outran the drive of radar: 3.100°/);
  });

  it('follows `next` at the pace of the drive when a reply has no looks', () => {
    const simulation = new Simulation(scene({ radar: { slewRateDeg: 100 }, targets: [targetAt('a', 35)] }), 0);
    expect([1, 2, 3, 4].map(() => simulation.tick({ next: 'a' }).tracks.length)).toEqual([0, 0, 0, 1]);
  });

  it('detects as often as a sampled Swerling 1 echo passes the threshold, and is noisier further out', () => {
    const { mission } = scene({
      radar: { referenceRange: 10_000, detectionProbability: 0.8 },
      targets: [targetAt('a', 0)],
    });
    const radar = new Radar(mission.sensors[0]);
    const echoAt = (range) => radar.echo(Float64Array.of(0, 0, range, 0));
    const threshold = -Math.log(1e-6);
    const snr = (threshold / -Math.log(0.8) - 1) / 1.5 ** 4;
    const random = new Random(1);
    const part = () => (Math.sqrt(snr) * random.normal() + random.normal()) ** 2 / 2;
    const hits = Array.from({ length: 20_000 }, () => part() + part()).filter((power) => power > threshold);
    expect(echoAt(15_000).chance).toBeCloseTo(hits.length / 20_000, 1.7);
    expect(echoAt(10_000)).toEqual({ chance: 0.8, strength: 1 });
    expect(echoAt(20_000).strength).toBe(1 / 16);
  });
});

describe('a late update', () => {
  const targets = [targetAt('a', 45, 10_000, 10)];

  it('comes delayTicks after its look, as it stood then and with that time', () => {
    const [prompt, late] = [0, 3].map((delayTicks) => {
      const simulation = new Simulation(scene({ radar: { beamWidthDeg: 2, delayTicks }, targets }), 0);
      return [null, 45, null, null, null, null].map((bearing) => simulation.tick(pointing(bearing)).tracks);
    });
    expect(late).toEqual([[], [], [], [], [{ ...prompt[1][0], time: 0.2 }], []]);
  });

  it('leaves the same track in the end when two radars are heard out of order', () => {
    const [inOrder, outOfOrder] = [0, 5].map((delayTicks) => {
      const sensors = [
        { id: 'slow', radar: { delayTicks } },
        { id: 'quick', platform: { position: [0, 9000] } },
      ];
      const simulation = new Simulation(scene({ radar: { beamWidthDeg: 360 }, mission: { sensors }, targets }), 0);
      for (let tick = 0; tick < 20; tick++) simulation.tick(pointing(tick % 3 ? null : 0, tick % 2 ? null : 0));
      for (let tick = 0; tick < 5; tick++) simulation.tick(pointing(null, null));
      expect(Object.keys(simulation.picture().platforms)).toEqual(['slow', 'quick']);
      return simulation.tracks[0].estimate;
    });
    inOrder.forEach((value, k) => expect(outOfOrder[k]).toBeCloseTo(value, 6));
  });
});
