import { Position, SAME_ANGLE } from '../../drive/position.js';
import { restartTrail } from '../../drive/trail.js';
import { RADIANS, wrap } from '../../math/angles.js';
import type { RadarSettings } from '../../model/mission.js';
import { turnWithin } from '../../model/mount.js';
import type { Beam } from '../../planner/beam.js';

/**
 * So many seconds have passed, and a drive that takes no orders from us is at this angle of its mount, if that is
 * known. Its word is taken, and all doubts about it are dropped.
 */
function placeDrive(
  position: Position,
  { travelDeg, settleSeconds = 0 }: Pick<RadarSettings, 'travelDeg' | 'settleSeconds'>,
  seconds: number,
  given: number | undefined,
): void {
  const { angle: before, now, stillSeconds, travel } = position;
  let angle = given ?? before;
  if (angle !== undefined && travelDeg) {
    const [from, to] = travelDeg.map((stop) => stop * RADIANS);
    const saysTurn = (angle < 0 || angle > 2 * Math.PI) && angle >= from && angle <= to;
    if (!saysTurn) angle = turnWithin(angle, before ?? angle, from, to);
  }
  const turned = before === undefined ? 0 : Math.abs(wrap(angle! - before));
  Object.assign(position, new Position(), { angle, now: now + seconds, travel: travel + turned });
  position.stillSeconds = turned > SAME_ANGLE ? 0 : stillSeconds + seconds;
  if (given !== undefined && position.stillSeconds >= settleSeconds - 1e-4) position.looked = angle;
  if (angle !== undefined) restartTrail(position.trail, position.now, angle);
}

/** The same for both of a sensor's drives. */
export function placeBeam(beam: Beam, radar: RadarSettings, seconds: number, pan?: number, tilt?: number): void {
  placeDrive(beam.position, radar, seconds, pan);
  placeDrive(beam.tilt, { settleSeconds: radar.settleSeconds }, seconds, tilt);
}
