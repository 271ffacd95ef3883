import { RADIANS, wrap } from '../math/angles.js';
import { tilts } from '../drive/tilt.js';
import { beamWidthOf } from '../drive/tuning.js';
import { leans } from '../model/levelling.js';
import type { RadarSettings, Sensor } from '../model/mission.js';
import { nearestStep } from '../model/mount.js';
import { placesAlong } from '../model/platform.js';
import type { TangentPlane } from '../model/tangent-plane.js';
import type { Warning } from '../model/track.js';
import { invalidField, quote } from '../wire/problem.js';

/** A moving sensor's north is checked at so many places. */
const PLACES = 8;

/** Refuses drive settings that contradict each other. `pointer` says where a setting was written. */
export function checkDrive(
  radar: RadarSettings,
  plane: TangentPlane | undefined,
  pointer: (key: string) => string,
): void {
  const { north, travelDeg, stepDeg, sector, northOffsetDeg = 0 } = radar;
  if (north === 'true' && !plane) throw invalidField(pointer('north'), 'is "true", but the mission has no origin');
  if (stepDeg !== undefined && sector && stepDeg > sector.widthDeg) {
    throw invalidField(pointer('stepDeg'), `must be at most the sector's width (${sector.widthDeg})`);
  }
  if (leans(radar) && (!tilts(radar) || stepDeg !== undefined)) {
    const cause = tilts(radar)
      ? 'cannot be used with stepDeg'
      : 'needs a sensor that tilts: give beamHeightDeg or view';
    throw invalidField(pointer(radar.pitchDeg ? 'pitchDeg' : 'rollDeg'), cause);
  }
  if (!travelDeg) return;
  const [from, to] = travelDeg;
  if (from >= to) {
    const advice = 'For a travel through north, write [-30, 30] or [330, 390], as the drive counts';
    throw invalidField(pointer('travelDeg'), `must go from the lower stop to the higher. ${advice}`);
  }
  if (nearestStep(radar, from * RADIANS, Math.ceil) > nearestStep(radar, to * RADIANS, Math.floor)) {
    throw invalidField(pointer('stepDeg'), `has no multiple within travelDeg (${from} to ${to})`);
  }
  if (!sector || sector.from === 'heading') return;
  const apart = Math.abs(wrap((sector.centerDeg - northOffsetDeg - (from + to) / 2) * RADIANS)) / RADIANS;
  if (apart > (sector.widthDeg + to - from) / 2)
    throw invalidField(pointer('travelDeg'), 'lies wholly outside the sector');
}

/** What a sensor's settings leave unsaid or unseen. */
export function driveWarnings({ id, radar, platform }: Sensor, plane: TangentPlane | undefined): Warning[] {
  const { north, sector, slewRateDeg, travelDeg, stepDeg = 0, beamWidthDeg = Infinity } = radar;
  const warnings: Warning[] = [];
  const warn = (code: Warning['code'], what: string): void => {
    warnings.push({ id, code, detail: `Sensor ${quote(id)} ${what}` });
  };
  if (plane && north === undefined) {
    const apart = Math.max(...placesAlong(platform, PLACES).map(([x, , y]) => Math.abs(plane.northAt(x, y))));
    if (apart > beamWidthOf(radar) / 10) {
      const advice = 'Set radar.north to "true" if its mount was aligned where it stands, or to "plane" to keep these.';
      warn(
        'north-unstated',
        `is given bearings from the plane's north, ${(apart / RADIANS).toFixed(2)}° from its own true north. ${advice}`,
      );
    }
  }
  if (sector?.widthDeg === 360 && slewRateDeg !== undefined && !travelDeg) {
    const stops = `[${sector.centerDeg - 180}, ${sector.centerDeg + 180}]`;
    warn(
      'travel-unstated',
      `has a sector of 360°, which has no ends, so orders take the short way across. If its drive has stops, give radar.travelDeg, such as ${stops}.`,
    );
  }
  if (stepDeg > beamWidthDeg) {
    warn(
      'steps-leave-gaps',
      `has steps of ${stepDeg}° and a beam of ${beamWidthDeg}°, so it cannot see the bearings in between.`,
    );
  }
  return warnings;
}
