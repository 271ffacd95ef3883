import { expect, it } from 'vitest';
import { resolveMission } from '../../src/missions/resolve.js';
import { Face } from '../../src/model/array.js';
import { platformAt } from '../../src/model/platform.js';
import { snrRate } from '../../src/model/sensor.js';
import { levelOf, stepsIn, trackCurve } from '../../src/planner/choosers/array/curves.js';
import { levelFrom, pdAt, prospectAt } from '../../src/planner/choosers/array/prospect.js';
import { arrayMission } from '../support/arrays.js';
import { succeed } from '../support/process.js';
import { needStoneSoup, PYTHON } from '../support/python.js';

const DEG = Math.PI / 180;

it("pd is that of Stone Soup's AESARadar, once that is given the third cosine of scan loss", async (context) => {
  await needStoneSoup(context);
  // Pulses, range, m², degrees of scan, and degrees aside. The first is the mission's reference.
  const cases = [
    [8, 50_000, 1, 0, 0],
    [1, 50_000, 1, 0, 0],
    [64, 100_000, 1, 0, 0],
    [8, 50_000, 0.2, 0, 0],
    [8, 50_000, 1, 0, 1],
    [8, 50_000, 1, 50, 0],
    [8, 40_000, 1, 50, 1.5],
  ];
  const input = cases.map(([pulses, range, rcs, scan, aside]) => [
    pulses,
    range,
    rcs * Math.cos(scan * DEG),
    scan,
    aside,
  ]);
  const theirs = JSON.parse(
    await succeed([PYTHON, '-B', 'test/checks/aesa_radar.py'], { input: JSON.stringify(input) }),
  );
  const { radar, platform } = resolveMission(arrayMission({ radar: { detectionProbability: theirs[0] } })).mission;
  const face = new Face(radar, platformAt(platform, 0), {});
  const ours = cases.map(([pulses, range, rcs, scan, aside]) => {
    const prospect = {
      ...prospectAt(radar, face, { azimuth: (scan + aside) * DEG, elevation: 0 }, 0, 0),
      curve: trackCurve(0),
    };
    const level = levelFrom(prospect, { azimuth: scan * DEG, elevation: 0 }) + levelOf(rcs * snrRate(radar, range));
    return pdAt(prospect, Math.round(level + stepsIn(0.00025 * pulses)));
  });
  expect(theirs[0] - theirs[1]).toBeGreaterThan(0.3);
  ours.forEach((pd, n) => expect(Math.abs(pd - theirs[n]), `${cases[n]}: ${pd} and ${theirs[n]}`).toBeLessThan(0.03));
});
