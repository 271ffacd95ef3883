import { fieldAtHeight, threatAt, threatField } from '../macro/threat.js';
import { isArray } from '../model/array.js';
import type { Mission } from '../model/mission.js';
import { PURPOSES, type Purpose } from '../model/sensor-look.js';
import { COVARIANCE } from '../model/track.js';
import type { IdentityFigures } from './association/identities.js';
import { gospaSquared } from './gospa.js';
import type { Scenario } from './scenario.js';
import type { Simulation } from './simulation.js';
import { mean } from './statistics.js';
import type { Target } from './truth.js';
import { missDistance } from './world.js';

/** A run's curves have at most this many points. */
const CURVE_POINTS = 200;

/** One run's figures, as docs/simulation.md defines them. Those that the scenario gives no meaning are left out. */
export interface Figures extends Partial<IdentityFigures> {
  weightedRmse: number;
  rmse: number;
  longestUnseenSeconds: number;
  trueRmse?: number;
  trackRmse?: number;
  withinGoalPercent?: number;
  statedWithinGoalPercent?: number;
  secondsToFind?: number;
  tracksLost?: number;
  gospa?: number;
}

/** Values at each of `curveTicks`. */
export interface Curves {
  squaredError: number[];
  squaredGospa?: number[];
  withinGoalPercent?: number[];
  /** Of the radar time so far. */
  trackingPercent?: number[];
}

export interface Scores extends Figures {
  /** Of the radars' scored ticks. */
  timePercent: Record<Purpose, number>;
  /** Degrees a minute, by sensor in the mission's order. Empty if the mission describes no beam. */
  sensorTravel: number[];
  curves: Curves;
}

/** The ticks, counted from 0, at which curves have points. */
export function curveTicks(ticks: number): number[] {
  const stride = Math.ceil(ticks / CURVE_POINTS);
  return Array.from({ length: Math.ceil(ticks / stride) }, (_, point) => point * stride);
}

/** Each target's part of the true threat at this moment. */
export function threatWeights(mission: Mission, targets: Target[]): number[] {
  const threats = targets.map(
    ({ state, altitude, climb, priority = 1 }) =>
      priority * threatAt(fieldAtHeight(threatField(mission), altitude, climb), state, 0),
  );
  const total = threats.reduce((sum, threat) => sum + threat, 0);
  return threats.map((threat) => threat / total);
}

/** The part of `timePercent` that went on holding tracks. */
export function trackingPercent({ track, reacquire, slew }: Record<Purpose, number>): number {
  return track + reacquire + slew;
}

/** Sums over the targets on one tick. The errors are mean squares. */
interface Tally {
  weighted: number;
  plain: number;
  weightedTrue: number;
  found: number;
  foundTrue: number;
  withinGoal: number;
  statedWithinGoal: number;
}

const emptyTally = (): Tally => ({
  weighted: 0,
  plain: 0,
  weightedTrue: 0,
  found: 0,
  foundTrue: 0,
  withinGoal: 0,
  statedWithinGoal: 0,
});
const percentOfFound = ({ found }: Tally, count: number): number => (found ? (100 * count) / found : 100);

function byPurpose(value: (purpose: Purpose) => number): Record<Purpose, number> {
  return Object.fromEntries(PURPOSES.map((purpose) => [purpose, value(purpose)])) as Record<Purpose, number>;
}

