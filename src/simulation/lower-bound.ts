import { copy, SYM4_SIZE } from '../math/sym4.js';
import { backThroughLooks, backThroughMotion, emptyCostate } from '../model/costate.js';
import { Look } from '../model/measurement.js';
import { motionOver, predictCovariance } from '../model/motion.js';
import { COVARIANCE } from '../model/track.js';
import { Radar } from './radar.js';
import type { Scenario } from './scenario.js';
import { threatWeights } from './scores.js';
import { firstEstimate } from './tracker.js';
import { Truth, type Target } from './truth.js';

/*
 * No schedule, however adaptive, has a lower expected threat-weighted position variance than this.
 *
 * On each tick a radar looks at one group of targets: those in its beam, or a single one if it has no width. Let pⱼ be
 * the chance that a schedule picks group j, so Σⱼ pⱼ ≤ 1, and νᵢ the sum of pⱼ over the groups that hold target i. A
 * covariance is convex in the information that came before it, so by Jensen's inequality the expected cost is at least
 * J(p): the cost of getting exactly pd · νᵢ of a look on every tick. J is convex, so at any p the least J is at least
 * J(p) − Σ (maxⱼ gⱼ − Σⱼ pⱼ gⱼ), summed over radars and ticks, where g = −∇J. The descent only tightens the bound; it
 * holds wherever that stops. It lets the beam move at once, so it is looser for a slow drive.
 */

const MOST_ITERATIONS = 400;
const GOOD_ENOUGH = 0.004;
const LEAST_SHARE = 1e-9;

/** One radar's choice on one tick. */
interface Choice {
  platform: Float64Array;
  /** The slots in each group, and each group's chance p. */
  groups: number[][];
  chances: number[];
  /** By slot: the looks' worth of information expected from being in the beam, then ν, then −∂J/∂ν. */
  yields: number[];
  shares: Float64Array;
  slopes: Float64Array;
}

/** One slot of the truth through the whole run. */
interface Lane {
  states: Float64Array;
  /** Of the covariance on each tick, which is scored once its looks have been heard of. */
  weights: Float64Array;
  /** The covariance with which a target starts, at each tick on which one does. Tick 0 is before the first look. */
  births: Map<number, Float64Array>;
}

/** The sets of slots that one look can take in, but for those that lie within another. */
function groupsFor(radar: Radar, targets: Target[]): number[][] {
  const { beamWidthDeg } = radar.settings;
  if (beamWidthDeg === undefined) return targets.map((_, slot) => [slot]);
  const count = targets.length;
  const bearings = targets.map(({ state }) => radar.bearingTo(state[0], state[2]));
  const order = [...bearings.keys()].sort((a, b) => bearings[a] - bearings[b]);
  const unwrapped = (place: number): number => bearings[order[place % count]] + (place < count ? 0 : 360);
  const groups: number[][] = [];
  for (let first = 0, end = 0; first < count; first++) {
    const before = end;
    while (end < first + count && unwrapped(end) - unwrapped(first) <= beamWidthDeg) end++;
    if (end > before) groups.push(Array.from({ length: end - first }, (_, k) => order[(first + k) % count]));
  }
  return groups;
}

function choiceFor(radar: Radar, targets: Target[]): Choice {
  const groups = groupsFor(radar, targets);
  return {
    platform: radar.platform,
    groups,
    chances: groups.map(() => 1 / groups.length),
    yields: targets.map(({ state }) => radar.echo(state)).map(({ chance, strength }) => chance * strength),
    shares: new Float64Array(targets.length),
    slopes: new Float64Array(targets.length),
  };
}

function leastDelay({ mission }: Scenario): number {
  return Math.min(...mission.sensors.map(({ radar }) => radar.delayTicks ?? 0));
}

/** The lanes, and each radar's choice by tick. */
function record(scenario: Scenario, run: number): { lanes: Lane[]; choices: Choice[][] } {
  const { ticks, warmupTicks, mission } = scenario;
  const truth = new Truth(scenario, run);
  const radars = mission.sensors.map((sensor) => new Radar(sensor));
  const delay = leastDelay(scenario);
  const column = (width = 1): Float64Array => new Float64Array(width * (ticks + 1));
  const lanes = truth.targets.map((): Lane => ({ states: column(4), weights: column(), births: new Map() }));
  const choices: Choice[][] = [];
  const occupants: { serial: number; since: number }[] = [];
  for (let tick = 0; tick <= ticks; tick++, truth.advance()) {
    for (const radar of radars) radar.moveTo(truth.time);
    choices.push(radars.map((radar) => choiceFor(radar, truth.targets)));
    const weights = threatWeights(mission, truth.targets);
    truth.targets.forEach(({ state, serial }, slot) => {
      const lane = lanes[slot];
      lane.states.set(state, 4 * tick);
      if (occupants[slot]?.serial !== serial) {
        occupants[slot] = { serial, since: tick };
        lane.births.set(tick, firstEstimate(scenario, state).slice(COVARIANCE));
      }
      // A target younger than the delay is left out, which only lowers the bound.
      if (tick > warmupTicks && tick - delay >= occupants[slot].since)
        lane.weights[tick - delay] = weights[slot] / (ticks - warmupTicks);
    });
  }
  return { lanes, choices };
}

