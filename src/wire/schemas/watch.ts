import Type, { type Static } from 'typebox';
import { PURPOSES, type Purpose } from '../../model/sensor-look.js';
import { WatchedArray } from './array.js';
import { Choice, Id, Numbers } from './common.js';
import { Looks } from './looks.js';
import { IdOrNull, Queue } from './schedule.js';
import { ShadowTotalsSchema } from './shadow.js';
import { decisionFields, STRATEGY_NAMES } from './stream.js';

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
      altitude: Optional(Type.Number({ description: 'Metres above sea level, if it has a height.' })),
      climb: Optional(Type.Number()),
      positionCovariance: Numbers(3, { description: 'xx, xy, yy' }),
      velocitySigma: Type.Number({ description: 'The root of the sum of the velocity variances.' }),
      logDet: Type.Number(),
      unseenSeconds: Optional(Type.Number({ description: 'Since its last measurement, or since it joined.' })),
      lookShare: Optional(Type.Number({ description: 'The part of the recent looks that had it in the beam.' })),
      accuracy: Optional(Type.Number({ description: 'Its goal for √(Pxx + Pyy), if it has one.' })),
      outOfView: Optional(Type.Boolean({ description: 'No sensor can see it, or could a moment ago.' })),
      hiddenBy: Optional(
        Type.Array(Type.String(), {
          description:
            "While no sensor can see it: for each, in the mission's order, the setting that hides it, or `unavailable`.",
        }),
      ),
      tentative: Optional(Type.Boolean({ description: 'The tracker has not confirmed it yet.' })),
      existence: Optional(Type.Number({ description: 'Its chance of being real.' })),
      shownSecondsAgo: Optional(
        Type.Number({ description: "Since a camera's last whole view of it, if it has had one." }),
      ),
      done: Optional(Type.Boolean({ description: 'An operator wants it shown no more.' })),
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

const SensorSchema = Type.Object({
  id: Type.String(),
  platform: Numbers(4),
  altitude: Type.Number(),
  available: Type.Boolean(),
  sectorCenterDeg: Optional(Type.Number({ description: "The middle of its sector now, from the plane's +y." })),
  offPath: Optional(Type.Number({ description: "Metres from the mission's path, when that is too far." })),
  look: Type.Object(Type.Omit(Looks.items, ['unwrappedDeg', 'toward']).properties, {
    description: "The coming look, with its first 20 targets. Its bearing is always from the plane's +y.",
  }),
  targetCount: Type.Integer({ description: 'All the tracks that the coming look is expected to see.' }),
  camera: Optional(
    Type.Object(
      {
        on: Type.Array(Id, { description: 'The first 20 tracks of the frame that it shows, or is on its way to.' }),
        next: Type.Array(Id, { description: 'The main tracks of its coming views, as they are now planned.' }),
        held: Optional(Type.Unsafe<string | number>({ ...Id, description: 'The track that an operator keeps it on.' })),
      },
      { description: 'For a sensor with `view`.' },
    ),
  ),
  array: Optional(WatchedArray),
  hitRate: Optional(
    Type.Object(
      {
        measured: Type.Number({ description: 'The part of its looks at tracks that brought a detection.' }),
        expected: Type.Number({ description: 'The part that should have, by the mission.' }),
        looks: Type.Number({ description: 'How many looks that is over: the latest 100 or so.' }),
      },
      { description: 'Absent until it has looked at a track, and for a camera or a passive feed.' },
    ),
  ),
  falseTracksPerLook: Optional(
    Type.Number({ description: 'How many false tracks one of its looks begins. Absent with none of late.' }),
  ),
  fault: Optional(
    Choice(['drive-stalled', 'sensor-silent', 'detections-low'], { description: 'The warning that holds for it now.' }),
  ),
  drive: Optional(
    Choice(['follows', 'lags', 'stalled', 'unreported'], {
      description: 'How its reported angles keep to its orders. Absent if it has no drive settings and reports none.',
    }),
  ),
  darkSectors: Optional(
    Type.Array(Numbers(2), {
      description: "Bearings from the plane's +y, first to last clockwise, on which it has lately detected nothing.",
    }),
  ),
  shares: Type.Unsafe<Record<Purpose, number>>(
    Type.Object(Object.fromEntries(PURPOSES.map((purpose) => [purpose, Type.Number()])), {
      description: 'The part of the recent ticks that it spent on each purpose.',
    }),
  ),
});

