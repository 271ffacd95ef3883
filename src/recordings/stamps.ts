import { toSeconds } from '../wire/time.js';

/** Unix time, or seconds from midnight if it has no date. */
export interface Stamp {
  time: number;
  isDated: boolean;
}

const TAG_BLOCK = /[\\,]c:(\d+(?:\.\d+)?)/;
/** In seconds or milliseconds. After a letter and a colon, it is another tag's value. */
const UNIX = /(?<![\w.]|\b[a-z]:)(1\d{9}(?:\d{3})?(?:\.\d+)?)(?!\w)/;
const DATED =
  /(?<![\d.])([12]\d{3})[-/.:]?(\d\d)[-/.:]?(\d\d)[T _,;\t-]?(\d\d)[:.]?(\d\d)[:.]?(\d\d(?:\.\d+)?)(?!\d)(Z| ?[+-]\d\d:?\d\d)?/;
/** A date such as 01/02/2024 before it is passed over, for its order is in doubt. */
const TIME_OF_DAY = /(?<![\d:])(\d\d?):([0-5]\d):([0-5]\d(?:\.\d+)?)(?: ?([AP])M)?/i;

function dated(time: number): Stamp | undefined {
  return Number.isNaN(time) ? undefined : { time, isDated: true };
}

function unix(digits: string): Stamp | undefined {
  let time = Number(digits);
  while (time > 1e11 && time < Infinity) time /= 1000;
  // A logger whose clock is not set writes 0.
  return dated(time ? toSeconds(time) : NaN);
}

/** The time in what a logger wrote around a message. `utcOffset` is that of a time that names no zone. */
export function stampIn(text: string, utcOffset: number): Stamp | undefined {
  const number = TAG_BLOCK.exec(text) ?? UNIX.exec(text);
  if (number) return unix(number[1]);
  const [, year, month, day, hour, minute, second, zone] = DATED.exec(text) ?? [];
  if (year)
    return dated(toSeconds(`${year}${month}${day}T${hour}${minute}${second}${zone ?? ''}`) - (zone ? 0 : utcOffset));
  const clock = TIME_OF_DAY.exec(text);
  if (!clock) return undefined;
  const hours = clock[4] ? (Number(clock[1]) % 12) + (/p/i.test(clock[4]) ? 12 : 0) : Number(clock[1]);
  return { time: 3600 * hours + 60 * Number(clock[2]) + Number(clock[3]) - utcOffset, isDated: false };
}