/** Returns one lane's part of J and fills in its slopes. `history` holds P after each radar's look on each tick. */
function sweep(scenario: Scenario, lane: Lane, slot: number, choices: Choice[][], history: Float64Array): number {
  const { mission, ticks } = scenario;
  const { sensors } = mission;
  const motion = motionOver(mission);
  const { seconds: lag, qPosition } = motionOver(mission, leastDelay(scenario) * mission.radar.tickSeconds);
  const look = new Look();
  const P = new Float64Array(SYM4_SIZE);
  let cost = 0;
  for (let tick = 0; tick <= ticks; tick++) {
    const birth = lane.births.get(tick);
    if (birth) P.set(birth);
    else predictCovariance(P, 0, motion);
    for (let k = 0; k < sensors.length && !birth; k++) {
      const { platform, yields, shares } = choices[tick][k];
      if (yields[slot] === 0) continue;
      look.aim(lane.states, 4 * tick, platform, 0);
      look.setNoise(sensors[k].radar, 1 / (yields[slot] * shares[slot] * sensors[k].radar.looksPerTick));
      look.update(P, 0);
      copy(P, 0, history, (tick * sensors.length + k) * SYM4_SIZE);
    }
    // Pxx + Pyy, predicted over the delay
    cost += lane.weights[tick] * (P[0] + P[7] + lag * (2 * (P[1] + P[8]) + lag * (P[4] + P[9])) + 2 * qPosition);
  }

  const costate = emptyCostate();
  for (let tick = ticks; tick > 0; tick--) {
    if (lane.births.has(tick)) {
      costate.fill(0);
      continue;
    }
    const weight = lane.weights[tick];
    for (let at = 0; at <= 7; at += 7) {
      costate[at] += weight;
      costate[at + 1] += weight * lag;
      costate[at ? 9 : 4] += weight * lag * lag;
    }
    for (let k = sensors.length - 1; k >= 0; k--) {
      const { platform, yields, shares, slopes } = choices[tick][k];
      if (yields[slot] === 0) continue;
      look.aim(lane.states, 4 * tick, platform, 0);
      look.setNoise(sensors[k].radar, 1 / (yields[slot] * sensors[k].radar.looksPerTick));
      const at = (tick * sensors.length + k) * SYM4_SIZE;
      slopes[slot] = Math.max(backThroughLooks(costate, history, at, look, shares[slot]), 0);
    }
    backThroughMotion(costate, motion.seconds);
  }
  return cost;
}

/** Sets each ν from the groups' chances. */
function spread({ groups, chances, shares }: Choice): void {
  shares.fill(0);
  groups.forEach((group, j) => {
    for (const slot of group) shares[slot] += chances[j];
  });
}

/** Moves the chances towards the steeper groups. Returns the choice's duality gap as it was before. */
function descend({ groups, chances, slopes }: Choice): number {
  const g = groups.map((group) => group.reduce((sum, slot) => sum + slopes[slot], 0));
  const average = g.reduce((sum, slope, j) => sum + chances[j] * slope, 0);
  if (average > 0) g.forEach((slope, j) => (chances[j] = Math.max((chances[j] * slope) / average, LEAST_SHARE)));
  return g.reduce((a, b) => Math.max(a, b)) - average;
}

/** The bound as a threat-weighted RMSE in metres, for one run of a scenario that is scored by covariance. */
export function lowerBound(scenario: Scenario, run: number): number {
  const { lanes, choices } = record(scenario, run);
  const all = choices.slice(1).flat();
  const history = new Float64Array((scenario.ticks + 1) * scenario.mission.sensors.length * SYM4_SIZE);
  let bound = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    all.forEach(spread);
    const cost = lanes.reduce((sum, lane, slot) => sum + sweep(scenario, lane, slot, choices, history), 0);
    bound = Math.max(bound, cost - all.reduce((gap, choice) => gap + descend(choice), 0));
    if (cost - bound < GOOD_ENOUGH * cost) break;
  }
  return Math.sqrt(bound);
}
