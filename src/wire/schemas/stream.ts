import Type, { type Static } from 'typebox';
import { LIMITS } from '../limits.js';
import { Choice, Id, Layout, MaxRevisitSeconds, problemFields, Strict, Time, Warnings } from './common.js';
import { Looks, Platforms, PlatformState } from './looks.js';
import { BEAM_SETTINGS } from './mission.js';
import { IdOrNull, Queue, Rejected, Tracks } from './schedule.js';
import { ComparisonsSchema, Looked, ShadowFlag } from './shadow.js';
import { StandingOrdersSchema, VIEW_ORDERS } from './view.js';

const { Optional } = Type;

export const STRATEGY_NAMES = ['queue', 'allocation', 'uncertainty', 'revisit'] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];

export const REASONS = ['policy', 'min-ticks', 'time-ratio', 'max-ticks', 'track-lost', 'idle'] as const;
export type Reason = (typeof REASONS)[number];

const seq = Optional(
  Type.Unsafe<number | string>({
    type: ['number', 'string'],
    maxLength: LIMITS.idLength,
    description: 'Echoed in the reply.',
  }),
);

const picture = {
  seq,
  time: Optional(Time),
  platform: Optional(PlatformState),
  platforms: Optional(Platforms),
  layout: Optional(Layout),
  tracks: Optional(Tracks),
};

const Allocation = Type.Unsafe<Record<string, number>>({
  type: 'object',
  additionalProperties: { type: 'number', minimum: 0, maximum: 1e12 },
  description: "Each track's share of a tick, by id.",
});

const { travelDeg, minElevationDeg, maxElevationDeg } = BEAM_SETTINGS;
const DriveLimits = Strict({ travelDeg, minElevationDeg, maxElevationDeg });

const Limits = Type.Unsafe<Record<string, Static<typeof DriveLimits>>>({
  type: 'object',
  additionalProperties: DriveLimits,
  description: "By sensor id: a drive's own limits. They hold on this stream, wherever the mission gives none.",
});

const Passive = Type.Boolean({
  description: 'The tracks come from a feed that does not answer looks, so each look is taken to succeed.',
});

export const CLIENT_MESSAGES = {
  plan: Strict(
    {
      type: Choice(['plan']),
      strategy: Optional(Choice(STRATEGY_NAMES)),
      maxRevisitSeconds: Optional(MaxRevisitSeconds),
      passive: Optional(Passive),
      shadow: Optional(ShadowFlag),
      limits: Optional(Limits),
      looked: Optional(Looked),
      standingOrders: Optional(StandingOrdersSchema),
      ...picture,
      ...VIEW_ORDERS,
    },
    { description: 'The service chooses, and keeps choosing. `tracks` replaces all known tracks.' },
  ),
  dwell: Strict(
    { type: Choice(['dwell']), target: Optional(Id), allocation: Optional(Allocation), ...picture },
    { description: 'The client chose a target or an allocation; the service says when to stop.' },
  ),
  tick: Strict(
    {
      type: Choice(['tick']),
      dropped: Optional(Type.Union([Type.Array(Id), Id])),
      complete: Optional(Type.Boolean({ description: '`tracks` is the whole list, and absent ids are dropped.' })),
      looked: Optional(Looked),
      ...picture,
      ...VIEW_ORDERS,
    },
    { description: 'One tick has passed. Send only the tracks that changed.' },
  ),
};

export type PlanMessage = Static<typeof CLIENT_MESSAGES.plan>;
export type DwellMessage = Static<typeof CLIENT_MESSAGES.dwell>;
export type TickMessage = Static<typeof CLIENT_MESSAGES.tick>;
export type ClientMessage = PlanMessage | DwellMessage | TickMessage;

const standingOrders = Optional(StandingOrdersSchema);
const notes = { seq, standingOrders, rejected: Optional(Rejected), warnings: Optional(Warnings) };
const segment = Type.Integer({ description: "The segment of the platform's path whose policy applies." });
const allocation = Optional(Allocation);
const looks = Optional(Looks);

export const decisionFields = {
  action: Choice(['stop', 'continue']),
  reason: Choice(REASONS),
  target: IdOrNull,
  dwellTicks: Type.Integer({ description: 'Length so far of the dwell just judged.' }),
  score: Type.Number(),
  threshold: Type.Number(),
};

export const REPLIES = {
  plan: Type.Object(
    { type: Choice(['plan']), queue: Queue, next: IdOrNull, looks, segment, allocation, ...notes },
    { description: 'The queue, and where to point for the first tick.' },
  ),
  dwell: Type.Object(
    { type: Choice(['dwell']), target: Id, looks, segment, allocation, ...notes },
    { description: 'The dwell has begun, with `target` as its lead.' },
  ),
  decision: Type.Object(
    {
      type: Choice(['decision']),
      ...decisionFields,
      next: IdOrNull,
      looks,
      outsideGoal: Optional(Type.Integer({ description: 'How many tracks are outside their accuracy goal.' })),
      shadow: Optional(ComparisonsSchema),
      segment,
      policy: Choice(['trained', 'provisional']),
      queue: Optional(Queue),
      allocation,
      ...notes,
    },
    { description: 'Stop or continue, and where to point for the next tick. `queue` comes with a new cycle.' },
  ),
  error: Type.Object(
    { type: Choice(['error']), ...problemFields, seq },
    { description: 'The message was unusable. The connection and its state are as they were.' },
  ),
};