/** Holds a run against the truth, tick by tick. */
export class Scorer {
  private readonly total = emptyTally();
  private readonly looks = byPurpose(() => 0);
  private readonly scoredLooks = byPurpose(() => 0);
  private readonly curves: Curves;
  private readonly curveTicks: number[];
  private readonly missDistance: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly simulation: Simulation,
  ) {
    const { mission, loss, habits, ticks } = scenario;
    const hasGoal = mission.targets.accuracy !== undefined;
    this.missDistance = missDistance(scenario);
    this.curveTicks = curveTicks(ticks);
    this.curves = {
      squaredError: [],
      ...((mission.search ?? loss ?? habits?.falseTracks) && { squaredGospa: [] }),
      ...(hasGoal && { withinGoalPercent: [] }),
      ...((hasGoal || mission.search) && { trackingPercent: [] }),
    };
  }

  /** Scores the tick that has just been played. */
  add(): void {
    const { simulation, total } = this;
    const tick = simulation.truth.tick - 1;
    const scored = tick >= this.scenario.warmupTicks;
    const plotted = tick === this.curveTicks[this.curves.squaredError.length];
    for (const [purpose, part] of simulation.spent) {
      this.looks[purpose] += part;
      if (scored) this.scoredLooks[purpose] += part;
    }
    if (!scored && !plotted) return;
    const tally = this.tally();
    if (scored) for (const key of Object.keys(total) as (keyof Tally)[]) total[key] += tally[key];
    if (plotted) this.plot(tally);
  }

  scores(): Scores {
    const { simulation, total, curves } = this;
    const { mission, loss, tracker, score, ticks, warmupTicks } = this.scenario;
    const T = mission.radar.tickSeconds;
    const scoredTicks = ticks - warmupTicks;
    const firstScored = this.curveTicks.filter((tick) => tick < warmupTicks).length;
    const waits = simulation.ticksToFind();
    const sensorTravel =
      mission.steered && !mission.sensors.every(isArray)
        ? simulation.radars.map(({ drive }) => (60 * drive.travelledDeg) / (ticks * T))
        : [];
    return {
      weightedRmse: Math.sqrt(total.weighted / scoredTicks),
      rmse: Math.sqrt(total.plain / scoredTicks),
      longestUnseenSeconds: simulation.longestWait * T,
      ...(tracker !== 'covariance' &&
        score === 'covariance' && { trueRmse: Math.sqrt(total.weightedTrue / scoredTicks) }),
      ...(curves.withinGoalPercent && {
        trackRmse: Math.sqrt(total.foundTrue / (total.found || 1)),
        withinGoalPercent: percentOfFound(total, total.withinGoal),
        statedWithinGoalPercent: percentOfFound(total, total.statedWithinGoal),
      }),
      ...(mission.search && waits.length > 0 && { secondsToFind: mean(waits) * T }),
      ...(loss && { tracksLost: simulation.tracksLost }),
      ...(curves.squaredGospa && {
        gospa: Math.sqrt(mean(curves.squaredGospa.slice(Math.min(firstScored, this.curveTicks.length - 1)))),
      }),
      ...simulation.associating?.identities.figures(),
      sensorTravel,
      timePercent: byPurpose((purpose) => (100 * this.scoredLooks[purpose]) / (scoredTicks * mission.sensors.length)),
      curves,
    };
  }

  private tally(): Tally {
    const { simulation, scenario } = this;
    const weights = threatWeights(scenario.mission, simulation.truth.targets);
    const goal = (scenario.mission.targets.accuracy ?? Infinity) ** 2;
    const missing = this.missDistance ** 2;
    const tally = emptyTally();
    simulation.followed.forEach((one, slot) => {
      const { state, altitude } = one.target;
      const { estimate, height } = simulation.trackOf(one) ?? {};
      const [z, , zz] = height?.at() ?? [altitude, 0, 0];
      const variance = estimate ? estimate[COVARIANCE] + estimate[COVARIANCE + 7] : missing;
      const actual = estimate ? (estimate[0] - state[0]) ** 2 + (estimate[2] - state[2]) ** 2 : missing;
      // A goal is for the level error alone.
      const whole = actual + (z - altitude) ** 2;
      const error = scenario.score === 'covariance' ? variance + zz : whole;
      tally.weighted += weights[slot] * error;
      tally.weightedTrue += weights[slot] * whole;
      tally.plain += error / weights.length;
      // A lost track goes on counting against the goal, or losing the worst tracks would raise the share.
      if (!estimate && one.losses === 0) return;
      tally.found++;
      tally.foundTrue += scenario.tracker === 'covariance' ? variance : actual;
      if (estimate && (scenario.tracker === 'covariance' ? variance : actual) <= goal) tally.withinGoal++;
      if (estimate && variance <= goal) tally.statedWithinGoal++;
    });
    return tally;
  }

  private plot(tally: Tally): void {
    const { curves } = this;
    const { truth, tracks, radars } = this.simulation;
    curves.squaredError.push(tally.weighted);
    curves.withinGoalPercent?.push(percentOfFound(tally, tally.withinGoal));
    curves.trackingPercent?.push((100 * trackingPercent(this.looks)) / (truth.tick * radars.length));
    curves.squaredGospa?.push(
      gospaSquared(
        truth.targets.map(({ state }) => state),
        tracks.filter(({ tentative }) => !tentative).map(({ estimate }) => estimate),
        this.missDistance,
      ),
    );
  }
}
