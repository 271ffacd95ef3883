import { Manager, type MissionAndPolicy } from '../manager/manager.js';
import type { Strategy } from '../manager/strategy.js';
import { Random } from '../math/random.js';
import type { Decision, PlanReply } from '../wire/replies.js';
import { STRATEGY_NAMES, type ClientMessage, type StrategyName } from '../wire/schemas/stream.js';
import { randomOrder, roundRobin } from './baselines.js';
import type { Scheduler } from './run.js';
import type { Scenario } from './scenario.js';
import type { Simulation } from './simulation.js';

const BASELINES = {
  'round-robin': () => roundRobin(1),
  random: (scenario, run) => randomOrder(new Random(scenario.seed, run, -1)),
  'fixed-dwell': (scenario) => roundRobin(scenario.fixedDwellTicks),
} satisfies Record<string, (scenario: Scenario, run: number) => Strategy>;

type BaselineName = keyof typeof BASELINES;
export type Contender = BaselineName | StrategyName;

export const CONTENDERS = [...(Object.keys(BASELINES) as BaselineName[]), ...STRATEGY_NAMES];

export function isBaseline(name: Contender): name is BaselineName {
  return name in BASELINES;
}

/** The manager that serves the stream, in this process. A baseline runs inside it in a strategy's place. */
export function localScheduler(
  scenario: Scenario,
  active: MissionAndPolicy,
  name: Contender,
  run: number,
  simulation: Simulation,
): Scheduler {
  const manager = new Manager(() => active, isBaseline(name) ? () => BASELINES[name](scenario, run) : undefined);
  const ask = (message: ClientMessage): PlanReply | Decision => {
    const reply = manager.handle(message);
    if (reply.type === 'error') throw new Error(`the simulated tracker was refused: ${reply.detail}`);
    return reply as PlanReply | Decision;
  };
  return {
    plan: () => ask({ type: 'plan', strategy: isBaseline(name) ? undefined : name, ...simulation.picture() }),
    tick: ask,
  };
}
