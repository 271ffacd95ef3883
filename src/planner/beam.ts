import { hasStalled, Position, type Move } from '../drive/position.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import type { Purpose, SensorLook } from '../model/sensor-look.js';
import type { TrackId } from '../model/track.js';
import type { KeptArray } from './choosers/array/state.js';
import { Coverage } from './coverage.js';
import type { Exposure } from './beliefs/exposure.js';
import { MapRecord } from './beliefs/map-belief.js';
import { HitRate } from './beliefs/hit-rate.js';
import type { LookChoice } from './choosers/choice.js';
import { BRIEFLY_AWAY_SECONDS, HEALTH } from './tuning.js';

/** Where a sensor's drives have been told to go, for the last look of a tick. */
export interface Order {
  purpose: Purpose;
  move?: Move;
  /** The same in elevation, for a sensor that tilts. */
  tilt?: Move;
  /** The row of its main target. */
  main?: number;
}

export const IDLE: Order = { purpose: 'idle' };

/** One sensor as a stream knows it. */
export class Beam {
  readonly platform = new Float64Array(PLATFORM_SIZE);
  /** What its client has said: whether it has ever sent a state, its last altitude, and whether it may be used. */
  stateSent = false;
  altitude: number | undefined;
  inUse = true;
  /** In use, and at a known place. */
  available = true;
  /** Seconds since it last was. */
  awaySeconds = Infinity;
  readonly position = new Position();
  readonly tilt = new Position();
  /** Seconds since its client last gave a heading. */
  headingAge = Infinity;
  order = IDLE;
  /** The coming tick's looks, as they were chosen and as its client is told of them. */
  choices: LookChoice[] = [];
  looks: SensorLook[] = [];
  readonly array: KeptArray = {};
  readonly coverage = new Coverage();
  readonly health = [...HEALTH.prior];
  readonly hitRate = new HitRate();
  readonly map = new MapRecord();
  /** Of late, its looks and the false tracks that they began; and those of them `dropped` since that was last read. */
  readonly falseAlarms = { looks: 0, falseTracks: 0, dropped: 0 };
  /** Tick by tick, the bearings of the looks whose detections may be arriving now. */
  latestBearings: number[][] = [];
  /** The looks of the last `delayTicks`, answered or not. */
  unanswered: Exposure[] = [];
  /** Its last main target, and for how many ticks in a row. */
  dwell: { id?: TrackId; ticks: number } = { ticks: 0 };
  /** Ticks of search that `minShare` is owed. */
  searchOwed = 0;
  /** The share of its time that promises have lately taken. */
  promisedShare = 0;
  /** Of late, less those that successes have made up for. */
  failedRetries = 0;
  /** The rows whose `maxRevisitSeconds` it has no time for. */
  gaveWay: number[] = [];

  constructor(readonly id: string) {}
}

/** A radar that is shared with other work comes and goes, and still covers what it covers. */
export function isBrieflyAway({ available, awaySeconds }: Beam): boolean {
  return !available && awaySeconds < BRIEFLY_AWAY_SECONDS;
}

export function isStalled({ position, tilt }: Beam): boolean {
  return hasStalled(position) || hasStalled(tilt);
}
