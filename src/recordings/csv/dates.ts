import { toSeconds } from '../../wire/time.js';

export type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const CLOCK = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:utc|gmt|z)? ?([+-]\d\d(?::?\d\d)?)?`;
const TIME_OF_DAY = new RegExp(`^${CLOCK}$`, 'i');
/** Perhaps a weekday, three parts of a date in some order, and perhaps a time. */
const DATE_AND_TIME = new RegExp(
  String.raw`^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d{1,4}|[a-z]{3,9})([-/. ]+)(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})(?:[t ,_]+(.+))?$`,
  'i',
);

const NEEDS_ORDER = /^([a-z]+,? )?\d\d?[-/ ]+\d\d?[-/ ]+\d{4}/i;

function monthNumber(part: string): number {
  return /\d/.test(part) ? Number(part) : MONTHS.findIndex((month) => month.startsWith(part.toLowerCase())) + 1;
}

/** Seconds from midnight UTC, for a time such as 13:02:11.2 or 1:02 PM +01:00. Otherwise NaN. */
export function readTimeOfDay(text: string): number {
  const match = TIME_OF_DAY.exec(text);
  if (!match) return NaN;
  const [, hours, minutes, seconds = '00', half, zone = ''] = match;
  if (half && Number(hours) > 12) return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return toSeconds(`1970-01-01T${String(hour).padStart(2, '0')}:${minutes}:${seconds}${zone}`);
}

/** Unix time, or NaN. `order` is for dates such as 01/02/2024; those with dots have the day first everywhere. */
export function readDate(text: string, order: DateOrder | undefined): number {
  const iso = toSeconds(text);
  if (!Number.isNaN(iso)) return iso;
  const match = DATE_AND_TIME.exec(text);
  if (!match) return NaN;
  const [, first, separator, second, third, clock] = match;
  if (!order && NEEDS_ORDER.test(text)) return NaN;
  const dayFirst = /\D/.test(second) || (/\d/.test(first) && (separator.startsWith('.') || order === 'dmy'));
  const [year, month, day] = /^\d{4}$/.test(first)
    ? [first, second, third]
    : dayFirst
      ? [third, second, first]
      : [third, first, second];
  const two = (value: number | string): string => String(value).padStart(2, '0');
  return toSeconds(`${year}-${two(monthNumber(month))}-${two(day)}`) + (clock ? readTimeOfDay(clock) : 0);
}

/** The order that reads more of these dates. Undefined if both read as many. */
export function findDateOrder(texts: string[]): DateOrder | undefined {
  const readings = texts.map((text) => [readDate(text, 'dmy'), readDate(text, 'mdy')]);
  const lead = readings.reduce((sum, [dmy, mdy]) => sum + Number(Number.isNaN(mdy)) - Number(Number.isNaN(dmy)), 0);
  return lead === 0 ? undefined : lead > 0 ? 'dmy' : 'mdy';
}

/** Whether a date can be read only once its order is known. 01/01/2024 counts, for the next day's sake. */
export const needsOrder = (text: string): boolean => NEEDS_ORDER.test(text);
