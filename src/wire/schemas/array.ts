import Type, { type Static } from 'typebox';
import { PURPOSES } from '../../model/sensor-look.js';
import { LIMITS } from '../limits.js';
import { Choice, Id, Numbers, Strict } from './common.js';

const { Optional } = Type;

const seconds = { minimum: 1e-9, maximum: 600 };

export const ModeSchema = Strict({
  id: Type.String({ minLength: 1, maxLength: 64 }),
  seconds: Type.Number({ ...seconds, description: 'How long a look in this mode takes.' }),
});

/** Nothing is required or filled in here, because a sensor's own keys go over the mission's one by one. */
export const ArraySchema = Strict(
  {
    boresightDeg: Optional(
      Type.Number({
        minimum: -360,
        maximum: 360,
        description: "Where the face points, clockwise from the sector's `from`. Left out, there is no scan loss.",
      }),
    ),
    lookSeconds: Optional(
      Numbers(2, { items: { type: 'number', ...seconds }, description: 'The shortest and the longest look.' }),
    ),
    modes: Optional(
      Type.Array(ModeSchema, {
        minItems: 1,
        maxItems: LIMITS.arrayModes,
        description: 'The lengths to choose among, in place of lookSeconds.',
      }),
    ),
    referenceSeconds: Optional(
      Type.Number({
        ...seconds,
        description: 'Required. The look for which detectionProbability and the sigmas hold, on boresight, for 1 m².',
      }),
    ),
    overheadSeconds: Optional(
      Type.Number({ minimum: 0, maximum: 600, description: 'What each look costs besides its length; 0 if left out.' }),
    ),
    share: Optional(
      Type.Number({ exclusiveMinimum: 0, maximum: 1, description: 'The part of each tick to use; 1 if left out.' }),
    ),
    rpm: Optional(
      Type.Number({
        minimum: -600,
        maximum: 600,
        description: 'Turns a minute, clockwise, of the face and its sector.',
      }),
    ),
  },
  { description: 'Makes the radar a phased array, with many looks in a tick. Needs beamWidthDeg.' },
);

export type ArrayConfig = Static<typeof ArraySchema>;

export const Rcs = (description: string): Type.TNumber => Type.Number({ minimum: 1e-6, maximum: 1e6, description });

/** What a sensor's report may say of an array. */
export const ARRAY_REPORT = {
  share: Optional(
    Type.Number({
      minimum: 0,
      maximum: 1,
      description: "An array's share of the coming tick, in place of the mission's.",
    }),
  ),
  boresightDeg: Optional(
    Type.Number({
      minimum: -720,
      maximum: 720,
      description: "Where a turning face points now, from the sector's `from`.",
    }),
  ),
};

/** What an array's look has besides. */
export const ARRAY_LOOK = {
  startSeconds: Optional(Type.Number({ description: "For an array: when it starts, from the message's time." })),
  seconds: Optional(Type.Number({ description: 'For an array: its length. The overhead follows it.' })),
  mode: Optional(Type.String({ description: 'For an array with modes: the one to use.' })),
};

export const WatchedArray = Type.Object(
  {
    share: Type.Number({ description: 'Of the coming tick.' }),
    boresightDeg: Optional(Type.Number({ description: "Where its face points now, from the plane's +y." })),
    sectorCenterDeg: Optional(Type.Number({ description: 'The middle of its sector, which turns with the face.' })),
    lookCount: Type.Integer({ description: 'The looks of the coming tick. `looks` holds the first 500.' }),
    looks: Type.Array(
      Type.Object({
        purpose: Choice(PURPOSES),
        why: Type.String(),
        bearingDeg: Type.Number(),
        range: Type.Number(),
        startSeconds: Type.Number(),
        seconds: Type.Number(),
        mode: Optional(Type.String()),
        target: Type.Union([Id, Type.Null()]),
      }),
    ),
  },
  { description: 'For a sensor with `array`. Its `shares` go by time, overhead included.' },
);
