import { clamp, RADIANS, wrap } from '../math/angles.js';
import type { RadarSettings } from '../model/mission.js';
import { turnWithin } from '../model/mount.js';
import {
  addReading,
  errorOf,
  extendTrail,
  fitReadings,
  replay,
  restartTrail,
  stepToward,
  ticksSince,
  topSpeed,
  Trail,
  type Reading,
} from './trail.js';
import { beamWidthOf, REPORTS, STALL, SURPRISES } from './tuning.js';

/*
 * Where a beam is, in its mount's radians. It is where its orders have put it, until a report says otherwise in a way
 * that lateness, rounding and noise cannot explain.
 */

/** Angles this near are the same. */
export const SAME_ANGLE = 1e-9;

/** An order, and where the beam sets out from, in the same turn. */
export interface Move {
  from: number;
  angle: number;
  /** It goes further than the planner wants, to get the drive out of its dead band. */
  isPush: boolean;
}

/**
 * How a drive keeps to its orders, by its reports.
 * - `following`: nothing says otherwise.
 * - `overdue`: its report stands where it should not, and has for longer than its reports are known to lag.
 * - `on-trial`: it has failed for so long in all that its orders keep away from the report, to settle the matter.
 * - `pushed`: on trial, it has been sent further than the planner wants.
 * - `stalled`: it has failed for `STALL.seconds`, and has not yet made up for that.
 * - `jammed`: stalled, and its report stands still.
 */
export type DriveState = 'following' | 'overdue' | 'on-trial' | 'pushed' | 'stalled' | 'jammed';

export class Position {
  /** Where the next order starts from. Unknown until the beam has been sent somewhere, or its client has said. */
  angle: number | undefined;
  /** Where the last look was made. Undefined if it could see nothing, or nobody knows where it was. */
  looked: number | undefined;
  /** Seconds since the stream opened, and since the beam last moved. */
  now = 0;
  stillSeconds = Infinity;
  /** How far it has turned since that was last counted. */
  travel = 0;
  readonly trail = new Trail();

  /** The last report, and when it was read. `anchor` is the last that moved by more than the noise. */
  heard: { angle: number; at: number; anchor: number } | undefined;
  /** What the reports have shown of themselves: ticks late, noise, the step that they share and the error that makes, and how long one may stand. */
  lag = 0;
  noise = 0;
  grain = Infinity;
  rounding = 0;
  holdSeconds = 0;

  /** Fading sums: of the reports that nothing explained, of the corrections, and of the travel ordered. */
  surprises = 0;
  slipped = 0;
  asked = 0;
  /** How long it has failed to follow: since its report last moved, and without a break. */
  failingSeconds = 0;
  unbrokenSeconds = 0;
  state: DriveState = 'following';
}

export const hasStalled = ({ state }: Position): boolean => state === 'stalled' || state === 'jammed';
export const isOnTrial = ({ state }: Position): boolean => state === 'on-trial' || state === 'pushed';

export const fallsBehind = ({ slipped, asked }: Position): boolean => slipped > STALL.slip.slow * asked;

const standsStill = (position: Position): boolean => position.state === 'overdue' || isOnTrial(position);

export function reachOf({ slewRateDeg = Infinity }: RadarSettings, seconds: number): number {
  return slewRateDeg * RADIANS * seconds;
}

/** So many seconds have passed, in which the drive had this order or none. */
export function follow(position: Position, radar: RadarSettings, move: Move | undefined, seconds: number): void {
  const { angle: before, trail } = position;
  if (!move && seconds <= 0) return;
  const now = (position.now += Math.max(seconds, 0));
  const reach = reachOf(radar, Math.max(seconds, radar.tickSeconds));
  if (move) position.angle = before === undefined ? move.angle : stepToward(move.from, move.angle, reach, true);
  if (position.angle === undefined) return;
  if (before === undefined) restartTrail(trail, now, position.angle);
  else extendTrail(trail, now, move?.angle, reach, radar.travelDeg !== undefined);

  const turned = move && before !== undefined ? Math.abs(position.angle - move.from) : 0;
  position.stillSeconds = before === undefined || turned > SAME_ANGLE ? 0 : position.stillSeconds + seconds;
  const kept = Math.exp(-Math.max(seconds, 0) / STALL.slip.seconds);
  position.asked = kept * position.asked + turned;
  position.slipped *= kept;
  if (move?.isPush && isOnTrial(position)) position.state = 'pushed';
  position.surprises *= Math.exp(-Math.max(seconds, 0) / SURPRISES.seconds);
  // A client that has stopped reporting is trusted again.
  if (position.heard && now - position.heard.at > REPORTS.keptSeconds + seconds) trustAgain(position);
  if (position.state === 'following') position.travel += turned;
  locateLook(position, radar);
}

