import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Random } from '../../src/math/random.js';
import { EXAMPLE_MISSION } from '../../src/store/document.js';
import { resolveMission } from '../../src/missions/resolve.js';

export const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));

/** The example mission with some settings changed. */
export const config = (settings = {}) => structuredClone({ ...EXAMPLE_MISSION, ...settings });
export const missionOf = (settings = {}) => resolveMission(config(settings)).mission;

/** One segment, so quick to train. */
export const FIXED = { path: 'fixed', position: [30_000, 0] };
export const PLATFORM = { state: [30_000, 0, 0, 250] };

export const diagonal = (values) => values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
export const track = (id, state = [130, 5.5, 84, 8.1], covariance = diagonal([1e4, 25, 1e4, 25])) => ({
  id,
  state,
  covariance,
});

export const THREE = [track('a'), track('b', [-48, -2.4, 210, 0.4]), track('c', [2000, 2, 1500, 9])];

/** A A^T for a random A, so that every element is in play. */
export function randomCovariance(random: Random, position = 100, velocity = 3) {
  const A = [position, velocity, position, velocity].map((scale) =>
    Array.from({ length: 6 }, () => (scale * random.normal()) / 2.5),
  );
  return A.map((a) => A.map((b) => a.reduce((sum, value, k) => sum + value * b[k], 0)));
}

export function randomTracks(random: Random, count) {
  const state = () => [3000, 15, 3000, 15].map((limit) => random.uniform(-limit, limit));
  return Array.from({ length: count }, (_, n) => track(`t${n}`, state(), randomCovariance(random)));
}

export const triangle = (P) => P.flatMap((row, i) => row.slice(i));
export const packed = (tracks) =>
  Float64Array.from(tracks.flatMap(({ state, covariance }) => [...state, ...triangle(covariance)]));

/** Equal in structure, with each number within a relative tolerance. */
export function expectClose(actual, expected, tolerance, path = '') {
  if (typeof expected === 'number') {
    expect(Math.abs(actual - expected), `${path}: ${actual} against ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.abs(expected),
    );
  } else if (typeof expected === 'object' && expected !== null) {
    if (Array.isArray(expected)) expect(actual, path).toHaveLength(expected.length);
    for (const key of Object.keys(expected)) expectClose(actual[key], expected[key], tolerance, `${path}/${key}`);
  } else expect(actual, path).toBe(expected);
}

/** JSON writes a number that is not finite as null, and only these keys may be null. */
export function expectFinite(reply) {
  JSON.stringify(reply, (key, value) => {
    const broken =
      typeof value === 'number' ? !Number.isFinite(value) : value === null && !['id', 'next', 'target'].includes(key);
    if (broken) expect.fail(`${key} is ${value}`);
    return value;
  });
}

export const quantile = (values, fraction) => values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1];
