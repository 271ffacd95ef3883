import Type, { type Static } from 'typebox';
import { PURPOSES } from '../../model/sensor-look.js';
import { LIMITS } from '../limits.js';
import { ARRAY_LOOK, ARRAY_REPORT } from './array.js';
import { Altitude, Choice, Id, Layout, Numbers, Strict, Time, Warnings } from './common.js';
import { Rejected, Tracks } from './schedule.js';
import { VIEW_LOOK } from './view.js';

const { Optional } = Type;

export const PlatformState = Strict({
  state: Optional(Numbers(4, { description: '[x, vx, y, vy]' })),
  altitude: Optional(Type.Number(Altitude)),
  bearingDeg: Optional(Type.Number({ minimum: -720, maximum: 720, description: 'Where the beam really is.' })),
  elevationDeg: Optional(Type.Number({ minimum: -90, maximum: 90, description: 'How far it is really tilted up.' })),
  headingDeg: Optional(
    Type.Number({ minimum: -360, maximum: 720, description: "Where the bow points, from the sensor's north." }),
  ),
  time: Optional(
    Type.Unsafe<number | string>({ ...Time, description: "When the angles were read, on the stream's clock." }),
  ),
  available: Optional(Type.Boolean({ description: 'False takes the sensor out of use until true is sent.' })),
  ...ARRAY_REPORT,
});

export type PlatformReport = Static<typeof PlatformState>;

export const Platforms = Type.Unsafe<Record<string, PlatformReport>>({
  type: 'object',
  additionalProperties: PlatformState,
  description: 'By sensor id. A sensor that is left out is carried forward.',
});

function NumberOrNull(description: string): Type.TUnsafe<number | null> {
  return Type.Unsafe({ type: ['number', 'null'], description });
}

const Unwrapped = Optional(Type.Number({ description: 'With travelDeg: the bearing in the turn that is meant.' }));

export const Looks = Type.Array(
  Type.Object({
    sensor: Type.String({ description: '"radar" when the mission has no sensors list.' }),
    purpose: Choice(PURPOSES),
    why: Type.String({
      description:
        "The claim that won the look. A radar's is a promise (min-ticks, min-share, revisit-bound, goal), a worth (such as error, search or confirm), strategy or dwell. A camera's is hold, first-view or repeat-view. It is none when nothing wants a look. Later releases may add names.",
    }),
    bearingDeg: NumberOrNull(
      "Clockwise from the mount's zero, by default the plane's +y, in [0, 360). Null when idle.",
    ),
    unwrappedDeg: Unwrapped,
    range: NumberOrNull("Slant range to the main target or cell, at the look's time."),
    elevationDeg: NumberOrNull(
      "Where a pencil beam is to point, above the sensor's horizontal. For a fan, the elevation of that target or cell.",
    ),
    point: Type.Union([Numbers(2), Type.Null()], { description: 'Its [x, y].' }),
    targets: Type.Array(Id, { description: 'The tracks expected in the beam, the main one first.' }),
    toward: Optional(
      Type.Object(
        {
          bearingDeg: Type.Number(),
          unwrappedDeg: Unwrapped,
          elevationDeg: NumberOrNull('For a fan, that of the track that it is going to, if there is one.'),
        },
        { description: 'Where a look that is on its way will end.' },
      ),
    ),
    ...VIEW_LOOK,
    ...ARRAY_LOOK,
  }),
  { description: "In the mission's order: one look a sensor, but for an array all that it makes, in order of time." },
);

export const LooksRequestSchema = Strict(
  {
    time: Optional(Time),
    layout: Optional(Layout),
    platform: Optional(PlatformState),
    platforms: Optional(Platforms),
    tracks: Tracks,
    ticks: Optional(
      Type.Integer({ minimum: 1, maximum: LIMITS.lookTicks, description: 'How many ticks to plan; 1 if left out.' }),
    ),
  },
  {
    examples: [
      {
        platform: { state: [30000, 0, 0, 250] },
        tracks: [{ id: 't1', state: [130, 5.5, 84, 8.1], covariance: [100, 4, 100, 4] }],
        ticks: 3,
      },
    ],
  },
);

export type LooksRequest = Static<typeof LooksRequestSchema>;

export const LooksReplySchema = Type.Object(
  {
    ticks: Type.Array(Type.Object({ time: Type.Number({ description: 'Of the looks, in seconds.' }), looks: Looks })),
    rejected: Rejected,
    warnings: Warnings,
  },
  { description: 'The plan if every look brings what it is expected to.' },
);
