import Type, { type Static, type TNumber, type TOptional } from 'typebox';
import { LIMITS, MAGNITUDES } from '../limits.js';
import { Altitude, Choice, Id, Layout, MaxRevisitSeconds, Numbers, Origin, Position, Strict } from './common.js';

const { Optional } = Type;

function Setting(fallback: number, minimum: number, maximum: number, description: string): TOptional<TNumber> {
  return Optional(Type.Number({ default: fallback, minimum, maximum, description }));
}

function Count(fallback: number, maximum: number, description: string): TOptional<Type.TInteger> {
  return Optional(Type.Integer({ default: fallback, minimum: 1, maximum, description }));
}

const section = { default: {} };
const altitude = Optional(Type.Number({ ...Altitude, default: 5000 }));
const segments = Count(72, LIMITS.segments, 'A policy is trained for each.');

export const PLATFORMS = {
  orbit: Strict({
    path: Optional(Choice(['orbit'], { default: 'orbit' })),
    center: Optional(Position({ default: [0, 0] })),
    radius: Setting(30_000, 1, MAGNITUDES.position, 'Metres.'),
    speed: Setting(250, 0.01, MAGNITUDES.velocity, 'Metres per second, counter-clockwise.'),
    altitude,
    segments,
  }),
  line: Strict({
    path: Choice(['line']),
    state: Numbers(4, { description: '[x, vx, y, vy] at the start of the pass.' }),
    altitude,
    durationSeconds: Type.Number({ minimum: 0.001, maximum: 1e6 }),
    segments,
  }),
  fixed: Strict({ path: Choice(['fixed']), position: Position(), altitude }),
};

export const AssetSchema = Strict({
  id: Id,
  position: Position(),
  importance: Setting(1, 0, 1e12, 'Only the ratios between assets matter.'),
  radius: Setting(50, 0, MAGNITUDES.position, 'Metres. Threat stops growing inside about this distance.'),
  node: Optional(Type.Unsafe<string | number>({ ...Id, description: "The asset's node in roads.edges." })),
});

export const EdgeSchema = Strict({ from: Id, to: Id, accessibility: Type.Number({ exclusiveMinimum: 0, maximum: 1 }) });

const Roads = Strict(
  {
    edges: Optional(Type.Array(EdgeSchema, { minItems: 1, description: 'Two-way roads between named nodes.' })),
    geojson: Optional(
      Type.Object(
        { type: Choice(['FeatureCollection']), features: Type.Array(Type.Unknown()) },
        { description: 'LineString and MultiLineString features are roads. Needs an origin.' },
      ),
    ),
    offRoad: Optional(
      Type.Number({ minimum: 1e-12, maximum: 1, description: 'Accessibility off the roads. Best left out.' }),
    ),
  },
  { description: 'Either edges or geojson.' },
);

const Threat = Strict(
  {
    speedScale: Setting(10, 0.01, MAGNITUDES.velocity, 'The closing speed, in m/s, that multiplies threat by e.'),
    speedCap: Optional(
      Type.Number({ exclusiveMinimum: 0, description: 'In m/s. By default 4 × speedScale; at most 300 × it.' }),
    ),
    moments: Optional(Choice(['auto', 'taylor1', 'taylor2'], { default: 'auto' })),
    normalize: Optional(Type.Boolean({ default: true, description: 'Rank threats relative to the largest.' })),
    threatWeight: Setting(1, 1e-9, 5e5, 'Weight of threat against its variance. At most rankLevels / 2.'),
    rankLevels: Count(10, 1e6, 'N of the binomial rank.'),
  },
  section,
);

const Radar = Strict(
  {
    tickSeconds: Setting(0.1, 0.001, 600, 'Time between decisions.'),
    rangeSigma: Setting(20, 1e-3, 1e6, 'Metres.'),
    azimuthSigmaDeg: Setting(0.5, 1e-5, 180, 'Degrees.'),
    rangeRateSigma: Setting(5, 1e-4, 1e6, 'Metres per second. Set it very large for a radar without Doppler.'),
    detectionProbability: Optional(Type.Number({ default: 0.9, exclusiveMinimum: 0, maximum: 1 })),
    looksPerTick: Setting(1, 1e-3, 1e6, 'Independent looks in one tick; divides the measurement variances.'),
  },
  section,
);

function Weights(
  fallback: number,
  description: string,
): TOptional<Type.TObject<Record<'lead' | 'others', TOptional<TNumber>>>> {
  const lead = Setting(fallback, 0, 1e6, 'For the target with the largest share.');
  const others = Setting(fallback, 0, 1e6, 'For every other target.');
  return Optional(Strict({ lead, others }, { ...section, description }));
}

const Dwell = Strict(
  {
    operatingCost: Setting(0.2, 0, 1e6, 'The cost of one more tick. Higher gives shorter dwells.'),
    alpha: Weights(0, 'Weights of ln|P̄|, the covariance had there been no measurements.'),
    beta: Weights(1, 'Weights of ln|P|.'),
    aggregate: Optional(Choice(['mean', 'max', 'min'], { default: 'mean' })),
    minTicks: Count(1, LIMITS.dwellTicks, 'The shortest dwell.'),
    maxTicks: Count(50, LIMITS.dwellTicks, 'The longest dwell.'),
    maxSilentLooks: Count(100, 1e9, 'A track that brings no update through this many looks at it is dropped.'),
    maxRevisitSeconds: Optional(MaxRevisitSeconds),
  },
  section,
);

export const Family = Choice(['gain', 'quadratic']);

const Policy = Strict(
  {
    family: Optional(Type.Unsafe<Static<typeof Family>>({ ...Family, default: 'gain' })),
    seed: Optional(Type.Integer({ default: 1, minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER })),
    allocation: Optional(
      Type.Array(Type.Number({ minimum: 0, maximum: 1e12 }), {
        minItems: 1,
        maxItems: LIMITS.trainingAllocation,
        description: 'The shares to train on. Left out, training is for queue dwells.',
      }),
    ),
  },
  section,
);

export const MissionSchema = Strict(
  {
    assets: Type.Array(AssetSchema, { minItems: 1, maxItems: LIMITS.assets }),
    origin: Optional(Origin),
    roads: Optional(Roads),
    layout: Optional(Layout),
    threat: Optional(Threat),
    radar: Optional(Radar),
    targets: Optional(Strict({ accelerationSigma: Setting(0.5, 0, 1000, 'In m/s², per axis.') }, section)),
    platform: Optional(Type.Union([PLATFORMS.orbit, PLATFORMS.line, PLATFORMS.fixed])),
    dwell: Optional(Dwell),
    policy: Optional(Policy),
  },
  {
    description: 'One radar and what it watches.',
    examples: [{ assets: [{ id: 'depot', position: [220, -150] }] }],
  },
);

/** A mission as a client writes it. Only `assets` is required. */
export type MissionConfig = Static<typeof MissionSchema>;
