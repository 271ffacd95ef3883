import { copy, SYM4_SIZE } from '../math/sym4.js';
import { backThroughLooks, backThroughMotion, chargePosition, emptyCostate } from '../model/costate.js';
import { Look } from '../model/measurement.js';
import { motionOver, predictCovariance } from '../model/motion.js';
import { COVARIANCE } from '../model/track.js';
import { threatWeights } from './run.js';
import type { Scenario } from './scenario.js';
import { Tracker } from './tracker.js';
import { Truth } from './truth.js';

/*
 * No schedule, however adaptive, has a lower expected threat-weighted position variance than this.
 *
 * Let νᵢₜ be the chance that a schedule looks at target i on tick t, so Σᵢ νᵢₜ ≤ 1. A covariance is convex in the
 * information that came before it, so by Jensen's inequality the expected cost is at least J(ν): the cost of getting
 * exactly pd · νᵢₜ of a look on every tick. J is convex, so at any ν the least J is at least
 * J(ν) − Σₜ (maxᵢ gᵢₜ − Σᵢ νᵢₜ gᵢₜ), where g = −∇J. The descent only tightens the bound; it holds wherever that stops.
 */

const MOST_ITERATIONS = 400;
const GOOD_ENOUGH = 0.004;
const LEAST_SHARE = 1e-9;

/** One slot of the truth through the whole run. */
interface Lane {
  states: Float64Array;
  weights: Float64Array;
  /** The covariance with which a target starts, at each tick on which one does. Tick 0 is before the first look. */
  births: Map<number, Float64Array>;
  shares: Float64Array;
  slopes: Float64Array;
}

function record(scenario: Scenario, run: number): { lanes: Lane[]; platforms: Float64Array[] } {
  const { ticks, warmupTicks, mission } = scenario;
  const truth = new Truth(scenario, run);
  const tracker = new Tracker(scenario);
  const column = (width = 1): Float64Array => new Float64Array(width * (ticks + 1));
  const lanes = truth.targets.map((): Lane => {
    return {
      states: column(4),
      weights: column(),
      births: new Map(),
      shares: column().fill(1 / truth.targets.length),
      slopes: column(),
    };
  });
  const platforms: Float64Array[] = [];
  const serials: number[] = [];
  for (let tick = 0; tick <= ticks; tick++, truth.advance()) {
    platforms.push(truth.platform);
    const weights = threatWeights(mission, truth.targets);
    truth.targets.forEach((target, slot) => {
      lanes[slot].states.set(target.state, 4 * tick);
      lanes[slot].weights[tick] = tick > warmupTicks ? weights[slot] / (ticks - warmupTicks) : 0;
      if (serials[slot] !== target.serial) lanes[slot].births.set(tick, tracker.initiate(target).slice(COVARIANCE));
      serials[slot] = target.serial;
    });
  }
  return { lanes, platforms };
}

/** Returns the lane's part of J and fills in its slopes g. */
function sweep({ mission, ticks }: Scenario, lane: Lane, platforms: Float64Array[], history: Float64Array): number {
  const { radar } = mission;
  const motion = motionOver(mission);
  const look = new Look();
  let cost = 0;
  for (let tick = 0; tick <= ticks; tick++) {
    const at = tick * SYM4_SIZE;
    const birth = lane.births.get(tick);
    copy(birth ?? history, birth ? 0 : at - SYM4_SIZE, history, at);
    if (!birth) {
      predictCovariance(history, at, motion);
      look.aim(lane.states, 4 * tick, platforms[tick], 0);
      look.setShare(radar, radar.detectionProbability * lane.shares[tick]);
      look.update(history, at);
    }
    cost += lane.weights[tick] * (history[at] + history[at + 7]);
  }

  const costate = emptyCostate();
  look.setShare(radar, radar.detectionProbability);
  for (let tick = ticks; tick > 0; tick--) {
    if (lane.births.has(tick)) {
      costate.fill(0);
      continue;
    }
    chargePosition(costate, lane.weights[tick]);
    look.aim(lane.states, 4 * tick, platforms[tick], 0);
    lane.slopes[tick] = Math.max(backThroughLooks(costate, history, tick * SYM4_SIZE, look, lane.shares[tick]), 0);
    backThroughMotion(costate, motion.seconds);
  }
  return cost;
}

/** Moves each tick's shares towards the steeper slopes. Returns the duality gap as it was before. */
function descend(lanes: Lane[], ticks: number): number {
  let gap = 0;
  for (let tick = 1; tick <= ticks; tick++) {
    let steepest = 0;
    let average = 0;
    for (const { shares, slopes } of lanes) {
      steepest = Math.max(steepest, slopes[tick]);
      average += shares[tick] * slopes[tick];
    }
    gap += steepest - average;
    if (average === 0) continue;
    for (const { shares, slopes } of lanes)
      shares[tick] = Math.max((shares[tick] * slopes[tick]) / average, LEAST_SHARE);
  }
  return gap;
}

/** The bound as a threat-weighted RMSE in metres, for one run of a scenario with the `covariance` tracker. */
export function lowerBound(scenario: Scenario, run: number): number {
  const { lanes, platforms } = record(scenario, run);
  const history = new Float64Array((scenario.ticks + 1) * SYM4_SIZE);
  let bound = 0;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const cost = lanes.reduce((sum, lane) => sum + sweep(scenario, lane, platforms, history), 0);
    bound = Math.max(bound, cost - descend(lanes, scenario.ticks));
    if (cost - bound < GOOD_ENOUGH * cost) break;
  }
  return Math.sqrt(bound);
}
