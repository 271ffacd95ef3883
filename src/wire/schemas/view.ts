import Type, { type Static } from 'typebox';
import { LIMITS } from '../limits.js';
import { Id, Strict, Warnings } from './common.js';

const { Optional } = Type;

export const ViewSchema = Strict(
  {
    seconds: Type.Number({ minimum: 0.001, maximum: 3600, description: 'How long each track is held, once settled.' }),
    repeatSeconds: Optional(
      Type.Number({
        minimum: 0.001,
        maximum: 1e6,
        description: 'How long after its view a track is due again. Left out, once all have been shown.',
      }),
    ),
  },
  { description: 'Makes the sensor a camera, which shows tracks in turn and brings no updates.' },
);

const Camera = { type: 'string', maxLength: 64 };

/** An operator's orders to the cameras, which a `plan` or a `tick` may carry. */
export const VIEW_ORDERS = {
  hold: Optional(
    Strict(
      { track: Id, sensor: Optional(Type.String({ ...Camera, description: 'Left out, the best placed camera.' })) },
      { description: 'Keeps a camera on this track until it is released, marked as done or dropped.' },
    ),
  ),
  release: Optional(
    Type.Unsafe<boolean | string>({
      ...Camera,
      type: ['boolean', 'string'],
      description: 'Ends every hold if true, or else that of the camera with this id.',
    }),
  ),
  done: Optional(
    Type.Union([Type.Array(Id, { maxItems: LIMITS.tracks }), Id], {
      description: 'Tracks that are to be shown no more.',
    }),
  ),
};

export const StandingOrdersSchema = Strict(
  {
    holds: Type.Array(Strict({ sensor: Type.String(Camera), track: Id }), { maxItems: LIMITS.sensors }),
    done: Type.Array(Id, { maxItems: LIMITS.tracks }),
  },
  {
    description:
      "The operator's holds and marks in force. A reply has them when they change. Send the last in the first plan of a new connection.",
  },
);

export type StandingOrders = Static<typeof StandingOrdersSchema>;

/** All that a message may tell the cameras. Only a plan has standing orders. */
export type Orders = ViewOrders & { standingOrders?: StandingOrders };

const undone = Optional(Type.Unsafe<string | number>({ ...Id, description: 'A track whose `done` is taken back.' }));

export const ViewOrdersSchema = Strict({ ...VIEW_ORDERS, undone }, { examples: [{ hold: { track: 't1' } }] });

export type ViewOrders = Static<typeof ViewOrdersSchema>;

export const ViewOrdersReplySchema = Type.Object(
  { warnings: Warnings },
  { description: 'The orders have been taken, but for any that name an unknown track.' },
);

export const VIEW_LOOK = {
  fieldOfViewDeg: Optional(
    Type.Number({ description: "A camera's: the width of picture that holds its targets and their errors." }),
  ),
  secondsLeft: Optional(Type.Number({ description: "A camera's: what is left of the view after this look." })),
  held: Optional(Type.Boolean({ description: 'An operator keeps the camera on this track.' })),
};
