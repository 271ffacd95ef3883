import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { startDwell } from '../../src/micro/dwell.js';
import { Policy } from '../../src/micro/policy.js';
import { trainingSettings } from '../../src/micro/training.js';
import { detectionAt, noiseScaleAt, Sighting, withinArc } from '../../src/model/sensor.js';
import { fingerprintOf } from '../../src/training/bank.js';
import { RAD, turn } from '../support/beams.js';
import { diagonal, missionOf, packed, track } from '../support/tracks.js';

const radarWith = (radar) => missionOf({ radar }).radar;

describe('the sensor model', () => {
  it.each([
    ['the far edge of its range', { maxRange: 10_100 }],
    ['the near edge', { minRange: 10_000 }],
    ['the edge of a sector across north', { sector: { centerDeg: 350, widthDeg: 94.5 } }],
    ['the blind zone', { minRadialSpeed: 3 }],
  ])('gives the chance of a detection at %s, as sampling does', (_name, settings) => {
    const radar = radarWith({ ...settings, beamWidthDeg: 2 });
    const target = track(
      'a',
      [6000, 3, 8000, 3],
      [
        [4e4, 0, 1e4, 0],
        [0, 4, 0, 1],
        [1e4, 0, 2e4, 0],
        [0, 1, 0, 3],
      ],
    );
    const sighting = new Sighting(radar, Float64Array.of(0, 200, 0, 0, 1000, Math.PI / 2, 0));
    sighting.of(packed([target]), 0, 0);

    const random = new Random(1);
    const L = new CholeskyDecomposition(new Matrix(target.covariance)).lowerTriangularMatrix.to2DArray();
    const counts = { inView: 0, inBeam: 0 };
    for (let n = 0; n < 20_000; n++) {
      const z = L.map(() => random.normal());
      const [x, vx, y, vy] = L.map((row, i) => row.reduce((sum, value, j) => sum + value * z[j], target.state[i]));
      const [range, bearing] = [Math.hypot(x, y, 1000), Math.atan2(x, y) / RAD];
      const { minRange = 0, maxRange = Infinity, minRadialSpeed = 0, sector = { centerDeg: 0, widthDeg: 360 } } = radar;
      const inSector = Math.abs(turn(sector.centerDeg, bearing)) <= sector.widthDeg / 2;
      if (range >= minRange && range <= maxRange && inSector && Math.abs(x * vx + y * vy) / range >= minRadialSpeed)
        counts.inView++;
      if (Math.abs(bearing - 37.5) <= 1) counts.inBeam++;
    }
    expect(counts.inView / 20_000).toBeLessThan(0.8);
    expect(Math.abs(sighting.chance * sighting.moving - (0.9 * counts.inView) / 20_000)).toBeLessThan(0.015);
    expect(
      Math.abs(withinArc(sighting.azimuth - 37.5 * RAD, sighting.azimuthSigma, RAD) - counts.inBeam / 20_000),
    ).toBeLessThan(0.015);
  });

  it('follows Swerling 1 away from the reference range', () => {
    const radar = radarWith({ referenceRange: 40_000 });
    // pd = Pfa^(1 / (1 + SNR)), and SNR is 130.13 for 0.9 at 10⁻⁶.
    expect(detectionAt(radar, 40_000)).toBeCloseTo(0.9, 12);
    expect(detectionAt(radar, 80_000)).toBeCloseTo(1e-6 ** (1 / (1 + 130.126 / 16)), 4);
    expect(noiseScaleAt(radar, 20_000)).toBeCloseTo(1 / 16, 12);
  });

  it('gives the stopping rule the gain of a radar with the pd and the noise of that range', () => {
    const dwell = startDwell(
      packed([track('a', [0, 0, 80_000, 0], diagonal([1e4, 25, 1e4, 25]))]),
      [1],
      new Float64Array(5),
    );
    const scaled = missionOf({ radar: { referenceRange: 40_000 } });
    const pd = detectionAt(scaled.radar, 80_000);
    const plain = missionOf({
      radar: { detectionProbability: pd, rangeSigma: 80, azimuthSigmaDeg: 2, rangeRateSigma: 20 },
    });
    expect(new Policy(scaled).score(dwell, 0)).toBeCloseTo(new Policy(plain).score(dwell, 0), 10);
  });

  it('needs a new bank for a reference range, and for no other beam setting', () => {
    const fingerprint = (settings) => fingerprintOf(trainingSettings(missionOf(settings)));
    const radar = { beamWidthDeg: 2, slewRateDeg: 30, maxRange: 9e4, delayTicks: 3 };
    expect(fingerprint({ radar, targets: { accuracy: 100 } })).toBe(fingerprint({}));
    expect(fingerprint({ radar: { referenceRange: 40_000 } })).not.toBe(fingerprint({}));
  });
});
