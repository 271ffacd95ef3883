import { threatAt, threatField } from '../macro/threat.js';
import type { Mission } from '../model/mission.js';
import { COVARIANCE } from '../model/track.js';
import type { Decision, PlanReply } from '../wire/replies.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import type { Scenario } from './scenario.js';
import { Simulation, type Followed } from './simulation.js';
import type { Target } from './truth.js';

type Answer = PlanReply | Decision;

/** The scheduler's end of the loop: a manager in this process, or a service. */
export interface Scheduler {
  plan(): Answer | Promise<Answer>;
  tick(message: TickMessage): Answer | Promise<Answer>;
  close?(): void;
}

export interface RunScore {
  /** Metres, over the scored ticks. */
  weightedRmse: number;
  rmse: number;
  /** Over the whole run. */
  longestUnseenSeconds: number;
  meanDwellTicks: number;
  /** The threat-weighted squared error at every tick. */
  series: Float64Array;
}

/** Each target's part of the true threat at this moment. */
export function threatWeights(mission: Mission, targets: Target[]): number[] {
  const threats = targets.map(({ state }) => threatAt(threatField(mission), state, 0));
  const total = threats.reduce((sum, threat) => sum + threat);
  return threats.map((threat) => threat / total);
}

function squaredError({ tracker }: Scenario, { track, target }: Followed): number {
  if (tracker === 'covariance') return track[COVARIANCE] + track[COVARIANCE + 7];
  return (track[0] - target.state[0]) ** 2 + (track[2] - target.state[2]) ** 2;
}

/** One closed-loop run. `onTick` sees each tick with the reply that followed it, and may hold the run up. */
export async function runScenario(
  scenario: Scenario,
  run: number,
  connect: (simulation: Simulation) => Scheduler,
  onTick?: (simulation: Simulation, reply: Answer) => unknown,
): Promise<RunScore> {
  const { mission, ticks, warmupTicks } = scenario;
  const simulation = new Simulation(scenario, run);
  const scheduler = connect(simulation);
  const series = new Float64Array(ticks);
  let weighted = 0;
  let plain = 0;
  let dwells = 0;
  try {
    let reply = await scheduler.plan();
    for (let tick = 0; tick < ticks; tick++) {
      reply = await scheduler.tick(simulation.tick(reply));
      if (reply.type === 'plan' || reply.action === 'stop' || tick === ticks - 1) dwells++;
      const weights = threatWeights(mission, simulation.truth.targets);
      simulation.followed.forEach((one, slot) => {
        const error = squaredError(scenario, one);
        series[tick] += weights[slot] * error;
        if (tick >= warmupTicks) plain += error / weights.length;
      });
      if (tick >= warmupTicks) weighted += series[tick];
      await onTick?.(simulation, reply);
    }
  } finally {
    scheduler.close?.();
  }
  return {
    weightedRmse: Math.sqrt(weighted / (ticks - warmupTicks)),
    rmse: Math.sqrt(plain / (ticks - warmupTicks)),
    longestUnseenSeconds: simulation.longestWait * mission.radar.tickSeconds,
    meanDwellTicks: ticks / dwells,
    series,
  };
}
