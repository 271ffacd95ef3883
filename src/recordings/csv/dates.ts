import { DateTime, type TokenParser } from 'luxon';
import { toSeconds } from '../../wire/time.js';

export type DateOrder = 'dmy' | 'mdy';

const ENGLISH_UTC = { locale: 'en-US', zone: 'utc' };

/** Luxon's formats for a date, once its separators are spaces and its month's name has three letters. */
const CLEAR_FORMATS = ['yyyy M d', 'yyyy MMM d', 'd MMM yyyy', 'MMM d yyyy'];
const parsersOf = (...formats: string[]): TokenParser[] =>
  formats.map((format) => DateTime.buildFormatParser(format, ENGLISH_UTC));
const PARSERS = { dmy: parsersOf('d M yyyy', ...CLEAR_FORMATS), mdy: parsersOf('M d yyyy', ...CLEAR_FORMATS) };

const TIME_OF_DAY =
  /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:utc|gmt|z)? ?([+-]\d\d(?::?\d\d)?)?$/i;
/** Perhaps a weekday, a date of three parts, and perhaps a time. */
const DATE_AND_TIME = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\w+[-/. ]+\w+[-/., ]+\d+)(?:[t ,_]+(.+))?$/i;

const OFFSET = /^(?:utc|gmt|z)? ?(?:([+−-]?)(\d\d?)(?:(?::|(?<=\d\d))([0-5]\d))?)?$/i;
const HAS_ZONE = /:\d\d([.,]\d+)? ?([ap]\.?m\.?)? ?(utc|gmt|z|[+-]\d)|t\d{4,6}([.,]\d+)?(z|[+-]\d)/i;
/** Digits alone, as in 20240131 or 20240131130211. */
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)?)?$/;

const NEEDS_ORDER = /^([a-z]+,? )?\d\d?[-/ ]+\d\d?[-/ ]+\d{4}/i;

/**
 * Seconds from midnight UTC, for a time such as 13:02:11.2 or 1:02 PM +01:00. Otherwise NaN. It is read as the times of
 * requests are, since Luxon drops microseconds and refuses a leap second.
 */
export function readTimeOfDay(text: string): number {
  const match = TIME_OF_DAY.exec(text);
  if (!match) return NaN;
  const [, hours, minutes, seconds = '00', half, zone = ''] = match;
  if (half && Number(hours) > 12) return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return toSeconds(`1970-01-01T${String(hour).padStart(2, '0')}:${minutes}:${seconds}${zone}`);
}

/** Seconds ahead of UTC, for `+02:00`, `UTC-5` or `0`. Otherwise NaN. */
export function readOffset(text: string): number {
  const match = text ? OFFSET.exec(text) : null;
  if (!match) return NaN;
  const [, sign, hours = 0, minutes = 0] = match;
  return Number(hours) > 14 ? NaN : (sign && sign !== '+' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

export const hasZone = (text: string): boolean => HAS_ZONE.test(text);

/** Writes out a date that is digits alone, and leaves any other text as it is. */
export function expandDate(text: string): string {
  const match = COMPACT.exec(text);
  if (!match) return text;
  const [, year, month, day, hours, minutes, seconds = '00'] = match;
  return `${year}-${month}-${day}${hours ? ` ${hours}:${minutes}:${seconds}` : ''}`;
}

/** The Unix time of a date's midnight, or NaN. */
function readDay(date: string, order: DateOrder): number {
  const words = date.replace(/[-/., ]+/g, ' ').replace(/(?<=[a-z]{3})[a-z]+/i, '');
  for (const parser of PARSERS[order]) {
    const day = DateTime.fromFormatParser(words, parser, ENGLISH_UTC);
    if (day.isValid) return day.toSeconds();
  }
  return NaN;
}

/** Unix time, or NaN. `order` is for dates such as 01/02/2024; those with dots have the day first everywhere. */
export function readDate(text: string, order: DateOrder | undefined): number {
  const iso = toSeconds(text);
  if (!Number.isNaN(iso)) return iso;
  const [, date, clock] = DATE_AND_TIME.exec(text) ?? [];
  if (!date || (!order && needsOrder(text))) return NaN;
  return readDay(date, /^\d+\./.test(date) ? 'dmy' : (order ?? 'mdy')) + (clock ? readTimeOfDay(clock) : 0);
}

/** The order that reads more of these dates. Undefined if both read as many. */
export function findDateOrder(texts: string[]): DateOrder | undefined {
  const readings = texts.map((text) => [readDate(text, 'dmy'), readDate(text, 'mdy')]);
  const lead = readings.reduce((sum, [dmy, mdy]) => sum + Number(Number.isNaN(mdy)) - Number(Number.isNaN(dmy)), 0);
  return lead === 0 ? undefined : lead > 0 ? 'dmy' : 'mdy';
}

/** Whether a date can be read only once its order is known. 01/01/2024 counts, for the next day's sake. */
export const needsOrder = (text: string): boolean => NEEDS_ORDER.test(text);
