import type { Decision, PlanReply } from '../wire/replies.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import type { OutsideTracker } from './association/messages.js';
import type { Orders } from './orders.js';
import type { Scenario } from './scenario.js';
import { Scorer, type Scores } from './scores.js';
import { Simulation } from './simulation.js';

/** A reply. A baseline that steers by itself gives only the orders. */
type Answer = Orders & Partial<Pick<PlanReply | Decision, 'type' | 'segment'> & Pick<Decision, 'action'>>;

/** The scheduler's end of the loop: a manager in this process, a service, a baseline or a user's program. */
export interface Scheduler {
  plan(): Answer | Promise<Answer>;
  tick(message: TickMessage): Answer | Promise<Answer>;
  close?(): unknown;
}

export interface RunScore extends Scores {
  meanDwellTicks: number;
}

function endsDwell(before: Answer, { type, action, next }: Answer): boolean {
  return type ? type === 'plan' || action === 'stop' : next === null || next !== before.next;
}

/**
 * One closed-loop run. `onTick` sees each tick with the reply that followed it, and may hold the run up. A tracker from
 * `startTracker` takes the place of the scenario's.
 */
export async function runScenario(
  scenario: Scenario,
  run: number,
  connect: (simulation: Simulation) => Scheduler,
  onTick?: (simulation: Simulation, reply: Answer) => unknown,
  startTracker?: () => OutsideTracker,
): Promise<RunScore> {
  const { ticks } = scenario;
  const simulation = new Simulation(scenario, run);
  const scheduler = connect(simulation);
  const scorer = new Scorer(scenario, simulation);
  const tracker = startTracker?.();
  let dwells = 0;
  try {
    let reply = await scheduler.plan();
    for (let tick = 0; tick < ticks; tick++) {
      const before = reply;
      reply = await scheduler.tick(tracker ? await simulation.tickWith(tracker, before) : simulation.tick(before));
      if (endsDwell(before, reply) || tick === ticks - 1) dwells++;
      scorer.add();
      await onTick?.(simulation, reply);
    }
  } finally {
    await Promise.all([scheduler.close?.(), tracker?.close()]);
  }
  return { ...scorer.scores(), meanDwellTicks: ticks / dwells };
}
