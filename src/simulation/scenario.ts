import Type from 'typebox';
import { resolveMission } from '../missions/resolve.js';
import { isArray } from '../model/array.js';
import { checker } from '../wire/check.js';
import { LIMITS } from '../wire/limits.js';
import { checkTrackCount, invalidField, invalidFields, Problem, quote } from '../wire/problem.js';
import { Choice, Id, Numbers, Strict } from '../wire/schemas/common.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import { checkAssociation, checkGroups, FalseAlarmsSchema, GnnSchema, GroupsSchema } from './association/settings.js';
import { SharesSchema, type Shares } from './array/settings.js';
import { checkVariety, VarietySchema, WedgeSchema } from './array/variety.js';
import { BASELINE_SCHEMAS, type BaselineSettings } from './baselines/settings.js';
import { checkDrives, DrivesSchema } from './drive-settings.js';
import { madeUpTerrain, MapErrorSchema, ReliefSchema, type Relief } from './relief.js';
import { COASTING, hasFliers, modelsHeight, SENDS, TENTATIVE, type Gnn, type World } from './world.js';

const { Optional } = Type;

const number = (fallback: number, minimum: number, maximum: number): Type.TNumber =>
  Type.Number({ default: fallback, minimum, maximum });
const integer = (fallback: number, minimum: number, maximum: number): Type.TInteger =>
  Type.Integer({ default: fallback, minimum, maximum });

const amount = (minimum: number, maximum: number): Type.TOptional<Type.TNumber> =>
  Optional(Type.Number({ minimum, maximum }));

const Episodes = Strict({ perMinute: Type.Number({ minimum: 0, maximum: 6000 }), seconds: number(10, 0.001, 1e9) });

const Habits = Strict({
  coasting: Optional(Choice(COASTING)),
  sends: Optional(Choice(SENDS)),
  reportsDrops: Optional(Type.Boolean()),
  snr: Optional(Type.Boolean()),
  tentative: Optional(Choice(TENTATIVE)),
  accelerationSigma: amount(0, 1000),
  falseTracks: Optional(Episodes),
  idSwitchesPerMinute: amount(0, 6000),
  dark: Optional(Episodes),
});

const Fade = Strict({
  detectionProbability: Type.Number({ minimum: 0, maximum: 1 }),
  sensor: Optional(Type.String()),
  targetShare: amount(0, 1),
  bearingsDeg: Optional(Numbers(2)),
  fromSeconds: amount(0, 1e9),
  toSeconds: amount(0, 1e9),
  flicker: Optional(Strict({ seconds: number(8, 0.001, 1e9), everySeconds: number(20, 0.001, 1e9) })),
});

