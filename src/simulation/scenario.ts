import Type from 'typebox';
import { resolveMission } from '../missions/resolve.js';
import { checker } from '../wire/check.js';
import { LIMITS } from '../wire/limits.js';
import { checkTrackCount, invalidField, invalidFields, Problem, quote } from '../wire/problem.js';
import { Choice, Id, Numbers, Strict } from '../wire/schemas/common.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { World } from './truth.js';

const { Optional } = Type;

const number = (fallback: number, minimum: number, maximum: number): Type.TNumber =>
  Type.Number({ default: fallback, minimum, maximum });
const integer = (fallback: number, minimum: number, maximum: number): Type.TInteger =>
  Type.Integer({ default: fallback, minimum, maximum });

// docs/simulation.md says what each key means.
const ScenarioSchema = Strict({
  description: Type.String({ default: '' }),
  mission: Type.Object({}),
  seed: integer(1, 0, Number.MAX_SAFE_INTEGER),
  runs: integer(8, 1, 1000),
  ticks: integer(900, 1, 1_000_000),
  warmupTicks: integer(0, 0, 1_000_000),
  fixedDwellTicks: integer(5, 1, LIMITS.dwellTicks),
  tracker: Choice(['ekf', 'covariance'], { default: 'ekf' }),
  initialError: Strict({ position: number(100, 0.01, 1e5), velocity: number(5, 0.01, 1e3) }, { default: {} }),
  accelerationSigma: Optional(Type.Number({ minimum: 0, maximum: 1000 })),
  targets: Type.Array(Strict({ id: Id, state: Numbers(4), estimate: Optional(Numbers(4)) }), { default: [] }),
  traffic: Optional(
    Strict({
      count: Type.Integer({ minimum: 1, maximum: LIMITS.tracks }),
      center: Numbers(2, { default: [0, 0] }),
      halfWidth: number(3000, 0, 1e6),
      maxSpeed: number(15, 0, 1e4),
      maxTurnRateDeg: number(0, 0, 180),
      meanLifeSeconds: Optional(Type.Number({ minimum: 1 })),
    }),
  ),
});

export interface Scenario extends World {
  description: string;
  /** The mission as a service would be sent it. */
  config: MissionConfig;
  runs: number;
  ticks: number;
  warmupTicks: number;
  fixedDwellTicks: number;
}

const check = checker<Omit<Scenario, 'mission' | 'config'> & { mission: MissionConfig }>(ScenarioSchema);

function resolveWithin(config: MissionConfig): Scenario['mission'] {
  try {
    return resolveMission(config).mission;
  } catch (error) {
    if (!(error instanceof Problem) || !error.errors) throw error;
    throw invalidFields(error.errors.map(({ pointer, detail }) => ({ pointer: `/mission${pointer}`, detail })));
  }
}

export function readScenario(value: unknown): Scenario {
  const { mission: config, ...rest } = check(value);
  const mission = resolveWithin(config);
  const count = rest.targets.length + (rest.traffic?.count ?? 0);
  if (count === 0) throw invalidField('', 'needs targets, traffic or both');
  checkTrackCount(count, mission.assets.length);
  if (rest.warmupTicks >= rest.ticks) throw invalidField('/warmupTicks', `must be less than ticks (${rest.ticks})`);
  const ids = new Set<string>();
  rest.targets.forEach(({ id }, index) => {
    if (ids.has(String(id))) throw invalidField(`/targets/${index}/id`, `repeats ${quote(id)}`);
    ids.add(String(id));
  });
  return { ...rest, config, mission };
}
