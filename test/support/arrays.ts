import { readFileSync } from 'node:fs';
import { Scheduler } from '../../src/library/scheduler.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { shippedScenarioPath } from '../../src/simulation/shipped.js';

export const ARRAY = {
  boresightDeg: 0,
  lookSeconds: [0.00025, 0.016],
  referenceSeconds: 0.002,
  overheadSeconds: 0.00025,
};
export const RADAR = { beamWidthDeg: 2, referenceRange: 50_000, rangeSigma: 15, azimuthSigmaDeg: 0.1 };

/** A mission with an array on the ground at the origin. */
export function arrayMission({ array = {}, radar = {}, ...rest } = {}) {
  const platform = { path: 'fixed', position: [0, 0], altitude: 0 };
  const mission = {
    platform,
    radar: { ...RADAR, ...radar, array: { ...ARRAY, ...array } },
    targets: { accelerationSigma: 3 },
    ...rest,
  };
  return JSON.parse(JSON.stringify(mission));
}

export const arrayStream = (settings = {}) => new Scheduler(arrayMission(settings)).createManager();

export const placeAt = (bearingDeg, range) =>
  [Math.sin, Math.cos].map((axis) => range * axis((bearingDeg * Math.PI) / 180));

/** A track at rest. */
export function trackAt(id, bearingDeg, range = 50_000, scheduling = undefined) {
  const [x, y] = placeAt(bearingDeg, range);
  return { id, state: [x, 0, y, 0], covariance: [1e4, 100, 1e4, 100], scheduling };
}

export const wedgeRegion = (from, to, near, far, rest = {}) => ({
  id: `${from}`,
  polygon: [placeAt(from, near), placeAt(from, far), placeAt(to, far), placeAt(to, near)],
  arrivalsPerMinute: 6,
  ...rest,
});

export const timeOf = (looks) => looks.reduce((sum, { seconds }) => sum + seconds + ARRAY.overheadSeconds, 0);

export const apartDeg = (a, b) => Math.abs(((((a - b) % 360) + 540) % 360) - 180);

/** A shipped scene with some of its keys replaced. */
export function arrayScene(name, changes = {}) {
  return readScenario({ ...JSON.parse(readFileSync(shippedScenarioPath(name), 'utf8')), ...changes });
}
