import { RADIANS } from '../math/angles.js';
import { Viewpoint } from '../model/earth.js';
import { ALTITUDE } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import { TRACK_SIZE } from '../model/track.js';
import { LIKELY_IN_BEAM, type LookChoice } from './choosers/choice.js';
import { heightOf, type Lit } from './coverage.js';
import type { Setting } from './situation.js';

/** From the sensor to the track in `row`, or else to a `place` with its altitude. */
function sightLine(
  { mission, forecast, radar, beam }: Setting,
  row: number | undefined,
  place?: number[],
): Pick<SensorLook, 'range' | 'elevationDeg' | 'point'> {
  const { data } = forecast;
  const { platform } = beam.coverage;
  const to = row === undefined ? place : [data[row * TRACK_SIZE], data[row * TRACK_SIZE + 2], heightOf(forecast, row)];
  if (!to) return { range: null, elevationDeg: null, point: null };
  const view = new Viewpoint(mission.origin, radar.earthRadiusFactor);
  view.moveTo(platform[0], platform[2], platform[ALTITUDE]);
  view.see(to[0], to[1], to[2]);
  const ground = Math.hypot(view.east, view.north);
  return {
    range: Math.hypot(ground, view.up),
    elevationDeg: Math.atan2(view.up, ground) / RADIANS,
    point: [to[0], to[1]],
  };
}

/** A choice that has been ordered, as its client is told of it. */
export function describeLook(setting: Setting, choice: LookChoice): SensorLook {
  const { forecast, grid, beam, drive, tilt } = setting;
  const { purpose, why, main, cell, lit, goal, sought, tilt: step } = choice;
  const move = drive.moveTo(choice.bearing);
  const isTarget = ({ row, inBeam, vertical, chance }: Lit): boolean =>
    row !== main && chance > 0 && inBeam * (vertical?.inBeam ?? 1) >= LIKELY_IN_BEAM && !beam.coverage.obstacles[row];
  const others = lit.filter(isTarget).map(({ row }) => row);
  const rows = purpose === 'slew' ? [] : (main === undefined ? [] : [main]).concat(others);
  const look: SensorLook = {
    sensor: beam.id,
    purpose,
    why,
    ...(move ? drive.degreesOf(move.angle) : { bearingDeg: null }),
    ...sightLine(setting, main, cell === undefined ? undefined : [grid!.x[cell], grid!.y[cell], grid!.z[cell]]),
    targets: rows.map((row) => forecast.ids[row]),
    ...choice.array?.timing,
  };
  if (step) look.elevationDeg = tilt!.degreesOf(step.bearing).unwrappedDeg!;
  if (goal === undefined) return look;
  const elevationDeg = step
    ? tilt!.degreesOf(step.goal ?? step.bearing).unwrappedDeg!
    : sightLine(setting, sought).elevationDeg;
  return { ...look, toward: { ...drive.degreesOf(goal - drive.zero), elevationDeg } };
}
