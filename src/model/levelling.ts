import { clamp, compassDegrees, RADIANS, wrap } from '../math/angles.js';
import type { Mission, RadarSettings } from './mission.js';
import type { SensorLook } from './sensor-look.js';

/*
 * A mount that leans has angles that differ from a level one's. Everything is planned in the level mount's, so looks
 * are turned to the mount's own as they leave, and its reports are turned back as they come.
 */

type Lean = Pick<RadarSettings, 'pitchDeg' | 'rollDeg'>;

interface Angles {
  bearingDeg: number;
  elevationDeg: number;
}

export const leans = ({ pitchDeg, rollDeg }: Lean): boolean => Boolean(pitchDeg || rollDeg);

/** The angle between the mount's upright axis and the vertical. */
export function leanDeg({ pitchDeg = 0, rollDeg = 0 }: Lean): number {
  return Math.acos(Math.cos(pitchDeg * RADIANS) * Math.cos(rollDeg * RADIANS)) / RADIANS;
}

/** Turns the vector (a, b) from its first axis towards its second. */
function rotate(a: number, b: number, degrees: number): [number, number] {
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];
  return [a * cos - b * sin, a * sin + b * cos];
}

/** The unit vector ahead of the mount's zero, to its right, and up. */
function vectorOf({ bearingDeg, elevationDeg }: Angles): number[] {
  const [ground, up] = rotate(1, 0, elevationDeg);
  return [...rotate(ground, 0, bearingDeg), up];
}

/** The bearing stays in the turn of `nearDeg`. */
function anglesOf(ahead: number, right: number, up: number, nearDeg: number): Angles {
  return {
    bearingDeg: nearDeg + wrap(Math.atan2(right, ahead) - nearDeg * RADIANS) / RADIANS,
    elevationDeg: Math.atan2(up, Math.hypot(ahead, right)) / RADIANS,
  };
}

/** The mount is pitched up at its zero, and then rolled about that line with its right side down. */
export function toMount({ pitchDeg = 0, rollDeg = 0 }: Lean, level: Angles): Angles {
  let [ahead, right, up] = vectorOf(level);
  [ahead, up] = rotate(ahead, up, -pitchDeg);
  [right, up] = rotate(right, up, rollDeg);
  return anglesOf(ahead, right, up, level.bearingDeg);
}

export function toLevel({ pitchDeg = 0, rollDeg = 0 }: Lean, own: Angles): Angles {
  let [ahead, right, up] = vectorOf(own);
  [right, up] = rotate(right, up, -rollDeg);
  [ahead, up] = rotate(ahead, up, pitchDeg);
  return anglesOf(ahead, right, up, own.bearingDeg);
}

type Aim = Pick<SensorLook, 'bearingDeg' | 'unwrappedDeg' | 'elevationDeg'>;

function turnAim<Given extends Aim>(radar: RadarSettings, aim: Given, turn: typeof toMount): Given {
  const { bearingDeg, unwrappedDeg, elevationDeg } = aim;
  if (bearingDeg === null || elevationDeg === null) return aim;
  const turned = turn(radar, { bearingDeg: unwrappedDeg ?? bearingDeg, elevationDeg });
  const [from, to] = radar.travelDeg ?? [-Infinity, Infinity];
  const angle = clamp(turned.bearingDeg, from, to);
  const unwrapped = unwrappedDeg === undefined ? undefined : { unwrappedDeg: angle };
  return { ...aim, bearingDeg: compassDegrees(angle * RADIANS), ...unwrapped, elevationDeg: turned.elevationDeg };
}

function turnLooks({ sensors }: Mission, looks: SensorLook[], turn: typeof toMount): SensorLook[] {
  if (!sensors.some(({ radar }) => leans(radar))) return looks;
  return looks.map((look) => {
    const { radar } = sensors.find(({ id }) => id === look.sensor)!;
    if (!leans(radar)) return look;
    return { ...turnAim(radar, look, turn), ...(look.toward && { toward: turnAim(radar, look.toward, turn) }) };
  });
}

/** The planned looks in their mounts' own angles. */
export const mountLooks = (mission: Mission, looks: SensorLook[]): SensorLook[] => turnLooks(mission, looks, toMount);
export const levelLooks = (mission: Mission, looks: SensorLook[]): SensorLook[] => turnLooks(mission, looks, toLevel);

/** A report in level angles. An angle that it lacks is taken to be where it should, by the level `pan` and `tilt`. */
export function levelReport<Report extends Partial<Angles>>(
  radar: RadarSettings,
  report: Report | undefined,
  pan?: number,
  tilt?: number,
): Report | undefined {
  if (!report || !leans(radar)) return report;
  const { bearingDeg, elevationDeg } = report;
  const expected = toMount(radar, {
    bearingDeg: pan === undefined ? (bearingDeg ?? 0) : pan / RADIANS,
    elevationDeg: (tilt ?? 0) / RADIANS,
  });
  const level = toLevel(radar, {
    bearingDeg: bearingDeg ?? expected.bearingDeg,
    elevationDeg: elevationDeg ?? expected.elevationDeg,
  });
  return {
    ...report,
    bearingDeg: bearingDeg === undefined ? undefined : level.bearingDeg,
    elevationDeg: elevationDeg === undefined ? undefined : level.elevationDeg,
  };
}
