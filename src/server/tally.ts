import { RADIANS } from '../math/angles.js';
import type { Purpose, SensorLook } from '../model/sensor-look.js';
import type { Beam } from '../planner/beam.js';
import type { ProblemData } from '../wire/problem.js';
import type { Decision, Rejection, RejectionCode, Reply } from '../wire/replies.js';

/** What the metrics count, summed over any number of replies. Plain data, because it passes between threads. */
export interface Tally {
  errors: Map<ProblemData['code'], number>;
  rejected: Map<RejectionCode, number>;
  decisions: Record<Decision['action'], Map<Decision['reason'], number>>;
  sensors: Map<string, SensorTally>;
}

interface SensorTally {
  looks: Map<Purpose, number>;
  whys: Map<string, number>;
  /** Of an array's looks. */
  seconds: Map<Purpose, number>;
  falseTracks: number;
  detected: number;
  expected: number;
  travelDeg: number;
}

export function emptyTally(): Tally {
  return {
    errors: new Map(),
    rejected: new Map(),
    decisions: { stop: new Map(), continue: new Map() },
    sensors: new Map(),
  };
}

function countOne<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

function sensorOf({ sensors }: Tally, id: string): SensorTally {
  let sensor = sensors.get(id);
  if (!sensor)
    sensors.set(
      id,
      (sensor = {
        looks: new Map(),
        whys: new Map(),
        seconds: new Map(),
        falseTracks: 0,
        detected: 0,
        expected: 0,
        travelDeg: 0,
      }),
    );
  return sensor;
}

/** Adds the tracks that a reply could not use, and the looks that it orders. */
export function countPlan(tally: Tally, rejected: Rejection[] = [], looks: SensorLook[] = []): Tally {
  for (const { code } of rejected) countOne(tally.rejected, code);
  for (const { sensor, purpose, why, seconds } of looks) {
    const counts = sensorOf(tally, sensor);
    countOne(counts.looks, purpose);
    countOne(counts.whys, why);
    if (seconds) counts.seconds.set(purpose, (counts.seconds.get(purpose) ?? 0) + seconds);
  }
  return tally;
}

/** Takes what the sensor's looks have brought since this was last asked. */
function takeHits(tally: Tally, { id, hitRate: { latest }, falseAlarms }: Beam): void {
  if (falseAlarms.dropped > 0) sensorOf(tally, id).falseTracks += falseAlarms.dropped;
  falseAlarms.dropped = 0;
  if (latest.looks > 0) {
    const sensor = sensorOf(tally, id);
    sensor.detected += Math.max(latest.detected, 0);
    sensor.expected += latest.expected;
  }
  latest.looks = latest.expected = latest.detected = 0;
}

/** Takes how far the drive has turned since this was last asked. */
function takeTravel(tally: Tally, { id, position }: Beam): void {
  sensorOf(tally, id).travelDeg += position.travel / RADIANS;
  position.travel = 0;
}

/** Adds a reply of the stream that has these `beams`. */
export function countReply(tally: Tally, reply: Reply, beams: Beam[]): void {
  if (reply.type === 'error') return countOne(tally.errors, reply.code);
  if (reply.type === 'decision') countOne(tally.decisions[reply.action], reply.reason);
  countPlan(tally, reply.rejected, reply.looks);
  for (const beam of beams) {
    takeHits(tally, beam);
    if (reply.looks) takeTravel(tally, beam);
  }
}