// docs/simulation.md says what each key means.
const ScenarioSchema = Strict({
  description: Type.String({ default: '' }),
  mission: Type.Object({}),
  seed: integer(1, 0, Number.MAX_SAFE_INTEGER),
  runs: integer(8, 1, 1000),
  ticks: integer(900, 1, 1_000_000),
  warmupTicks: integer(0, 0, 1_000_000),
  fixedDwellTicks: integer(5, 1, LIMITS.dwellTicks),
  tracker: Choice(['ekf', 'covariance', 'imm', 'gnn'], { default: 'ekf' }),
  gnn: Optional(GnnSchema),
  falseAlarms: Optional(FalseAlarmsSchema),
  imm: Optional(
    Strict({
      calmSigma: Type.Number({ minimum: 0, maximum: 1000 }),
      turnSigma: Type.Number({ minimum: 0, maximum: 1000 }),
      calmSeconds: number(30, 0.001, 1e9),
      turnSeconds: number(10, 0.001, 1e9),
      gate: number(25, 1, 1e9),
    }),
  ),
  score: Optional(Choice(['error', 'covariance'])),
  lowerBound: Optional(Type.Boolean()),
  initialError: Strict({ position: number(100, 0.01, 1e5), velocity: number(5, 0.01, 1e3) }, { default: {} }),
  accelerationSigma: Optional(Type.Number({ minimum: 0, maximum: 1000 })),
  targets: Type.Array(
    Strict({
      id: Id,
      state: Numbers(4),
      estimate: Optional(Numbers(4)),
      altitude: amount(0, 1e6),
      climb: amount(-1e4, 1e4),
    }),
    { default: [] },
  ),
  traffic: Optional(
    Strict({
      count: Type.Integer({ minimum: 0, maximum: LIMITS.tracks }),
      center: Numbers(2, { default: [0, 0] }),
      halfWidth: number(3000, 0, 1e6),
      wedge: Optional(WedgeSchema),
      maxSpeed: number(15, 0, 1e4),
      speed: amount(0, 1e4),
      maxTurnRateDeg: number(0, 0, 180),
      meanLifeSeconds: Optional(Type.Number({ minimum: 1 })),
      arrivalsPerMinute: amount(0, 6000),
      altitudes: Optional(Numbers(2)),
      maxClimb: amount(0, 1e4),
    }),
  ),
  groups: Optional(GroupsSchema),
  recording: Optional(Strict({ file: Optional(Type.String({ minLength: 1 })), minGapSeconds: number(0, 0, 1e6) })),
  loss: Optional(Strict({ unseenSeconds: amount(0.001, 1e9), distance: amount(0.001, 1e7) }, { minProperties: 1 })),
  manoeuvres: Optional(
    Strict({ accelerationSigma: Type.Number({ minimum: 0, maximum: 1000 }), holdSeconds: number(3, 0.001, 1e6) }),
  ),
  variety: Optional(VarietySchema),
  shares: Optional(SharesSchema),
  habits: Optional(Habits),
  fades: Optional(Type.Array(Fade, { maxItems: 100 })),
  drives: Optional(DrivesSchema),
  outsideRadar: Optional(Strict({ position: Numbers(2), scanSeconds: number(4, 0.001, 1e6) })),
  relief: Optional(ReliefSchema),
  mapError: Optional(MapErrorSchema),
  baselines: Type.Object({}, { default: {} }),
});

export interface Scenario extends World {
  description: string;
  /** The mission as a service would be sent it. */
  config: MissionConfig;
  runs: number;
  ticks: number;
  warmupTicks: number;
  fixedDwellTicks: number;
  score: 'error' | 'covariance';
  lowerBound: boolean;
  /** Where `trajectories` are to come from. */
  recording?: { file?: string; minGapSeconds: number };
  /** Shares of an array's tick at which to compare in turn. */
  shares?: Shares;
  baselines: BaselineSettings;
  /** The baselines that the scenario gave settings for. They always run. */
  rivals: (keyof BaselineSettings)[];
}

type Written = Omit<Scenario, 'mission' | 'config' | 'rivals' | 'score' | 'lowerBound'> &
  Partial<Pick<Scenario, 'score' | 'lowerBound'>> & { mission: MissionConfig; relief?: Relief };

const check = checker<Written>(ScenarioSchema);
const checkGnn = checker<Gnn>(GnnSchema);
const checkBaselines = checker<BaselineSettings>(Strict(BASELINE_SCHEMAS));

function resolveWithin(config: MissionConfig): Scenario['mission'] {
  try {
    return resolveMission(config).mission;
  } catch (error) {
    if (!(error instanceof Problem) || !error.errors) throw error;
    throw invalidFields(error.errors.map(({ pointer, detail }) => ({ pointer: `/mission${pointer}`, detail })));
  }
}

/** Why the lower bound would not hold for this scenario, if it would not. */
export function whyUnbounded(scenario: Scenario): string | undefined {
  const { score, mission, traffic, recording, trajectories, loss, manoeuvres, habits } = scenario;
  if (score !== 'covariance') return 'the lower bound is on covariances, so it needs "score": "covariance"';
  if (scenario.fades ?? scenario.outsideRadar ?? scenario.imm)
    return 'the lower bound does not cover fades, an outside radar or the imm tracker';
  if (scenario.variety ?? mission.sensors.some(isArray)) return 'the lower bound does not cover arrays or variety';
  if (modelsHeight(mission) || hasFliers(scenario)) return 'the lower bound does not cover heights or terrain';
  const unsettled =
    mission.search ??
    scenario.groups ??
    recording ??
    trajectories ??
    loss ??
    manoeuvres ??
    habits ??
    traffic?.arrivalsPerMinute;
  return unsettled
    ? 'the lower bound does not cover search, arrivals, recordings, loss, manoeuvres or habits'
    : undefined;
}

