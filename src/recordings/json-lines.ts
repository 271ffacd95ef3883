import { isObject, parseJson } from '../wire/json.js';
import { toSeconds } from '../wire/time.js';
import type { TrackRecord } from './record.js';
import type { LineParser } from './text-reader.js';

const isNumbers = (value: unknown, length: number): boolean =>
  Array.isArray(value) && value.length === length && value.every(Number.isFinite);

const isPosition = (value: unknown): boolean => isNumbers(isObject(value) ? [value.lat, value.lon] : value, 2);

/** Reads a record back as it was printed, so that records can be filtered on the way. */
function parseRecord(line: string): TrackRecord {
  const value = parseJson(line);
  if (!isObject(value) || typeof value.id !== 'string') throw new Error('a record needs an id that is a string');
  const time = toSeconds(value.time);
  if (Number.isNaN(time)) throw new Error('a record needs a time');
  if (value.position !== undefined && !isPosition(value.position)) {
    throw new Error('the position must be [x, y] or {lat, lon}');
  }
  if (value.velocity !== undefined && !isNumbers(value.velocity, 2)) {
    throw new Error('the velocity must be [east, north]');
  }
  if (value.received !== undefined && !Number.isFinite(value.received)) throw new Error('received must be seconds');
  if (value.datum !== undefined && value.datum !== 'pressure' && value.datum !== 'ellipsoid') {
    throw new Error('the datum must be "pressure" or "ellipsoid", or be left out for sea level');
  }
  return { ...value, id: value.id, time };
}

export function recordParser(): LineParser {
  const records: TrackRecord[] = [];
  return { parse: (line) => void records.push(parseRecord(line)), take: () => records.splice(0) };
}

/** Whether a line is one that the `tracks` command prints. A schedule request has no id. */
export function isRecordLine(line: string): boolean {
  try {
    parseRecord(line);
    return true;
  } catch {
    return false;
  }
}
