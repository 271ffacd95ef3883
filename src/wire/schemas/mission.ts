import Type, { type Static, type TNumber, type TOptional } from 'typebox';
import { LIMITS, MAGNITUDES } from '../limits.js';
import { ArraySchema, Rcs } from './array.js';
import {
  Accuracy,
  Altitude,
  Choice,
  Id,
  Layout,
  MaxRevisitSeconds,
  Numbers,
  Origin,
  Position,
  Strict,
} from './common.js';
import { SurfaceAltitude, TerrainSchema } from './terrain.js';
import { ViewSchema } from './view.js';

const { Optional } = Type;

function Setting(fallback: number, minimum: number, maximum: number, description: string): TOptional<TNumber> {
  return Optional(Type.Number({ default: fallback, minimum, maximum, description }));
}

function Count(fallback: number, maximum: number, description: string): TOptional<Type.TInteger> {
  return Optional(Type.Integer({ default: fallback, minimum: 1, maximum, description }));
}

const section = { default: {} };
/** The thesis's aircraft. */
export const DEFAULT_ALTITUDE = 5000;
const altitude = Optional(Type.Number({ ...Altitude, default: DEFAULT_ALTITUDE }));
const anyAltitude = { minimum: Altitude.minimum, maximum: Altitude.maximum };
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
  altitude: Optional(
    Type.Number({ ...anyAltitude, description: 'Metres. With it, threat goes by distance and closing speed in 3-D.' }),
  ),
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
        { description: 'Lines, and closed highways written as polygons, are roads. Needs an origin.' },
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

function Amount(minimum: number, maximum: number, description: string): TOptional<TNumber> {
  return Optional(Type.Number({ minimum, maximum, description }));
}

const Sector = Strict(
  {
    centerDeg: Type.Number({ minimum: -360, maximum: 360, description: 'Clockwise from `from`.' }),
    widthDeg: Type.Number({ minimum: 0.01, maximum: 360 }),
    from: Optional(Choice(['north', 'heading'], { default: 'north' })),
  },
  { description: 'The bearings that the radar can look along. From `heading`, they turn with the platform.' },
);

/** None has a default, so a mission without them is stored as it always was. */
export const BEAM_SETTINGS = {
  beamWidthDeg: Amount(0.01, 360, 'Full width in azimuth. Left out, a look sees its own target only.'),
  slewRateDeg: Amount(0.001, 1e6, 'Degrees a second. Left out, the beam moves at once.'),
  minRange: Amount(0, MAGNITUDES.position, 'Slant range, in metres.'),
  maxRange: Amount(1, MAGNITUDES.position, 'Slant range, in metres.'),
  sector: Optional(Sector),
  minRadialSpeed: Amount(0, 1000, 'In m/s. A target slower than this along the line of sight is lost in clutter.'),
  referenceRange: Amount(1, MAGNITUDES.position, 'Metres. Where detectionProbability and the sigmas hold.'),
  delayTicks: Optional(
    Type.Integer({ minimum: 0, maximum: LIMITS.delayTicks, description: 'Ticks from a look to its update.' }),
  ),
  travelDeg: Optional(
    Numbers(2, {
      items: { type: 'number', minimum: -720, maximum: 720 },
      description: "The drive's end stops, unwrapped, such as [-180, 450]. Left out, it turns without end.",
    }),
  ),
  stepDeg: Amount(1e-4, 180, 'The drive takes only multiples of this.'),
  settleSeconds: Amount(0, 600, 'After a move, nothing is seen for this long.'),
  north: Optional(
    Choice(['plane', 'true'], {
      description: "What the sensor's bearings and sector are from: the plane's +y if left out, or its own true north.",
    }),
  ),
  northOffsetDeg: Amount(-360, 360, "Where the mount's zero points, clockwise from that north."),
  pitchDeg: Amount(-15, 15, "How far the mount's base slopes up towards its zero."),
  rollDeg: Amount(-15, 15, "How far the mount's base slopes down to the right of its zero."),
  beamHeightDeg: Amount(0.01, 180, 'Full width in elevation. Left out, the beam is a fan.'),
  elevationSigmaDeg: Amount(1e-5, 180, 'Degrees. Left out, azimuthSigmaDeg for a pencil beam; a fan measures none.'),
  tiltRateDeg: Amount(0.001, 1e6, 'Degrees a second. Left out, the beam tilts at once.'),
  minElevationDeg: Amount(-90, 90, "The lowest that a pencil beam's middle goes, or a fan's lower edge."),
  maxElevationDeg: Amount(-90, 90, "The highest that a pencil beam's middle goes, or a fan's upper edge."),
  horizon: Optional(
    Type.Array(Numbers(2, { items: { type: 'number', minimum: -360, maximum: 360 } }), {
      minItems: 1,
      maxItems: 3600,
      description: '[bearing, lowest clear elevation] in degrees, joined by straight lines all round.',
    }),
  ),
  earthRadiusFactor: Amount(0.1, 1000, "Bends the rays, and makes the earth's bulge hide targets. 1.333 is usual."),
  view: Optional(ViewSchema),
  array: Optional(ArraySchema),
};