function checkFades({ fades = [] }: Written, { sensors }: Scenario['mission']): void {
  const ids = sensors.map(({ id }) => id);
  fades.forEach(({ sensor = ids[0], fromSeconds = 0, toSeconds = Infinity }, index) => {
    const root = `/fades/${index}`;
    if (!ids.includes(sensor)) throw invalidField(`${root}/sensor`, `must be one of ${ids.map(quote).join(', ')}`);
    if (toSeconds <= fromSeconds) throw invalidField(`${root}/toSeconds`, 'must be after fromSeconds');
  });
}

function checkHeights({ mission, relief, mapError, traffic, targets }: Written): void {
  if (relief && 'terrain' in mission) throw invalidField('/relief', "would replace the mission's own terrain");
  if (mapError && !relief && !('terrain' in mission)) throw invalidField('/mapError', 'needs a terrain or a relief');
  if (traffic?.maxClimb !== undefined && !traffic.altitudes) throw invalidField('/traffic/maxClimb', 'needs altitudes');
  if (traffic?.altitudes && traffic.altitudes[0] > traffic.altitudes[1])
    throw invalidField('/traffic/altitudes', 'must go from the lowest to the highest');
  const grounded = targets.findIndex(({ altitude, climb }) => climb !== undefined && altitude === undefined);
  if (grounded >= 0) throw invalidField(`/targets/${grounded}/climb`, 'needs an altitude');
}

export function readScenario(value: unknown): Scenario {
  const written = check(value);
  checkHeights(written);
  checkVariety(written.variety, written.tracker);
  const { mission: given, relief, ...rest } = written;
  const config = relief ? { ...given, terrain: madeUpTerrain(relief) } : given;
  const mission = resolveWithin(config);
  checkFades(written, mission);
  checkDrives(written.drives ?? [], mission.sensors);
  const count = rest.targets.length + (rest.traffic?.count ?? 0);
  if (count === 0 && !rest.recording && !rest.groups && !rest.traffic?.arrivalsPerMinute)
    throw invalidField('', 'needs targets, traffic or a recording');
  checkTrackCount(count, mission.assets.length);
  if (rest.warmupTicks >= rest.ticks) throw invalidField('/warmupTicks', `must be less than ticks (${rest.ticks})`);
  const ids = new Set<string>();
  rest.targets.forEach(({ id }, index) => {
    if (ids.has(String(id))) throw invalidField(`/targets/${index}/id`, `repeats ${quote(id)}`);
    ids.add(String(id));
  });
  const exact = rest.tracker === 'covariance';
  if (exact && rest.score === 'error')
    throw invalidField('/score', 'cannot be "error": the covariance tracker has none');
  if (rest.tracker !== 'ekf' && rest.manoeuvres)
    throw invalidField('/manoeuvres', 'are reported only by the ekf tracker');
  if ((rest.tracker === 'imm') !== !!rest.imm) throw invalidField('/imm', 'and "tracker": "imm" need each other');
  if (rest.imm && rest.habits?.accelerationSigma !== undefined)
    throw invalidField('/habits/accelerationSigma', 'does not apply to the imm tracker, which has its own two');

  const rivals = Object.keys(rest.baselines) as Scenario['rivals'];
  const blank = Object.fromEntries(Object.keys(BASELINE_SCHEMAS).map((name) => [name, {}]));
  const baselines = checkBaselines({ ...blank, ...rest.baselines }, '/baselines');
  const score = rest.score ?? (exact ? 'covariance' : 'error');
  const scenario: Scenario = { ...rest, config, mission, score, baselines, rivals, lowerBound: false };
  if (scenario.tracker === 'gnn') scenario.gnn ??= checkGnn({});
  checkAssociation(scenario);
  checkGroups(scenario);
  return { ...scenario, lowerBound: rest.lowerBound ?? (exact && !whyUnbounded(scenario)) };
}
