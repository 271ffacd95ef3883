import { MAGNITUDES } from './limits.js';
import { invalidField } from './problem.js';

/** Times closer than this, in seconds, are the same time: a Unix time holds little more than microseconds. */
export const SAME_TIME = 1e-4;

const TIME_FORMS = `seconds within ±${MAGNITUDES.time.toExponential()}, or ISO 8601 such as "2026-01-01T12:00:00.5Z"`;

const DAY = 86_400;
/** Unix time stays below this for three thousand years. */
const LATEST_EPOCH = 1e11;
const EPOCH_UNITS = [
  { name: 'milliseconds', perSecond: 1e3 },
  { name: 'microseconds', perSecond: 1e6 },
  { name: 'nanoseconds', perSecond: 1e9 },
];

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

/** What a value that is no time must be, and what it looks like instead. */
export function timeAdvice(value: unknown): string {
  const size = typeof value === 'number' ? Math.abs(value) : NaN;
  const unit = EPOCH_UNITS.find(({ perSecond }) => size / perSecond < LATEST_EPOCH);
  const guess = unit && `. This looks like ${unit.name} since 1970: divide it by ${unit.perSecond.toExponential()}`;
  return `must be ${TIME_FORMS}${guess ?? ''}`;
}

/** The longest gap, in seconds, over which a prediction is plausible. */
export function longGap(tickSeconds: number): number {
  return Math.max(60, 20 * tickSeconds);
}

export function isAboutADay(seconds: number): boolean {
  return Math.abs(Math.abs(seconds) - DAY) < 600;
}

/** The likely cause of an implausible gap between two times. */
export function likelyCause(seconds: number): string {
  if (isAboutADay(seconds)) return 'That is about a day: do the times start again at midnight? Send times that run on.';
  return 'Are the times in milliseconds rather than seconds, or is one clock ahead of the other?';
}

/** The `time` of a request or message. */
export function requestTime(value: string | number | undefined): number | undefined {
  if (value === undefined) return undefined;
  const seconds = toSeconds(value);
  if (Number.isNaN(seconds)) throw invalidField('/time', timeAdvice(value));
  return seconds;
}
