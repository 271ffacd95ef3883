import Type, { type Static } from 'typebox';
import type { LatLon } from '../../model/mission.js';
import { LIMITS } from '../limits.js';
import { ALTITUDES } from '../tracks/numbers.js';
import { Rcs } from './array.js';
import {
  Accuracy,
  Id,
  Layout,
  MaxRevisitSeconds,
  Numbers,
  Origin,
  Position,
  Strict,
  Time,
  Warnings,
} from './common.js';

const { Optional } = Type;

const Elements = Type.Array(Type.Union([Type.Number(), Type.Null()]));
const Grid = Type.Union([Elements, Type.Array(Elements)]);

export const SchedulingSchema = Strict(
  {
    priority: Optional(
      Type.Number({ minimum: 0, maximum: 1e12, description: 'Multiplies its threat. 0: never look for its sake.' }),
    ),
    accuracy: Optional(Accuracy),
    accelerationSigma: Optional(Type.Number({ minimum: 0, maximum: 1000, description: 'In m/s², per axis.' })),
    maxRevisitSeconds: Optional(MaxRevisitSeconds),
    rcs: Optional(Rcs("Its mean radar cross-section in m², from which an array's belief about its size starts.")),
  },
  { description: "The track's own settings, kept until it sends others." },
);

const heights = {
  altitude: Optional(Type.Number({ ...ALTITUDES, description: 'Metres above mean sea level.' })),
  alt: Optional(Type.Number({ ...ALTITUDES, description: 'The same as `altitude`.' })),
};

const TrackPosition = Type.Unsafe<number[] | (LatLon & { altitude?: number; alt?: number })>(
  Position({ properties: { ...Origin.properties, ...heights } }),
);

/** Describes tracks. `wire/tracks` checks them, because a bad track must not fail its request. */
export const TrackSchema = Type.Object(
  {
    id: Optional(Id),
    state: Optional(Grid),
    covariance: Optional(Grid),
    time: Optional(Time),
    position: Optional(TrackPosition),
    velocity: Optional(Numbers(2, { maxItems: 3, description: '[east, north] or [east, north, up], in m/s.' })),
    altitude: Optional(Type.Number({ ...ALTITUDES, description: 'For a track whose position or state has none.' })),
    climb: Optional(Type.Number({ description: 'In m/s, upwards. For a track whose velocity or state has none.' })),
    speed: Optional(Type.Number({ description: 'In m/s. With `course`, in place of `velocity`.' })),
    course: Optional(Type.Number({ description: 'Degrees clockwise from true north.' })),
    coasted: Optional(Type.Boolean({ description: 'This update is a prediction, with no detection in it.' })),
    tentative: Optional(
      Type.Boolean({ description: 'The tracker has not confirmed it yet. Send it with every update until then.' }),
    ),
    existence: Optional(
      Type.Number({ minimum: 0, maximum: 1, description: "The tracker's own chance that it is real." }),
    ),
    snrDb: Optional(
      Type.Number({ description: "Of its latest detection. An array learns the target's size from it." }),
    ),
    scheduling: Optional(SchedulingSchema),
    TrackID: Optional(Id),
    State: Optional(Grid),
    StateCovariance: Optional(Grid),
    UpdateTime: Optional(Time),
    IsCoasted: Optional(Type.Boolean()),
    IsConfirmed: Optional(Type.Boolean({ description: 'The opposite of `tentative`.' })),
  },
  {
    description:
      'Needs an id, a covariance unless the mission has defaultErrors, and either a state or a position and velocity. The state is [x, vx, y, vy] unless a ' +
      'layout says otherwise, as a row or a column. The covariance is nested, flat, an upper triangle by rows, or a ' +
      "diagonal. MATLAB's names stand for id, state, covariance and time. Unknown keys are ignored.",
  },
);

/** A track as a tracker sends it. */
export type Track = Static<typeof TrackSchema>;

export const Tracks = Type.Union([Type.Array(TrackSchema, { maxItems: LIMITS.tracks }), TrackSchema]);

export const ScheduleRequestSchema = Strict(
  { time: Optional(Time), layout: Optional(Layout), tracks: Tracks },
  {
    description: 'A bare list of tracks is accepted too.',
    examples: [{ tracks: [{ id: 't1', state: [130, 5.5, 84, 8.1], covariance: [100, 4, 100, 4] }] }],
  },
);

export type ScheduleRequest = Static<typeof ScheduleRequestSchema>;

export const Queue = Type.Array(
  Type.Object({
    id: Id,
    threat: Type.Number({ description: 'Mean threat, before normalising.' }),
    threatVariance: Type.Number(),
    rankMean: Type.Number(),
    rankVariance: Type.Number(),
    rankProbability: Type.Number({ description: 'The queue is in falling order of this.' }),
    timeRatio: Type.Number({ description: "rankProbability over the first entry's." }),
    share: Type.Number({ description: 'timeRatio over the sum of all.' }),
    asset: Optional(Type.Unsafe({ ...Id, description: 'The asset that adds most to the threat, if there are any.' })),
  }),
);

export const IdOrNull = Type.Union([Id, Type.Null()]);

export const Rejected = Type.Array(Type.Object({ id: IdOrNull, code: Type.String(), detail: Type.String() }));

export const ScheduleReplySchema = Type.Object(
  { queue: Queue, rejected: Rejected, warnings: Warnings },
  { description: 'The order in which to observe the tracks.' },
);
