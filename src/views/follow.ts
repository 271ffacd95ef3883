import { hasStalled, SAME_ANGLE, type Move, type Position } from '../drive/position.js';
import { REPORTS } from '../drive/tuning.js';
import { clamp, RADIANS, TURN, wrap } from '../math/angles.js';
import type { RadarSettings } from '../model/mission.js';
import type { MountBearing, SensorLook } from '../model/sensor-look.js';
import { IDLE, type Beam, type Order } from '../planner/beam.js';
import type { Angles, Camera, View } from './camera.js';
import { fieldOfViewDeg, frameOf, type Frame } from './frame.js';
import { SAME_TIME } from './ledger.js';
import type { Outlook } from './outlook.js';
import { FOLLOW } from './tuning.js';

export interface Pointing {
  order: Order;
  look: SensorLook;
}

export function idle({ id }: Beam, { held }: Camera): Pointing {
  const nowhere = { bearingDeg: null, range: null, elevationDeg: null, point: null, targets: [] };
  return {
    order: IDLE,
    look: {
      sensor: id,
      purpose: 'idle',
      why: held === undefined ? 'none' : 'hold',
      ...nowhere,
      ...(held !== undefined && { held: true }),
    },
  };
}

function breakOff(view: View): void {
  view.following = undefined;
  view.shownSeconds = 0;
}

/** Goes on from `from`, and takes up the jump that an update has made a part at a time. */
function ease(from: number, to: number, half: number, seconds: number): number {
  const trail = wrap(from - to) * Math.exp(-seconds / FOLLOW.easeSeconds);
  return to + clamp(trail, -FOLLOW.mostTrail * half, FOLLOW.mostTrail * half);
}

/** The bearing for the drive to make for, and the one to ask it for, since it would take the nearest turn of any. */
function course(outlook: Outlook, { pan }: Angles, frame: Frame, view: View): { goal: number; by: number } {
  const { start } = outlook.drive;
  if (view.following) {
    const goal = outlook.withinStops(start + wrap(pan - start));
    return { goal, by: goal };
  }
  const goal = outlook.turnFor(pan, frame.rate, start);
  const isLongWay = Math.abs(goal - outlook.turnFor(pan, 0, start)) > TURN / 2;
  return { goal, by: isLongWay ? start + clamp(goal - start, -TURN / 3, TURN / 3) : goal };
}

/** Takes a view one look on. Returns the drives' steps, and where they are bound if they do not get there in it. */
function steer(
  outlook: Outlook,
  camera: Camera,
  view: View,
  rows: number[],
): { at: Angles; bound?: Angles; inFrame: number[] } {
  const { drive, tilt, radar, coverage, halfHeight } = outlook;
  const [lead] = rows;
  const width = outlook.half(lead);
  const half = { pan: width, tilt: halfHeight < Infinity ? halfHeight : width };
  const isIn = (row: number, at: Angles): boolean =>
    Math.abs(wrap(coverage.azimuth[row] - at.pan)) <= width + SAME_ANGLE &&
    Math.abs(coverage.elevation[row] - at.tilt) <= halfHeight + SAME_ANGLE;
  // An update has shown that the target was not in the picture.
  if (view.following && !isIn(lead, view.following.aim)) breakOff(view);

  const { following } = view;
  const frame = frameOf(outlook, rows);
  const eased = (axis: keyof Angles): number =>
    following ? ease(following.aim[axis], frame[axis], half[axis], radar.tickSeconds) : frame[axis];
  const aim = { pan: eased('pan'), tilt: eased('tilt') };
  const { goal, by } = course(outlook, aim, frame, view);
  const [across, up] = [drive.toward(by, false), tilt.toward(aim.tilt, false)];
  const at = { pan: across.bearing, tilt: up.bearing };
  const hasArrived = following !== undefined || (by === goal && (across.goal ?? up.goal) === undefined);
  const isThere = hasArrived && across.sees && isIn(lead, at) && !camera.lagging;
  if (!isThere) breakOff(view);

  const steadySeconds = following ? following.seconds + radar.tickSeconds : 0;
  const shows = isThere && steadySeconds >= (radar.settleSeconds ?? 0) - SAME_TIME;
  view.coming = { isThere, shows, aim, rates: { pan: frame.rate, tilt: outlook.tiltRate(lead) }, half };
  const bound = { pan: by === goal ? (across.goal ?? at.pan) : goal, tilt: up.goal ?? at.tilt };
  return { at, bound: hasArrived ? undefined : bound, inFrame: isThere ? rows.filter((row) => isIn(row, at)) : rows };
}

