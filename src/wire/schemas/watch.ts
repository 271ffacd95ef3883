import Type, { type Static } from 'typebox';
import { Choice, Id, Numbers } from './common.js';
import { IdOrNull, Queue } from './schedule.js';
import { decisionFields } from './stream.js';

const { Optional } = Type;

const SourceSchema = Type.Object({
  id: Type.String(),
  kind: Choice(['stream', 'schedule']),
  label: Type.String({ description: 'What the tracker calls itself.' }),
  simulated: Type.Boolean({ description: 'The tracker says that its tracks are simulated.' }),
});

const SceneSchema = Type.Object({
  trackCount: Type.Integer({ description: 'All known tracks. `tracks` and `queue` may hold fewer.' }),
  tracks: Type.Array(
    Type.Object({
      id: Id,
      state: Numbers(4),
      positionCovariance: Numbers(3, { description: 'xx, xy, yy' }),
      velocitySigma: Type.Number({ description: 'The root of the sum of the velocity variances.' }),
      logDet: Type.Number(),
    }),
  ),
  queue: Queue,
});

const BeamSchema = Type.Object({
  elapsed: Type.Number({ description: 'Seconds of ticks since the stream opened.' }),
  target: IdOrNull,
  platform: Numbers(4),
  segment: Type.Integer(),
});

const TickSchema = Type.Object({
  elapsed: Type.Number(),
  ...decisionFields,
  policy: Choice(['trained', 'provisional']),
});

export const WATCH_FRAMES = {
  sources: Type.Object(
    {
      type: Choice(['sources']),
      sources: Type.Array(SourceSchema),
      following: Type.Union([Type.String(), Type.Null()]),
    },
    { description: 'Who has been heard from lately. Sent every second, so silence means that the link is down.' },
  ),
  frame: Type.Object(
    {
      type: Choice(['frame']),
      source: SourceSchema,
      ...SceneSchema.properties,
      beam: Optional(BeamSchema),
      ticks: Type.Array(TickSchema),
    },
    { description: "The followed source's latest picture, and its decisions since the frame before." },
  ),
};

export type Source = Static<typeof SourceSchema>;
export type Scene = Static<typeof SceneSchema>;
export type WatchedTick = Static<typeof TickSchema>;
export type WatchFrame = Static<typeof WATCH_FRAMES.frame>;
export type WatchMessage = WatchFrame | Static<typeof WATCH_FRAMES.sources>;
