import type { QueueEntry } from '../macro/queue.js';
import type { SensorLook } from '../model/sensor-look.js';
import type { TrackId, Warning } from '../model/track.js';
import type { ProblemData } from './problem.js';
import type { Comparison } from './schemas/shadow.js';
import type { Reason } from './schemas/stream.js';
import type { StandingOrders } from './schemas/view.js';

export type RejectionCode =
  | 'not-finite'
  | 'out-of-range'
  | 'covariance-zero'
  | 'covariance-asymmetric'
  | 'covariance-not-positive'
  | 'duplicate-id'
  | 'invalid-id'
  | 'invalid-time';

/** A track that could not be used. */
export interface Rejection {
  id: TrackId | null;
  code: RejectionCode;
  detail: string;
}

export interface ScheduleReply {
  queue: QueueEntry[];
  rejected: Rejection[];
  warnings: Warning[];
}

export interface LooksReply {
  ticks: { time: number; looks: SensorLook[] }[];
  rejected: Rejection[];
  warnings: Warning[];
}

interface StreamReply {
  seq?: number | string;
  segment: number;
  /** The coming tick's looks, one a sensor, when the mission describes a real beam. */
  looks?: SensorLook[];
  /** Each track's share of the coming tick, by id, where the tick is shared. */
  allocation?: Record<string, number>;
  /** The operator's holds and marks, when they have changed. */
  standingOrders?: StandingOrders;
  rejected?: Rejection[];
  warnings?: Warning[];
}

export interface PlanReply extends StreamReply {
  type: 'plan';
  queue: QueueEntry[];
  next: TrackId | null;
}

export interface DwellReply extends StreamReply {
  type: 'dwell';
  target: TrackId;
}

export interface Decision extends StreamReply {
  type: 'decision';
  action: 'stop' | 'continue';
  reason: Reason;
  /** The lead of the dwell just judged, and its length so far. */
  target: TrackId | null;
  dwellTicks: number;
  /** Where to point for the next tick. */
  next: TrackId | null;
  /** The two sides of the stopping rule's inequality. */
  score: number;
  threshold: number;
  policy: 'trained' | 'provisional';
  /** How many tracks are outside their `accuracy`, when any has one. */
  outsideGoal?: number;
  /** In shadow: how the looks that were made on this tick compare with the advice. */
  shadow?: Comparison[];
  /** Present when this tick ended a cycle and a new one was planned. */
  queue?: QueueEntry[];
}

export interface ErrorReply extends ProblemData {
  type: 'error';
  seq?: number | string;
}

export type Reply = PlanReply | DwellReply | Decision | ErrorReply;
