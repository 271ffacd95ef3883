import { Policy } from '../../src/micro/policy.js';
import { compare } from '../../src/simulation/compare.js';
import { localScheduler } from '../../src/simulation/contenders.js';
import { runScenario } from '../../src/simulation/run.js';
import { readScenario } from '../../src/simulation/scenario.js';

/** A scenario with a radar on the ground at the origin that always detects, and targets that go straight. */
export function scene({ radar = {}, mission = {}, ...rest }) {
  const platform = { path: 'fixed', position: [0, 0], altitude: 0 };
  return readScenario({
    mission: { platform, radar: { detectionProbability: 1, ...radar }, ...mission },
    accelerationSigma: 0,
    ...rest,
  });
}

/** A target on a bearing from the origin, moving outwards. */
export function targetAt(id, bearingDeg, range = 10_000, speed = 0) {
  const [east, north] = [Math.sin((bearingDeg * Math.PI) / 180), Math.cos((bearingDeg * Math.PI) / 180)];
  const state = [range * east, speed * east, range * north, speed * north];
  return { id, state, estimate: state };
}

/** A reply with one look a bearing. */
export function pointing(...bearings) {
  const looks = bearings.map((bearingDeg) => ({
    purpose: bearingDeg === null ? 'idle' : 'track',
    bearingDeg,
    targets: [],
  }));
  return { next: null, looks };
}

function connector(scenario) {
  const active = { mission: scenario.mission, policy: new Policy(scenario.mission) };
  return (name, run, simulation) => localScheduler(scenario, active, name, run, simulation);
}

export function contest(scenario, contenders) {
  return compare(scenario, { contenders, connect: connector(scenario) });
}

export function play(scenario, name, onTick = undefined, run = 0) {
  return runScenario(scenario, run, (simulation) => connector(scenario)(name, run, simulation), onTick);
}
