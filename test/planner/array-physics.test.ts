import { expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { Face } from '../../src/model/array.js';
import { platformAt } from '../../src/model/platform.js';
import { snrRate } from '../../src/model/sensor.js';
import { sizeFor, weighSize } from '../../src/planner/beliefs/size.js';
import { levelOf, stepsIn, trackCurve } from '../../src/planner/choosers/array/curves.js';
import { levelFrom, pdAt, prospectAt } from '../../src/planner/choosers/array/prospect.js';
import { arrayMission } from '../support/arrays.js';

const DEG = Math.PI / 180;
const THRESHOLD = Math.log(1e6);
const { mission } = resolveMission(arrayMission());

/** The power of a complex Gaussian echo and complex Gaussian noise, over the noise's. */
const power = (snr, random) =>
  [0, 1].reduce((sum) => sum + (Math.sqrt(snr) * random.normal() + random.normal()) ** 2 / 2, 0);

it.each([
  // seconds, range, dBsm and its σ, scan, the look's offset, and the σ of the track's bearing
  [0.002, 50_000, 0, 0, 0, 0, 0],
  [0.016, 95_000, 0, 0, 0, 0, 0],
  [0.004, 50_000, -5, 0, 50, 0, 0],
  [0.002, 50_000, 0, 0, 30, 1, 0.1],
  [0.001, 60_000, 3, 10, 20, 0, 0.1],
  [0.002, 50_000, 0, 3, 0, 0, 0.5],
  [0.001, 50_000, 0, 0, 0, 0, 2],
])('pd agrees with sampled echoes for %d s at %d m, %d ± %d dBsm, %d° of scan, %d ± %d° aside', (...values) => {
  const [seconds, range, dbsm, sigmaDb, scanDeg, offsetDeg, sigmaDeg] = values;
  const random = new Random(1);
  const cos = Math.cos(scanDeg * DEG);
  const samples = Array.from({ length: 10_000 }, () => {
    const [rcs, aside] = [10 ** ((dbsm + sigmaDb * random.normal()) / 10), offsetDeg + sigmaDeg * random.normal()];
    const gain = cos ** 3 * Math.exp(-8 * Math.LN2 * ((aside * cos) / 2) ** 2);
    const snr = (THRESHOLD / -Math.log(0.9) - 1) * (seconds / 0.002) * rcs * (50_000 / range) ** 4 * gain;
    return power(snr, random) > THRESHOLD;
  });
  const face = new Face(mission.radar, platformAt(mission.platform, 0), {});
  const prospect = prospectAt(mission.radar, face, { azimuth: scanDeg * DEG, elevation: 0 }, sigmaDeg * DEG, 0);
  prospect.level += levelOf(snrRate(mission.radar, range) * 10 ** (dbsm / 10));
  prospect.curve = trackCurve(sigmaDb);
  const level = levelFrom(prospect, { azimuth: (scanDeg + offsetDeg) * DEG, elevation: 0 }) + stepsIn(seconds);
  const error = prospect.inBeam * pdAt(prospect, Math.round(level)) - samples.filter(Boolean).length / samples.length;
  // Where the bearing's σ is as wide as the beam, the beam is only taken to be on or off.
  expect(Math.abs(error)).toBeLessThan(sigmaDeg < 0.5 ? 0.02 : 0.05);
});

function learn(dbsm, looks, withSnr, size = sizeFor(undefined, undefined)) {
  const random = new Random(dbsm, looks);
  for (let look = 0; look < looks; look++) {
    const unitSnr = 20 / 10 ** (size.meanDb / 10);
    const heard = power(unitSnr * 10 ** (dbsm / 10), random);
    const hit = heard > THRESHOLD;
    weighSize(
      size,
      { unitSnr, lit: 1, unaided: 1, hit, snrDb: hit && withSnr ? 10 * Math.log10(heard) : undefined },
      look / 10,
    );
  }
  return size;
}

it.each([-20, -5, 10, 25])('learns a size of %d dBsm from SNRs, or from hits and misses alone', (dbsm) => {
  for (const size of [learn(dbsm, 30, true), learn(dbsm, 100, false)]) {
    expect(size.sigmaDb).toBeLessThan(3);
    expect(Math.abs(size.meanDb - dbsm)).toBeLessThan(2.5);
  }
});

it('is moved little by one wild SNR, and outgrows a stated size that is wrong', () => {
  const size = learn(0, 30, true);
  const before = size.meanDb;
  weighSize(size, { unitSnr: 20, lit: 1, unaided: 1, hit: true, snrDb: 60 }, 3);
  expect(Math.abs(size.meanDb - before)).toBeLessThan(0.5);
  expect(learn(-10, 100, true, sizeFor(undefined, 10)).meanDb).toBeLessThan(-7);
});