/** The coming look of a view whose targets are in `rows`. Those that have left the picture are taken out of the view. */
export function follow(outlook: Outlook, camera: Camera, view: View, rows: number[], why: string): Pointing {
  const { drive, tilt, radar, beam, settings, forecast } = outlook;
  const { at, bound, inFrame } = steer(outlook, camera, view, rows);
  const { shows, isThere, aim } = view.coming!;
  view.targets = inFrame.map((row) => forecast.ids[row]);

  const inDegrees = (angles: Angles): MountBearing & { elevationDeg: number } => ({
    ...drive.degreesOf(drive.moveTo(angles.pan)!.angle),
    elevationDeg: clamp(angles.tilt / RADIANS, radar.minElevationDeg ?? -90, radar.maxElevationDeg ?? 90),
  });
  const purpose = shows ? 'view' : 'slew';
  const picture = isThere ? at : aim;
  const look: SensorLook = {
    sensor: beam.id,
    purpose,
    why,
    ...inDegrees(at),
    ...outlook.placeOf(rows[0]),
    targets: shows ? [...view.targets] : [],
    fieldOfViewDeg: fieldOfViewDeg(outlook, inFrame, picture.pan, picture.tilt),
  };
  if (bound) look.toward = inDegrees(bound);
  const left = settings.seconds - view.shownSeconds - (shows ? radar.tickSeconds : 0);
  if (camera.held !== undefined) look.held = true;
  else look.secondsLeft = Math.max(Number(left.toFixed(6)), 0);
  const main = shows ? rows[0] : undefined;
  return { order: { purpose, move: drive.moveTo(at.pan), tilt: tilt.moveTo(at.tilt), main }, look };
}

/** Whether a drive is known to be over half a frame from its order. A report that may be late has to show it there. */
function isLagging(position: Position, move: Move, half: number, rate: number, tickSeconds: number): boolean {
  const { angle, heard, now, noise, rounding } = position;
  const off = (from: number): number => Math.abs(wrap(from - move.angle));
  if (hasStalled(position) || off(angle!) > half) return true;
  const isFresh = heard !== undefined && now - heard.at < tickSeconds / 2;
  return isFresh && off(heard.angle) > half + noise + rounding + Math.abs(rate) * REPORTS.lateSeconds;
}

/** The ordered look has been made, and `seconds` have passed. */
export function advance(camera: Camera, beam: Beam, { tickSeconds }: RadarSettings, seconds: number): void {
  const { view } = camera;
  const { move, tilt } = beam.order;
  if (!view?.coming || !move) return;
  const { isThere, shows, aim, rates, half } = view.coming;
  view.coming = undefined;
  camera.lagging =
    !beam.available ||
    isLagging(beam.position, move, half.pan, rates.pan, tickSeconds) ||
    isLagging(beam.tilt, tilt!, half.tilt, rates.tilt, tickSeconds);
  if (!camera.lagging && (isThere || view.triedSeconds > 0)) view.triedSeconds += seconds;
  if (!isThere || camera.lagging) return breakOff(view);
  view.following = {
    seconds: view.following ? view.following.seconds + seconds : 0,
    aim: { pan: aim.pan + rates.pan * seconds, tilt: aim.tilt + rates.tilt * seconds },
  };
  // The camera came at the end of its first look's time, however long that was.
  if (shows) view.shownSeconds += view.shownSeconds > 0 ? seconds : Math.min(seconds, tickSeconds);
}