/** Takes in a report, read `age` seconds ago if that is known. Returns by how much the beam is newly found to be off its orders. */
export function observe(position: Position, radar: RadarSettings, degrees: number, age: number | undefined): number {
  const { trail, now, angle: before } = position;
  const angle = unwrap(degrees * RADIANS, radar, before);
  const at = now - (age ?? 0);
  const last = position.heard;
  if (last && age !== undefined && at <= last.at + 1e-4 && last.angle === angle) return 0;
  if (last && age !== undefined && at < last.at - 1e-4) return 0;
  position.heard = { angle, at, anchor: last?.anchor ?? angle };
  if (before === undefined) {
    position.angle = angle;
    restartTrail(trail, now, angle);
    return 0;
  }

  const reading = { tick: trail.ticks, at, angle, lag: age === undefined ? undefined : ticksSince(trail, at) };
  const change = last ? Math.abs(wrap(angle - last.angle)) : Infinity;
  const isExact = Math.abs(wrap(angle - before)) < SAME_ANGLE && !reading.lag;
  if (change > SAME_ANGLE) {
    position.grain = commonStep(position.grain, change);
    addReading(trail, reading);
    if (!isExact || position.noise > 0) Object.assign(position, fitReadings(trail, now));
  }
  position.rounding = grainOf(position, radar, degrees);
  const blur = position.noise + position.rounding;
  const moved = !last || Math.abs(wrap(angle - last.anchor)) > position.noise + SAME_ANGLE;
  let off = 0;
  if (moved) {
    position.heard.anchor = angle;
    // Only a jump shows that the report stood while the drive went on. One that leaves its dead band starts from rest.
    const hasJumped = !radar.slewRateDeg || change > 1.5 * reachOf(radar, radar.tickSeconds);
    const isExplained = isExact || weigh(position, radar, reading, blur, hasJumped);
    if (!isExplained && reading.lag) off = Math.abs(errorOf(trail, reading, 0));
    const wasStale = isExplained && hasJumped && !hasStalled(position);
    position.holdSeconds = Math.max(STALL.memory * position.holdSeconds, wasStale ? position.unbrokenSeconds : 0);
  }

  const { slipped, asked } = position;
  const allowed = Math.max(
    blur,
    position.noise + Math.min(beamWidthOf(radar) / 4, reachOf(radar, STALL.behindSeconds)),
  );
  const gap = Math.min(Math.abs(wrap(angle - before)), reading.lag ? Math.abs(errorOf(trail, reading, 0)) : Infinity);
  const stands = !moved && gap > allowed;
  const strays = slipped > allowed && slipped > STALL.slip.failing * asked;
  const seconds = Math.min(at - (last?.at ?? at), Math.max(radar.tickSeconds, STALL.behindSeconds));
  if (moved && !strays) trustAgain(position);
  else judge(position, radar, seconds, stands, strays);
  locateLook(position, radar);
  return Math.max(off, Math.abs(wrap(position.angle! - before)));
}

/** For a drive on trial: how far it has been sent past its report. Otherwise 0. */
export function trialGap(position: Position): number {
  return isOnTrial(position) ? wrap(position.angle! - position.heard!.angle) : 0;
}

/** A report from 0° to 360° may be of any turn, and is taken for the one nearest the estimate. */
function unwrap(angle: number, { travelDeg }: RadarSettings, near = angle): number {
  if (!travelDeg) return angle;
  const [from, to] = travelDeg.map((stop) => stop * RADIANS);
  const saysTurn =
    (angle < -REPORTS.pastStop || angle > 2 * Math.PI + REPORTS.pastStop) && angle >= from && angle <= to;
  return saysTurn ? angle : turnWithin(angle, near, from - REPORTS.pastStop, to + REPORTS.pastStop);
}

/** Euclid's algorithm, which gives about 0 for angles that share no step. */
function commonStep(a: number, b: number): number {
  if (a === Infinity || b === Infinity) return Math.min(a, b);
  while (b > 1e-7 && a > 1e-7) [a, b] = [b, Math.abs(a - b * Math.round(a / b))];
  return a;
}

