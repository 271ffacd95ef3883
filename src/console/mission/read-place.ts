import Dms from 'geodesy/dms.js';
import type { LatLon } from '../../model/mission.js';
import { same } from './draft.js';

// A typed place is cut in two at every point where it could be, and each cut whose halves make sense is a reading.

export type Place = LatLon | number[];

export interface Reading {
  /** The place; or the text itself, which the service will refuse, if it has no reading or several. */
  value: Place | string | undefined;
  /** What else it may mean. */
  others: Place[];
}

const LONGEST = 100;

/** Where a text can be cut: at a separator, or beside a hemisphere's letter. */
const CUT = /\s*[,;/]\s*|\s+|(?<=[NSEW])(?=[-\d])|(?<=[\d°'"])(?=[NSEW])/g;

const NUMBER = String.raw`\d{1,3}(?:[.,]\d+|\.)?`;
const SIXTIETHS = String.raw`[0-5]?\d(?:[.,]\d+)?`;

/** Degrees, minutes and seconds, with a name or a hemisphere before them, or a hemisphere after. */
const ANGLE = new RegExp(
  String.raw`^(?:(?<name>LAT|LON|LNG)[A-Z]*[\s:=]*)?(?<before>[NSEW])?\s*` +
    String.raw`(?<angle>[-+]?${NUMBER}(?:\s*°|(?:\s*°\s*|[\s:]+|-)${SIXTIETHS}(?:\s*'|(?:\s*'\s*|[\s:]+|-)${SIXTIETHS}\s*"?)?)?)` +
    String.raw`\s*(?<after>[NSEW])?$`,
);

/** Marks as word processors and other keyboards give them. */
function plain(text: string): string {
  return text
    .toUpperCase()
    .replace(/[[\]()]/g, '')
    .replace(/[−–]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/[′’‘´]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .trim();
}

function halves(text: string): string[][] {
  const cuts = text.length > LONGEST ? [] : [...text.matchAll(CUT)];
  return cuts.map(({ index, 0: gap }) => [text.slice(0, index), text.slice(index + gap.length)]);
}

interface Angle {
  degrees: number;
  axis?: keyof LatLon;
  /** The two angles of a place are written alike, or else "50° 47.5" would be two. */
  style: 'named' | 'marked' | number;
}

function readAngle(text: string): Angle | undefined {
  const { name, before = '', angle, after = '' } = ANGLE.exec(text)?.groups ?? {};
  const hemisphere = before + after;
  // Only the last part may have a fraction, and a minus cannot be north or east.
  if (!angle || hemisphere.length > 1 || /[.,]\d*[^\d]+\d/.test(angle) || /^-.*[NE]/.test(angle + hemisphere))
    return undefined;
  const said = hemisphere || name;
  const axis = !said ? undefined : /^(N|S|LAT)$/.test(said) ? 'lat' : 'lon';
  const degrees = Number(Dms.parse(angle.replace(',', '.').replace('+', '') + hemisphere).toFixed(7)) || 0;
  return { degrees, axis, style: axis ? 'named' : angle.includes('°') ? 'marked' : angle.match(/[\d.,]+/g)!.length };
}

/** Latitude comes first, as maps copy it, unless the text says otherwise or the first angle cannot be one. */
function inDegrees(pair: string[]): LatLon[] {
  const [a, b] = pair.map(readAngle);
  if (!a || !b || a.style !== b.style || (a.axis && a.axis === b.axis)) return [];
  const isSwapped = a.axis ? a.axis === 'lon' : Math.abs(a.degrees) > 90;
  const [lat, lon] = isSwapped ? [b.degrees, a.degrees] : [a.degrees, b.degrees];
  return Math.abs(lat) <= 90 && lon >= -180 && lon <= (a.axis ? 360 : 180) ? [{ lat, lon }] : [];
}

/** A comma may be a decimal point, or may mark thousands. */
function lengths(text: string): number[] {
  const bare = text.replace(/\s*M$/, '');
  const forms = [
    /^[-+]?(\d+([.,]\d+|\.)?|\.\d+)(E[-+]?\d+)?$/.test(bare) && bare.replace(',', '.'),
    /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(bare) && bare.replaceAll(',', ''),
  ];
  return forms.filter((form) => form !== false).map(Number);
}

function inMetres([east, north]: string[]): number[][] {
  return lengths(east).flatMap((x) => lengths(north).map((y) => [x, y]));
}

function oneOf(places: Place[], text: string): Reading {
  const distinct = places.filter((place, n) => places.findIndex((other) => same(other, place)) === n);
  return distinct.length === 1
    ? { value: distinct[0], others: [] }
    : { value: text.trim() || undefined, others: distinct };
}

/** An origin, which can only be in degrees. "43,7" may be a latitude with a decimal comma, so it is not taken unasked. */
export function readOrigin(text: string): Reading {
  const places = halves(plain(text)).flatMap(inDegrees);
  return /^[-+]?\d+,\d+$/.test(plain(text)) ? { value: text.trim(), others: places } : oneOf(places, text);
}

/** A position in metres or degrees. Nobody places a site to a fraction of a metre, so a small pair with one is degrees. */
export function readPosition(text: string): Reading {
  const cuts = halves(plain(text));
  const [degrees, metres] = [cuts.flatMap(inDegrees), cuts.flatMap(inMetres)];
  if (degrees.length !== 1 || metres.length !== 1) return oneOf([...degrees, ...metres], text);
  const hasFraction = /\.\d/.test(text) || !metres[0].every(Number.isInteger);
  return hasFraction ? { value: degrees[0], others: metres } : { value: metres[0], others: [] };
}
