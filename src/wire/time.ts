import { MAGNITUDES } from './limits.js';
import { invalidField } from './problem.js';

/** Times closer than this, in seconds, are the same time: a Unix time holds little more than microseconds. */
export const SAME_TIME = 1e-4;

export const TIME_FORMS = `seconds within ±${MAGNITUDES.time.toExponential()}, or ISO 8601 such as "2026-01-01T12:00:00.5Z"`;

// Date.parse drops microseconds, reads a missing zone as local time and accepts 30 February.
const ISO_8601 =
  /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d):?(\d\d)(?::?(\d\d(?:[.,]\d{1,18})?))? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;

function parseIso(text: string): number {
  // Eight bare digits are more likely a number sent as a string than a date.
  const match = /^\d+$/.test(text) ? null : ISO_8601.exec(text);
  if (!match) return NaN;
  const [, year, month, day, hour, minute, second, , zoneHour, zoneMinute] = match.map((part: string | undefined) =>
    Number(part?.replace(',', '.') ?? 0),
  );
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1) return NaN;
  if (hour > 24 || minute > 59 || second >= 61 || zoneHour > 23 || zoneMinute > 59) return NaN;
  const offset = (match[7] === '-' ? -1 : 1) * (zoneHour * 60 + zoneMinute);
  return date.getTime() / 1000 + (hour * 60 + minute - offset) * 60 + second;
}

/** Seconds, or NaN if the value is no time. ISO 8601 gives Unix time, and UTC where it names no zone. */
export function toSeconds(value: unknown): number {
  if (typeof value === 'string') return parseIso(value);
  return typeof value === 'number' && Math.abs(value) <= MAGNITUDES.time ? value : NaN;
}

/** The `time` of a request or message. */
export function requestTime(value: string | number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const seconds = toSeconds(value);
  if (Number.isNaN(seconds)) throw invalidField('/time', `must be ${TIME_FORMS}`);
  return seconds;
}
