import { Manager, type MissionAndPolicy } from '../manager/manager.js';
import type { Strategy } from '../manager/strategy.js';
import { Random } from '../math/random.js';
import type { Decision, PlanReply } from '../wire/replies.js';
import { STRATEGY_NAMES, type ClientMessage, type StrategyName } from '../wire/schemas/stream.js';
import { randomOrder, roundRobin } from './baselines/blind.js';
import { BASELINE_NAMES, BEAM_BASELINES, steeredBaseline, type BaselineName } from './baselines/index.js';
import type { Scheduler } from './run.js';
import type { Scenario } from './scenario.js';
import type { Simulation } from './simulation.js';
import { DRAWS } from './world.js';

/** With the thesis's radar these run inside the manager, so that they keep to the mission's dwell limits. */
const MANAGED: Partial<Record<Contender, (scenario: Scenario, run: number) => Strategy>> = {
  'round-robin': () => roundRobin(1),
  random: (scenario, run) => randomOrder(new Random(scenario.seed, run, DRAWS.randomOrder)),
  'fixed-dwell': (scenario) => roundRobin(scenario.fixedDwellTicks),
};

export type Contender = BaselineName | StrategyName;

export const CONTENDERS: Contender[] = [...BASELINE_NAMES, ...STRATEGY_NAMES];

export function isBaseline(name: Contender): name is BaselineName {
  return BASELINE_NAMES.includes(name as BaselineName);
}

/** Why a contender cannot run in this scenario, if it cannot. */
export function objection({ mission }: Scenario, name: Contender): string | undefined {
  const { sensors, search, targets } = mission;
  if (isBaseline(name)) {
    const lacking = BEAM_BASELINES.includes(name) && sensors.some(({ radar }) => radar.beamWidthDeg === undefined);
    return lacking ? `${name} needs every radar to have a beamWidthDeg` : undefined;
  }
  const beyondThesis = sensors.length > 1 || search !== undefined || targets.accuracy !== undefined;
  return beyondThesis && name !== 'revisit' ? `${name} cannot serve several sensors, search or accuracy` : undefined;
}

/** The contenders that suit the scenario, for when none are asked for. */
export function suitedContenders(scenario: Scenario): Contender[] {
  const { steered, search, targets } = scenario.mission;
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
  const managed = scenario.mission.steered ? undefined : MANAGED[name];
  if (isBaseline(name) && !managed) return steeredBaseline(scenario, name, run, simulation);
  const manager = new Manager(() => active, managed?.(scenario, run));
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