/** How far rounding may put a report out. */
function grainOf({ grain }: Position, { stepDeg = 0 }: RadarSettings, degrees: number): number {
  const { firstGrain, coarsestGrain } = REPORTS;
  if (grain === Infinity) return Number.isInteger(degrees) ? firstGrain.whole : firstGrain.other;
  // A drive that is a whole step short is not there.
  const part = grain < stepDeg * RADIANS + SAME_ANGLE ? 0.5 : 0.999;
  return part * Math.min(grain, Number.isInteger(2 * degrees) ? coarsestGrain.whole : coarsestGrain.other);
}

/** A report has moved. Returns whether the orders explain it. If they do not, it corrects the estimate. */
function weigh(position: Position, radar: RadarSettings, reading: Reading, blur: number, hasJumped: boolean): boolean {
  const { trail, now } = position;
  const isIdle = trail.marks[trail.marks.length - 1].order === undefined;
  const tolerance = blur + REPORTS.beams * beamWidthOf(radar);
  const lag = reading.lag ?? position.lag;
  const isExplained = Math.abs(errorOf(trail, reading, lag)) <= tolerance;
  if (!isExplained) position.surprises = Math.min(position.surprises + 1, SURPRISES.most);

  // A slow drive looks just like late reports, but never shows its full speed.
  const isDoubted = position.surprises > SURPRISES.doubted;
  const mayBeSlow = lag <= 1 || (Number.isFinite(reachOf(radar, 1)) && topSpeed(trail) < 0.9 * reachOf(radar, 1));
  // One that moves only when pushed was in its dead band, however well a long lag would fit.
  const wasPushed = position.state === 'pushed' && !hasJumped;
  const isFresh = reading.lag === undefined && (wasPushed || (mayBeSlow && (isDoubted || !isExplained)));
  if (isExplained && !isFresh) return true;
  const stops = radar.travelDeg !== undefined;
  const angle = isFresh ? reading.angle : replay(trail, reading.angle, Math.floor(lag), stops);
  const correction = Math.abs(wrap(angle - position.angle!));
  if (correction <= tolerance) return isExplained;
  position.angle = stops ? clamp(angle, radar.travelDeg![0] * RADIANS, radar.travelDeg![1] * RADIANS) : angle;
  // After a stall, or a move by other hands, the old orders say nothing of where the drive should be.
  if (isIdle || position.state === 'jammed') restartTrail(trail, now, position.angle);
  // What it lost while it stood has been counted as time.
  else if (!standsStill(position)) position.slipped += correction;
  return isExplained;
}

/** For so many seconds more, the report `stands` where it should not, or `strays` from the orders, or neither. */
function judge(position: Position, radar: RadarSettings, seconds: number, stands: boolean, strays: boolean): void {
  const fails = stands || strays;
  const change = fails ? seconds : hasStalled(position) ? -STALL.relief * seconds : 0;
  const failing = (position.failingSeconds = clamp(position.failingSeconds + change, 0, STALL.seconds));
  const unbroken = (position.unbrokenSeconds = fails ? position.unbrokenSeconds + seconds : 0);
  const lag = position.trail.readings.length < REPORTS.fewest ? 0 : Math.floor(position.lag);
  const lags = STALL.patience * position.holdSeconds + lag * radar.tickSeconds;
  const patience = Math.min(lags, REPORTS.lateSeconds);
  const stalls = hasStalled(position)
    ? failing > 0
    : failing >= STALL.seconds && unbroken > patience + STALL.trialSeconds;
  if (stalls) position.state = stands ? 'jammed' : 'stalled';
  else if (!stands) position.state = 'following';
  else if (failing > patience + STALL.trialSeconds) position.state = isOnTrial(position) ? position.state : 'on-trial';
  else position.state = unbroken > patience ? 'overdue' : 'following';
}

function trustAgain(position: Position): void {
  position.failingSeconds = position.unbrokenSeconds = 0;
  position.state = 'following';
}

function locateLook(position: Position, { settleSeconds = 0 }: RadarSettings): void {
  const isBlind = hasStalled(position) || position.stillSeconds < settleSeconds - 1e-4;
  // Between two corrections, the estimate of a slow drive runs ahead of it.
  const isAtReport = standsStill(position) || (fallsBehind(position) && position.heard?.at === position.now);
  position.looked = isBlind ? undefined : isAtReport ? position.heard!.angle : position.angle;
}