const Radar = Strict(
  {
    tickSeconds: Setting(0.1, 0.001, 600, 'Time between decisions.'),
    rangeSigma: Setting(20, 1e-3, 1e6, 'Metres.'),
    azimuthSigmaDeg: Setting(0.5, 1e-5, 180, 'Degrees.'),
    rangeRateSigma: Setting(5, 1e-4, 1e6, 'Metres per second. Set it very large for a radar without Doppler.'),
    detectionProbability: Optional(Type.Number({ default: 0.9, exclusiveMinimum: 0, maximum: 1 })),
    looksPerTick: Setting(1, 1e-3, 1e6, 'Independent looks in one tick; divides the measurement variances.'),
    ...BEAM_SETTINGS,
  },
  section,
);

/** The same keys with none required and none filled in, for settings that override others. */
function Overrides<Properties extends Type.TProperties>(properties: Properties): Type.TObject<Properties> {
  const bare = Object.entries(properties).map(([key, schema]) => {
    return [key, Optional(Object.fromEntries(Object.entries(schema).filter(([name]) => name !== 'default')))];
  });
  return Strict(Object.fromEntries(bare) as Properties);
}

const Name = Type.String({ minLength: 1, maxLength: 64 });

export const SensorSchema = Strict({
  id: Name,
  radar: Optional(Overrides(Radar.properties)),
  platform: Optional(
    Overrides({
      ...PLATFORMS.orbit.properties,
      path: Optional(Choice(['orbit', 'line', 'fixed'])),
      state: Optional(PLATFORMS.line.properties.state),
      durationSeconds: Optional(PLATFORMS.line.properties.durationSeconds),
      position: Optional(Position()),
    }),
  ),
});

const Targets = Strict(
  {
    accelerationSigma: Setting(0.5, 0, 1000, 'In m/s², per axis.'),
    accuracy: Optional(Accuracy),
    defaultErrors: Optional(
      Strict(
        {
          position: Type.Number({ minimum: 1e-3, maximum: 1e7, description: 'Metres.' }),
          velocity: Type.Number({ minimum: 1e-3, maximum: 1e5, description: 'Metres per second.' }),
        },
        { description: 'The σ, per axis, that a track with no covariance starts from.' },
      ),
    ),
  },
  section,
);

export const RegionSchema = Strict({
  id: Name,
  polygon: Type.Array(Position(), { minItems: 3, maxItems: LIMITS.regionCorners, description: 'Corners, in order.' }),
  arrivalsPerMinute: Type.Number({ minimum: 1e-6, maximum: 1e6, description: 'New targets in the whole region.' }),
  altitudes: Optional(
    Numbers(2, {
      items: { type: 'number', ...anyAltitude },
      description: 'The lowest and highest at which they appear, in metres. Left out, on the surface.',
    }),
  ),
  rcs: Optional(Rcs('The size, in m², that an array searches for here; 1 if left out.')),
});

const Search = Strict(
  {
    regions: Type.Array(RegionSchema, { minItems: 1, maxItems: LIMITS.searchRegions }),
    missDistance: Setting(500, 1e-3, 1e7, 'A target not yet found counts as an error of this many metres.'),
    minShare: Setting(0, 0, 1, "The share of each sensor's ticks that is kept for search."),
    cellSize: Amount(1e-3, 1e7, 'The side of a grid cell, in metres. Best left out.'),
  },
  { description: 'Where new targets appear. Needs beamWidthDeg.' },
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
    maxSilentLooks: Count(100, 1e9, 'A track that brings no detection through this many looks at it is dropped.'),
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
    assets: Optional(
      Type.Array(AssetSchema, {
        default: [],
        maxItems: LIMITS.assets,
        description: "What is to be protected. With none, every track's threat is 1.",
      }),
    ),
    origin: Optional(Origin),
    roads: Optional(Roads),
    terrain: Optional(TerrainSchema),
    surfaceAltitude: Optional(SurfaceAltitude),
    layout: Optional(Layout),
    threat: Optional(Threat),
    radar: Optional(Radar),
    targets: Optional(Targets),
    platform: Optional(Type.Union([PLATFORMS.orbit, PLATFORMS.line, PLATFORMS.fixed])),
    sensors: Optional(
      Type.Array(SensorSchema, {
        minItems: 1,
        maxItems: LIMITS.sensors,
        description: "Each overrides the mission's radar and platform. All share tickSeconds.",
      }),
    ),
    search: Optional(Search),
    dwell: Optional(Dwell),
    policy: Optional(Policy),
  },
  {
    description: 'One or more radars, and what they watch.',
    examples: [{ assets: [{ id: 'depot', position: [220, -150] }] }],
  },
);

/** A mission as a client writes it. Every setting is optional. */
export type MissionConfig = Static<typeof MissionSchema>;
