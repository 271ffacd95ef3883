import { RADIANS } from '../../math/angles.js';
import type { LatLon } from '../../model/mission.js';
import { TangentPlane } from '../../model/tangent-plane.js';
import { isList, isObject } from '../../wire/json.js';
import { numberOrText } from './draft.js';

const NUMBER = String.raw`([-+]?\d+(?:\.\d*)?)\s*`;
const NAMED = new RegExp(String.raw`^lat\w*?[\s:=]*${NUMBER}°?[\s,;]*(?:lon[a-z]*|lng)[\s:=]*${NUMBER}°?$`, 'i');
const COMPASS = new RegExp(String.raw`^${NUMBER}°?\s*([NS])[\s,;]*${NUMBER}°?\s*([EW])$`, 'i');

const METRES_PER_DEGREE = 111_000;

export function isLatLon(value: unknown): value is LatLon {
  return isObject(value) && Number.isFinite(value.lat) && Number.isFinite(value.lon);
}

/** Two numbers with a comma or a space between, in brackets or not. What is no number stays text. */
export function readPair(text: string): (number | string)[] {
  return text
    .replace(/[[\]()°]/g, '')
    .replaceAll('−', '-')
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map(numberOrText);
}

/** A place whose text says that it is in degrees. */
function statedDegrees(text: string): LatLon | undefined {
  const named = NAMED.exec(text.trim());
  if (named) return { lat: Number(named[1]), lon: Number(named[2]) };
  const [, lat, northSouth, lon, eastWest] = COMPASS.exec(text.trim()) ?? [];
  if (!lat) return undefined;
  return { lat: (/s/i.test(northSouth) ? -1 : 1) * Number(lat), lon: (/w/i.test(eastWest) ? -1 : 1) * Number(lon) };
}

/** Latitude comes first, as maps copy it, unless the first number cannot be one. */
function asDegrees(pair: (number | string)[]): LatLon | undefined {
  const [a, b] = pair;
  if (pair.length !== 2 || typeof a !== 'number' || typeof b !== 'number') return undefined;
  if (Math.abs(a) <= 90 && Math.abs(b) <= 180) return { lat: a, lon: b };
  return Math.abs(a) <= 180 && Math.abs(b) <= 90 ? { lat: b, lon: a } : undefined;
}

/** An origin, which can only be in degrees. */
export function readOrigin(text: string): unknown {
  return statedDegrees(text) ?? asDegrees(readPair(text)) ?? (text.trim() || undefined);
}

/** A position in metres or degrees. Nobody places a site to a fraction of a metre, so a small pair with one is degrees. */
export function readPosition(text: string): { value: unknown; guessed?: boolean } {
  if (text.trim() === '') return { value: undefined };
  const stated = statedDegrees(text);
  if (stated) return { value: stated };
  const pair = readPair(text);
  const degrees = /\.\d|°/.test(text) ? asDegrees(pair) : undefined;
  return degrees ? { value: degrees, guessed: true } : { value: pair };
}

/** Between a draft's positions, which may be half typed, and metres on its plane. */
export class Places {
  private readonly plane: TangentPlane | undefined;

  constructor(private readonly origin: unknown) {
    this.plane = isLatLon(origin) && Math.abs(origin.lat) <= 90 ? new TangentPlane(origin) : undefined;
  }

  inMetres(position: unknown): number[] | undefined {
    if (isLatLon(position)) return this.plane?.project(position);
    return isList(position) && position.length === 2 && position.every(Number.isFinite)
      ? (position as number[])
      : undefined;
  }

  /** A point, in the form that the position it replaces was written in. */
  like(old: unknown, point: number[]): number[] | LatLon {
    if (!isLatLon(old) || !this.plane) return point;
    // The plane only projects, so close in on the place from the origin.
    let { lat, lon } = this.origin as LatLon;
    for (let step = 0; step < 8; step++) {
      const at = this.plane.project({ lat, lon });
      if (!at) return point;
      lat += (point[1] - at[1]) / METRES_PER_DEGREE;
      lon += (point[0] - at[0]) / METRES_PER_DEGREE / Math.cos(lat * RADIANS);
    }
    return { lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)) };
  }
}
