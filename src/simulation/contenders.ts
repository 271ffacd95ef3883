import { Manager, type MissionAndPolicy } from '../manager/manager.js';
import type { Strategy } from '../manager/strategy.js';
import { Random } from '../math/random.js';
import { isArray } from '../model/array.js';
import type { Decision, PlanReply } from '../wire/replies.js';
import { STRATEGY_NAMES, type ClientMessage, type StrategyName } from '../wire/schemas/stream.js';
import { ARRAY_BASELINES, isArrayBaseline } from './array/settings.js';
import { randomOrder, roundRobin } from './baselines/blind.js';
import { BASELINE_NAMES, BEAM_BASELINES, steeredBaseline, type BaselineName } from './baselines/index.js';
import type { Scheduler } from './run.js';
import type { Scenario } from './scenario.js';
import type { Simulation } from './simulation.js';
import { DRAWS } from './world.js';

/** With the thesis's radar these run inside the manager, so that they keep to the mission's dwell limits. */
const MANAGED: Partial<Record<BaselineName, (scenario: Scenario, run: number) => Strategy>> = {
  'round-robin': () => roundRobin(1),
  random: (scenario, run) => randomOrder(new Random(scenario.seed, run, DRAWS.randomOrder)),
  'fixed-dwell': (scenario) => roundRobin(scenario.fixedDwellTicks),
};

/** A baseline's name, a strategy's, or one that the user has given to a scheduler of their own. */
export type Contender = string;

export const CONTENDERS: Contender[] = [...BASELINE_NAMES, ...STRATEGY_NAMES];

export function isBaseline(name: Contender): name is BaselineName {
  return BASELINE_NAMES.includes(name as BaselineName);
}

export function isStrategy(name: Contender): name is StrategyName {
  return STRATEGY_NAMES.includes(name as StrategyName);
}

/** Why a contender cannot run in this scenario, if it cannot. */
export function objection({ mission }: Scenario, name: Contender): string | undefined {
  const { sensors, search, targets } = mission;
  if (name !== 'revisit' && isArrayBaseline(name) !== sensors.some(isArray))
    return `${name} ${isArrayBaseline(name) ? 'needs' : 'cannot serve'} an array`;
  if (isBaseline(name)) {
    const lacking = BEAM_BASELINES.includes(name) && sensors.some(({ radar }) => radar.beamWidthDeg === undefined);
    return lacking ? `${name} needs every radar to have a beamWidthDeg` : undefined;
  }
  const beyondThesis = sensors.length > 1 || search !== undefined || targets.accuracy !== undefined;
  return beyondThesis && isStrategy(name) && name !== 'revisit'
    ? `${name} cannot serve several sensors, search or accuracy`
    : undefined;
}

/** The contenders that suit the scenario, for when none are asked for. */
export function suitedContenders(scenario: Scenario): Contender[] {
  const { steered, search, targets } = scenario.mission;
  if (scenario.mission.sensors.some(isArray))
    return [...ARRAY_BASELINES.filter((name) => search ?? name !== 'priority'), 'revisit'];
  const sharesTime = search !== undefined || targets.accuracy !== undefined;
  const baselines: Contender[] = steered ? ['round-robin', 'scan'] : ['round-robin', 'random', 'fixed-dwell'];
  if (scenario.gnn) baselines.push('scan-and-confirm');
  if (search) baselines.push('track-while-scan');
  if (sharesTime) baselines.push('fixed-revisit', 'adaptive-revisit');
  return [...baselines, ...STRATEGY_NAMES].filter((name) => !objection(scenario, name));
}

/** A scheduler in this process: the manager that serves the stream, or a baseline. */
export function localScheduler(
  scenario: Scenario,
  active: MissionAndPolicy,
  name: Contender,
  run: number,
  simulation: Simulation,
): Scheduler {
  const managed = isBaseline(name) && !scenario.mission.steered ? MANAGED[name] : undefined;
  if (isBaseline(name) && !managed) return steeredBaseline(scenario, name, run, simulation);
  const manager = new Manager(() => active, managed?.(scenario, run));
  const ask = (message: ClientMessage): PlanReply | Decision => {
    const reply = manager.handle(message);
    if (reply.type === 'error') throw new Error(`the simulated tracker was refused: ${reply.detail}`);
    return reply as PlanReply | Decision;
  };
  return {
    plan: () => ask({ type: 'plan', strategy: isStrategy(name) ? name : undefined, ...simulation.picture() }),
    tick: ask,
  };
}
