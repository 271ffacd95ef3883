import { Random } from '../src/math/random.js';
import { unpack } from '../src/math/sym4.js';
import { drawCovariance } from '../src/micro/starts.js';
import { EXAMPLE_MISSION } from '../src/store/document.js';
import { resolveMission } from '../src/missions/resolve.js';

export const PLATFORM = { state: [30_000, 0, 0, 250] };
export const FIXED = { path: 'fixed', position: [30_000, 0] };

const { mission } = resolveMission(structuredClone(EXAMPLE_MISSION));

export interface Track {
  id: string;
  state: number[];
  covariance: number[][];
}

/** Vehicles within ±3 km, with covariances as training draws them, at full precision. */
export function tracks(count: number, seed = 0): Track[] {
  const random = new Random(count, seed);
  const data = new Float64Array(14);
  return Array.from({ length: count }, (_, n) => {
    const state = [3000, 15, 3000, 15].map((limit) => random.uniform(-limit, limit));
    data.set(state);
    drawCovariance(mission, Float64Array.of(...PLATFORM.state, 5000), data, 0, random);
    return { id: `t${n}`, state, covariance: unpack(data, 4) };
  });
}

export function assets(count: number): object[] {
  const random = new Random(-count);
  return Array.from({ length: count }, (_, id) => ({
    id,
    position: [random.uniform(-3000, 3000), random.uniform(-3000, 3000)],
  }));
}

export const bytes = (value: object): Buffer => Buffer.from(JSON.stringify(value));
