import { RADIANS } from '../math/angles.js';
import type { LatLon } from '../model/mission.js';

/** `altitude` is in metres. */
export type Place = LatLon & { altitude?: number };

/** What an altitude that is not above sea level is measured from: the level of 1013.25 hPa, or the WGS 84 ellipsoid. */
export type Datum = 'pressure' | 'ellipsoid';

/** `SAR` is a search and rescue aircraft. */
export const AIS_CLASSES = ['A', 'B', 'SAR'] as const;
export type AisClass = (typeof AIS_CLASSES)[number];

/** One report of one track, in metres, seconds and degrees. It is a track as the service takes it. */
export interface TrackRecord {
  id: string;
  /** Unix time if the file has dates. Otherwise seconds from the midnight before its first record, or its own count. */
  time: number;
  /** When it came, if that is known to be after the `time` at which it was true. */
  received?: number;
  /** Absent, like the velocity, only where the record has none: the end of a track often has neither. */
  position?: Place | number[];
  /** [east, north] */
  velocity?: number[];
  /** Of a record whose position is [x, y]. */
  altitude?: number;
  /** Left out, the altitude is above sea level. */
  datum?: Datum;
  /** Upwards. Only with an altitude. */
  climb?: number;
  /** 4 × 4, in the order of `RECORD_LAYOUT`. */
  covariance?: number[][];
  /** The tracker predicted this estimate, for want of a detection. */
  coasted?: true;
  /** The tracker has deleted the track. */
  ended?: true;
  /** The first record of a track. Any earlier track with its id was another target. */
  begun?: true;
  /** The tracker has not yet confirmed the track. */
  tentative?: true;
  /** The target is a test or an exercise, and is not there. */
  simulated?: true;
  /** The position is from multilateration or a long-range AIS report, and is good to some hundred metres. */
  coarse?: true;
  aisClass?: AisClass;
}

/** What the clock showed when a record came. */
export const arrivalOf = ({ time, received }: TrackRecord): number => received ?? time;

export function altitudeOf({ position, altitude }: TrackRecord): number | undefined {
  const place: (Place & { alt?: number }) | undefined = Array.isArray(position) ? undefined : position;
  const given = place?.altitude ?? place?.alt ?? altitude;
  return Number.isFinite(given) ? given : undefined;
}

export const climbOf = ({ velocity, climb }: TrackRecord): number => [velocity?.[2], climb].find(Number.isFinite) ?? 0;

/** Puts a height where the service takes it, in a record that has its position. */
export function setHeight(record: TrackRecord, altitude: number | undefined, climb: number | undefined): void {
  if (altitude === undefined || !record.position) return;
  (Array.isArray(record.position) ? record : record.position).altitude = toMillimetres(altitude);
  if (climb !== undefined) record.climb = toMillimetres(climb);
}

export const RECORD_LAYOUT = ['x', 'vx', 'y', 'vy'];

/** A tracker's records are out of order by up to one turn of its radar, which takes fewer seconds than this. */
export const LATE = 15;

/** Told of each part of the input that cannot be read, such as `line 7` or `offset 1200`. Reading goes on. */
export type OnFault = (place: string, cause: string) => void;

/** Hears what is wrong with the input. A warning is of what was read, but looks mistaken. */
export interface Listener {
  onFault: OnFault;
  onWarning: (text: string) => void;
  /** Hears news that is neither. */
  log?: (line: string) => void;
}

/** Reads one format, a piece at a time. What it returns does not depend on where the pieces are cut. */
export interface Reader {
  read(piece: Buffer, isLast: boolean): TrackRecord[];
  /** Why input that could be read has given no record, if that is known. */
  whyEmpty?(): string | undefined;
}

/** A symmetric 2 × 2 covariance along east and north. */
export type Spread = [xx: number, xy: number, yy: number];

/** The spread of errors that are independent along a bearing and across it. The bearing is in radians from north. */
export function spreadAlong(bearing: number, along: number, across: number): Spread {
  return turnSpread([across ** 2, 0, along ** 2], bearing);
}

/** Turns a vector clockwise. */
export function turn([x, y]: number[], angle: number): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x * cos + y * sin, y * cos - x * sin];
}

/** R S Rᵀ, for the R of `turn`. */
export function turnSpread([xx, xy, yy]: Spread, angle: number): Spread {
  const [first, second] = [turn([xx, xy], angle), turn([xy, yy], angle)];
  const top = turn([first[0], second[0]], angle);
  return [top[0], top[1], turn([first[1], second[1]], angle)[1]];
}

/** Recordings say nothing of how position and velocity errors correlate. */
export function covarianceOf(position: Spread, velocity: Spread): number[][] {
  return [
    [position[0], 0, position[1], 0],
    [0, velocity[0], 0, velocity[1]],
    [position[1], 0, position[2], 0],
    [0, velocity[1], 0, velocity[2]],
  ];
}

/** Keeps 35,000 feet from printing as 10668.000000000002. */
export const toMillimetres = (metres: number): number => Math.round(metres * 1000) / 1000;

/** The mean radius, in metres: good to 0.6% anywhere, which is enough for errors and directions. */
export const EARTH_RADIUS = 6_371_000;

/** Metres east and north in small angles of longitude and latitude, at a latitude. */
export function metresIn({ lat, lon }: LatLon, atLatitude: number): number[] {
  const perDegree = EARTH_RADIUS * RADIANS;
  return [lon * perDegree * Math.cos(atLatitude * RADIANS), lat * perDegree];
}

/** Metres east and north between two positions that are near each other. Undefined if only one is in degrees. */
export function wayBetween(from: LatLon | number[], to: LatLon | number[]): number[] | undefined {
  if (Array.isArray(from) && Array.isArray(to)) return [to[0] - from[0], to[1] - from[1]];
  if (Array.isArray(from) || Array.isArray(to)) return undefined;
  const lon = to.lon - from.lon;
  return metresIn({ lat: to.lat - from.lat, lon: lon - 360 * Math.round(lon / 360) }, (from.lat + to.lat) / 2);
}