const CoarseGridSchema = Type.Object({
  region: Type.String(),
  corner: Numbers(2, { description: 'The south-west corner of the grid.' }),
  cellSize: Type.Number(),
  columns: Type.Integer(),
  unseen: Type.Array(Type.Number(), { description: 'Unfound targets a km², in rows from the south.' }),
});

const ClutterSchema = Type.Object({
  position: Numbers(2),
  radius: Type.Number({ description: 'Metres.' }),
  falseTracks: Type.Number({ description: 'How many have lately begun there.' }),
});

const TroubleSchema = Type.Object({
  kind: Choice(['error', 'rejection', 'warning']),
  code: Type.String(),
  count: Type.Integer({ description: 'How often, since the stream opened.' }),
  detail: Type.String({ description: 'Of the latest.' }),
  id: Optional(Id),
  secondsAgo: Type.Number(),
});

const HealthSchema = Type.Object({
  troubles: Type.Array(TroubleSchema, { description: 'One for each code that the replies have carried.' }),
  recent: Optional(
    Type.Object(
      {
        ticks: Type.Integer(),
        dwells: Type.Integer({ description: 'That ended.' }),
        maxTicks: Type.Integer({ description: 'Dwells that ended on `max-ticks`.' }),
      },
      { description: 'The ticks that "recent" means: the last 251 to 300 that were watched.' },
    ),
  ),
  tickRate: Optional(Type.Number({ description: "Ticks a second, by the service's clock." })),
  detections: Optional(
    Type.Integer({
      description:
        'Reported since the stream opened. Absent where looks bring none: with only cameras, or a passive feed.',
    }),
  ),
  passive: Optional(Type.Boolean({ description: 'The tracks come from a feed that does not answer looks.' })),
  longestUnseen: Optional(Type.Object({ id: Id, seconds: Type.Number() })),
  outsideGoal: Optional(Type.Integer({ description: 'How many tracks are outside their accuracy goal.' })),
});

const TickSchema = Type.Object({
  elapsed: Type.Number(),
  ...decisionFields,
  policy: Choice(['trained', 'provisional']),
  looks: Type.Array(
    Type.Object({ purpose: Choice(PURPOSES), bearingDeg: Looks.items.properties.bearingDeg, target: IdOrNull }),
    {
      description:
        'What each sensor was to do on this tick, with its main target; for an array, its first look. Empty if that was not watched.',
    },
  ),
});

export const WATCH_FRAMES = {
  sources: Type.Object(
    {
      type: Choice(['sources']),
      sources: Type.Array(SourceSchema),
      following: Type.Union([Type.String(), Type.Null()]),
    },
    {
      description:
        'Who has been heard from lately. Sent at a change and every second, so silence means that the link is down.',
    },
  ),
  frame: Type.Object(
    {
      type: Choice(['frame']),
      source: SourceSchema,
      ...SceneSchema.properties,
      beam: Optional(BeamSchema),
      ticks: Type.Array(TickSchema),
      health: HealthSchema,
      strategy: Optional(Choice(STRATEGY_NAMES, { description: 'Absent while the client chooses its own dwells.' })),
      shadow: Optional(ShadowTotalsSchema),
      sensors: Optional(Type.Array(SensorSchema, { description: "In the mission's order, once a stream has begun." })),
      search: Optional(Type.Array(CoarseGridSchema, { description: 'A coarse grid over each search region.' })),
      clutter: Optional(
        Type.Array(ClutterSchema, { description: 'The worst 20 places that keep making false tracks.' }),
      ),
    },
    { description: "The followed source's latest picture, and its decisions since the frame before." },
  ),
};

export type Source = Static<typeof SourceSchema>;
export type WatchedTrack = Static<typeof SceneSchema>['tracks'][number];
export type WatchedSensor = Static<typeof SensorSchema>;
export type CoarseGrid = Static<typeof CoarseGridSchema>;
export type Clutter = Static<typeof ClutterSchema>;
export type Trouble = Static<typeof TroubleSchema>;
export type Health = Static<typeof HealthSchema>;
export type WatchedTick = Static<typeof TickSchema>;
export type WatchFrame = Static<typeof WATCH_FRAMES.frame>;
export type WatchMessage = WatchFrame | Static<typeof WATCH_FRAMES.sources>;
