import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { resolveMission } from '../../src/missions/resolve.js';
import * as oracle from '../support/oracle.js';
import { ROOT } from '../support/process.js';
import { quantile } from '../support/tracks.js';

// Tracker output and a map that are not ours to ship. docs/evaluation.md says what they are.
const DATA = process.env.OUTSIDE_DATA ?? join(ROOT, '../shared/data');
const read = (name) => readFileSync(join(DATA, name), 'utf8');

const SAMPLES = 200_000;
const random = new Random(1);
const normals = Float64Array.from({ length: 4 * SAMPLES }, () => random.normal());

function sampled(assets, { state, covariance }) {
  const P = new Matrix(covariance);
  const [a, b, c, d] = new CholeskyDecomposition(P.add(P.transpose()).div(2)).lowerTriangularMatrix.to2DArray();
  const { threat } = oracle;
  const element = (k, row, n) =>
    state[k] + row[0] * normals[n] + row[1] * normals[n + 1] + row[2] * normals[n + 2] + row[3] * normals[n + 3];
  let [sum, squares] = [0, 0];
  for (let n = 0; n < normals.length; n += 4) {
    const value = threat(assets, element(0, a, n), element(1, b, n), element(2, c, n), element(3, d, n));
    sum += value / SAMPLES;
    squares += (value * value) / SAMPLES;
  }
  return [sum, Math.sqrt(squares - sum * sum)];
}

describe.skipIf(!existsSync(DATA))('outside data', () => {
  it.each([
    [
      'gmti-tracks.jsonl',
      [
        [220, -150],
        [-170, 230],
        [400, 20],
      ],
      [0.05, 0.25],
    ],
    [
      'solent-tracks.jsonl',
      [
        [6346, 1228],
        [-14072, 12590],
        [-6843, -1553],
      ],
      [0.1, 0.45],
    ],
  ])('auto is close to dense sampling on %s, and loses no track', (name, positions, limits) => {
    const scheduler = new Scheduler({ assets: positions.map((position, id) => ({ id, position })) });
    const assets = positions.map((position) => ({ position, radius: 50, weight: 1 / 3 }));
    const errors = read(name)
      .trim()
      .split('\n')
      .flatMap((line) => {
        const request = JSON.parse(line);
        const { queue } = scheduler.schedule(request);
        expect(queue).toHaveLength(request.tracks.length);
        return queue.map(({ id, threat, threatVariance }) => {
          const [mean, deviation] = sampled(
            assets,
            request.tracks.find((track) => track.id === id),
          );
          return [Math.abs(threat / mean - 1), Math.abs(Math.sqrt(threatVariance) / deviation - 1)];
        });
      });
    const at = (fraction) =>
      [0, 1].map((k) =>
        quantile(
          errors.map((error) => error[k]),
          fraction,
        ),
      );
    console.log(
      `${name}: ${errors.length} tracks; errors in mean and deviation: 95% within ${at(0.95)}, worst ${at(1)}`,
    );
    at(0.95).forEach((error, k) => expect(error).toBeLessThan(limits[k]));
  });

  it("a town's roads give weights that neither flatten nor collapse", () => {
    const geojson = JSON.parse(read('town-roads.geojson'));
    const ends = geojson.features.flatMap(({ geometry: { type, coordinates } }) =>
      type === 'LineString' ? [coordinates[0], coordinates.at(-1)] : [],
    );
    const assets = [...new Map(ends.map(([lon, lat]) => [`${lon} ${lat}`, { lon, lat }]))].map(([id, position]) => ({
      id,
      position,
    }));
    const { mission, roads, warnings } = resolveMission({
      origin: { lat: 60.53, lon: 26.95 },
      assets,
      roads: { geojson },
    });
    expect({ roads, warnings }).toMatchObject({ roads: { nodes: 484, skippedFeatures: 65 }, warnings: [] });

    const weights = mission.assets.map(({ weight }) => weight).sort((a, b) => b - a);
    const topShare = weights.slice(0, Math.ceil(weights.length / 100)).reduce((a, b) => a + b);
    console.log(
      `town-roads.geojson: ${weights.length} assets; largest over least ${weights[0] / weights.at(-1)}; top 1% hold ${topShare}`,
    );
    expect(weights[0] / weights.at(-1)).toBeGreaterThan(3);
    expect(topShare).toBeLessThan(0.1);
  });
});
