import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { normalPoints } from '../../src/math/normal-points.js';
import { quickExp } from '../../src/math/quick-exp.js';
import { Random } from '../../src/math/random.js';
import { cholesky, growth, logDet, unpack } from '../../src/math/sym4.js';
import { Look } from '../../src/model/measurement.js';
import { motionOver, predictCovariance } from '../../src/model/motion.js';
import { carryForward, nearestSegment, platformAt, segmentCenter } from '../../src/model/platform.js';
import { runs } from '../support/effort.js';
import * as oracle from '../support/oracle.js';
import { expectClose, missionOf, packed, randomTracks, triangle } from '../support/tracks.js';

const mission = missionOf();
const tracks = randomTracks(new Random(1), 200);
const rowsOf = (look) => new Matrix([0, 5, 10].map((at) => look.rows.subarray(at, at + 4)));

/** The largest difference, in units of correlation. */
const distance = (P, Q) =>
  Math.max(
    ...P.flatMap((row, i) => row.map((value, j) => Math.abs(value - Q.get(i, j)) / Math.sqrt(P[i][i] * P[j][j]))),
  );

describe('the 4×4 kernel', () => {
  it('agrees with ml-matrix on determinants and Cholesky factors', () => {
    for (const { covariance } of tracks) {
      const P = Float64Array.from(triangle(covariance));
      const U = new Float64Array(10);
      cholesky(P, 0, U);
      expect(logDet(P, 0)).toBeCloseTo(oracle.logDet(covariance), 9);
      const expected = new CholeskyDecomposition(covariance).lowerTriangularMatrix.transpose();
      expectClose([...U], triangle(expected.to2DArray()), 1e-8);
    }
  });

  it('agrees with ml-matrix on how much noise grows a determinant, however small the covariance', () => {
    const noise = new Matrix([
      [-0.4, 3, 0, 0],
      [0, 0, -0.4, 3],
    ]);
    for (const scale of [1, 1e-3, 1e-6]) {
      for (const { covariance } of tracks) {
        const P = Matrix.mul(covariance, scale);
        const expected = oracle.logDet(noise.transpose().mmul(noise).add(P)) - oracle.logDet(P);
        expect(Math.log(growth(Float64Array.from(triangle(P.to2DArray())), 0, -0.4, 3))).toBeCloseTo(expected, 6);
      }
    }
  });

  it('agrees with ml-matrix on a prediction and an update with a share of the tick', () => {
    const look = new Look();
    tracks.forEach((one, n) => {
      const data = packed([one]);
      const platform = platformAt(mission.platform, 3.7 * n);
      look.aim(data, 0, platform, 0);
      look.setShare(mission.radar, 0.3);
      expect(Matrix.sub(rowsOf(look), oracle.jacobian(one.state, [...platform])).norm()).toBeLessThan(1e-8);

      predictCovariance(data, 4, motionOver(mission));
      const predicted = oracle.predict(one.covariance);
      expect(distance(unpack(data, 4), predicted)).toBeLessThan(1e-13);
      const ratio = look.update(data, 4);
      const updated = oracle.update(predicted, rowsOf(look), 0.3);
      expect(distance(unpack(data, 4), updated)).toBeLessThan(1e-10);
      expect(Math.log(ratio)).toBeCloseTo(oracle.logDet(predicted) - oracle.logDet(updated), 7);
    });
  });

  it('keeps a covariance symmetric, positive and in step with ml-matrix over a long run', () => {
    const ticks = runs(100_000);
    const random = new Random(2);
    const look = new Look();
    look.setShare(mission.radar, 1);
    const data = packed([tracks[0]]);
    let expected = new Matrix(tracks[0].covariance);
    let positive = 0;
    for (let tick = 0; tick < ticks; tick++) {
      predictCovariance(data, 4, motionOver(mission));
      expected = oracle.predict(expected);
      // Long silences as well as runs of looks.
      if (tick % 5000 > 2000 && random.next() < 0.7) {
        look.aim(data, 0, platformAt(mission.platform, tick / 10), 0);
        look.update(data, 4);
        expected = oracle.update(expected, rowsOf(look));
        expected = expected.add(expected.transpose()).div(2);
      }
      // This throws on an asymmetric matrix.
      if (new CholeskyDecomposition(unpack(data, 4)).isPositiveDefinite()) positive++;
    }
    expect(positive).toBe(ticks);
    expect(distance(unpack(data, 4), expected)).toBeLessThan(1e-8);
  });

  it('predicts across a gap exactly as the ticks it spans would', () => {
    const data = packed([tracks[1]]);
    predictCovariance(data, 4, motionOver(mission, 30));
    let expected = tracks[1].covariance;
    for (let tick = 0; tick < 300; tick++) expected = oracle.predict(expected);
    expect(distance(unpack(data, 4), expected)).toBeLessThan(1e-12);
  });

  it('has no azimuth row straight below the platform', () => {
    const look = new Look();
    look.aim(Float64Array.of(10, 1, 20, 2), 0, Float64Array.of(10, 0, 20, 0, 5000), 0);
    expect(rowsOf(look).getRow(1).map(Math.abs)).toEqual([0, 0, 0, 0]);
  });

  it.each([6, 7, 8, 9])('makes 2^%i points with exactly the mean and covariance of a standard normal', (bits) => {
    const points = Matrix.from1DArray(2 ** bits, 4, [...normalPoints(bits)]);
    expect(Math.hypot(...points.mean('column'))).toBeLessThan(1e-12);
    expect(
      points
        .transpose()
        .mmul(points)
        .div(2 ** bits)
        .sub(Matrix.eye(4))
        .norm(),
    ).toBeLessThan(1e-12);
  });
});

it('quickExp is within 3e-9 of exp over its whole range', () => {
  const errors = Array.from({ length: 100_001 }, (_, n) => n * 0.006 - 300).map((x) =>
    Math.abs(quickExp(x) / Math.exp(x) - 1),
  );
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(3e-9);
});

describe('platform paths', () => {
  const at = (degrees) =>
    Float64Array.of(Math.cos((degrees * Math.PI) / 180), 0, Math.sin((degrees * Math.PI) / 180), 0, 0);
  const line = missionOf({
    platform: { path: 'line', state: [0, 100, 9000, 0], durationSeconds: 100, segments: 4 },
  }).platform;

  it('centres orbit segment n at n × 5° counter-clockwise from east', () => {
    expect([0, 2.4, 2.6, 90, 180, -2.4, -2.6].map((degrees) => nearestSegment(mission.platform, at(degrees)))).toEqual([
      0, 0, 1, 18, 36, 0, 71,
    ]);
  });

  it('cuts a line into equal stretches, and uses the nearest beyond its ends', () => {
    expect([-500, 2400, 2600, 9900, 1e6].map((x) => nearestSegment(line, Float64Array.of(x, 0, 0, 0, 0)))).toEqual([
      0, 0, 1, 3, 3,
    ]);
    expect(segmentCenter(line, 1)[0]).toBe(3750);
  });

  it('carries a platform round its orbit', () => {
    const platform = platformAt(mission.platform, 10);
    for (let tick = 0; tick < 1000; tick++) carryForward(mission.platform, platform, 0.1);
    expectClose([...platform], [...platformAt(mission.platform, 110)], 1e-9);
  });
});
