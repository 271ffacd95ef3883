import { FOOT } from '../math/units.js';
import { quote } from '../wire/problem.js';
import { toSeconds } from '../wire/time.js';
import { velocityOf } from './course.js';
import { DayClock } from './day-clock.js';
import { Recent } from './recent.js';
import { toMillimetres, type Datum, type Place, type TrackRecord } from './record.js';
import { stampIn } from './stamps.js';
import type { LineParser } from './text-reader.js';

/* ADS-B in the SBS or "BaseStation" format, as dump1090 serves it on port 30003. */

/** A logger may put its stamp before a message. */
const KIND = /(?<=^|[\s,;\]])(MSG|MLAT|SEL|ID|AIR|STA|CLK),/;
/** Enough to tell the format by: the kind, five more fields, and a date if there is one. */
const START = new RegExp(`${KIND.source}([^,]*,){5}(\\d{4}[-/]\\d\\d[-/]\\d\\d)?,`);
const WHOLE_MESSAGE = /^(MSG|MLAT),\d,[^,]*,[^,]*,~?[\dA-Fa-f]{6},([^,]*,){13}/;

/** A spreadsheet may have put the cells in quotes. */
const unquoted = (line: string): string => line.replaceAll('"', '');
export const isSbsLine = (line: string): boolean => START.test(unquoted(line));
/** Surely a message and nothing else, even under a header. */
export const isSbsMessage = (line: string): boolean => WHOLE_MESSAGE.test(unquoted(line));

const FIELDS = { address: 4, altitude: 11, speed: 12, track: 13, lat: 14, lon: 15, climb: 16 };
/** Where the date is at which a message was made, and at which it was logged. The time follows each. */
const [MADE, LOGGED] = [6, 8];
const ON_GROUND = 21;
const SURFACE_POSITION = '2';

const TIMELESS = `Read the feed itself, as sbs://HOST:30003, or log it with a stamp before each line, as "ts %.s" does`;

/** An aircraft sends its velocity twice a second. One that is older than this may be from before a turn. */
const VELOCITY_SECONDS = 10;
/** An old altitude is still far nearer the truth than the ground is, but not one from an earlier flight. */
const ALTITUDE_SECONDS = 120;

interface Timed<Value> {
  time: number;
  value: Value;
}

interface Position extends Timed<Place> {
  isCoarse: boolean;
}

/** The latest of each part. `waiting` is a position that came with no velocity. */
interface Aircraft {
  altitude?: Timed<{ metres: number; datum: Datum }>;
  velocity?: Timed<number[]>;
  climb?: Timed<number>;
  waiting?: Position;
}

function fresh<Value>(part: Timed<Value> | undefined, time: number, seconds: number): Value | undefined {
  return part && Math.abs(time - part.time) <= seconds ? part.value : undefined;
}

/** An empty field is not available. dump1090 marks a satellite's altitude with an H. */
function numberIn(cells: string[], name: keyof typeof FIELDS, least: number, most: number): number | undefined {
  const cell = cells[FIELDS[name]];
  if (!cell) return undefined;
  const value = Number(cell.replace(/(?<=\d)H$/, ''));
  if (value >= least && value <= most) return value;
  throw new Error(`the ${name} ${quote(cell)} is not a number from ${least} to ${most}`);
}

function toRecord(id: string, { time, value: place, isCoarse }: Position, aircraft: Aircraft): TrackRecord {
  const altitude = fresh(aircraft.altitude, time, ALTITUDE_SECONDS);
  const record: TrackRecord = { id, time, position: altitude ? { ...place, altitude: altitude.metres } : place };
  const velocity = fresh(aircraft.velocity, time, VELOCITY_SECONDS);
  const climb = altitude && fresh(aircraft.climb, time, VELOCITY_SECONDS);
  if (velocity) record.velocity = velocity;
  if (climb !== undefined) record.climb = climb;
  if (altitude) record.datum = altitude.datum;
  if (isCoarse) record.coarse = true;
  return record;
}

/** Each message holds a part of an aircraft's state. A position gives a record, with the latest of the other parts. */
export class SbsParser implements LineParser {
  private readonly known = new Recent<Aircraft>();
  private readonly clock = new DayClock();
  private readonly records: TrackRecord[] = [];
  private readonly counts = { timed: 0, timeless: 0 };

  /** `now` is the time of a live feed's lines that have none. */
  constructor(
    private readonly utcOffset = 0,
    private readonly now?: () => number,
  ) {}

  parse(text: string): void {
    const line = unquoted(text);
    const start = line.search(KIND);
    if (start < 0) throw new Error('it is no SBS message, which would start like "MSG,3,"');
    const cells = line
      .slice(start)
      .split(',')
      .map((cell) => cell.trim());
    if (cells[0] !== 'MSG' && cells[0] !== 'MLAT') return;
    // A line that is cut short may end in half a number.
    if (cells.length <= FIELDS.climb + 1) throw new Error(`it has only ${cells.length} of a message's 22 fields`);
    const id = cells[FIELDS.address].toUpperCase();
    if (!/^~?[\dA-F]{6}$/.test(id)) throw new Error(`the address ${quote(id)} is not six hexadecimal digits`);
    const time = this.timeOf(cells, line.slice(0, start));
    if (time === undefined) return this.countTimeless();
    // Those before the first time have not been reported.
    const lost = this.counts.timed++ === 0 ? this.counts.timeless : 0;
    this.merge(id, time, cells);
    if (lost > 0) throw new Error(`the ${lost} messages before this one have no time`);
  }

  take(): TrackRecord[] {
    return this.records.splice(0);
  }

  whyEmpty(): string | undefined {
    const { timed, timeless } = this.counts;
    if (timed > 0) return `none of its ${timed} SBS messages has a position. Does the decoder know its own?`;
    return timeless > 0 ? `its SBS messages have no times. ${TIMELESS}` : undefined;
  }

  /** A log that has no times at all gets one message, from `whyEmpty`. */
  private countTimeless(): void {
    this.counts.timeless++;
    if (this.counts.timed > 0) throw new Error('the message has no time');
  }

  private timeOf(cells: string[], before: string): number | undefined {
    const at = cells[MADE + 1] ? MADE : LOGGED;
    const [date, time] = [cells[at], cells[at + 1]];
    if (!time) {
      const stamp = stampIn(before, this.utcOffset);
      if (!stamp) return this.now?.();
      return stamp.isDated ? stamp.time : this.clock.unwrap(stamp.time);
    }
    const seconds = toSeconds(`${date.replaceAll('/', '-') || '1970-01-01'}T${time}`) - this.utcOffset;
    if (Number.isNaN(seconds)) throw new Error(`${quote(`${date},${time}`)} is no time such as 2024/01/31,13:02:10.5`);
    return date ? seconds : this.clock.unwrap(seconds);
  }

  private merge(id: string, time: number, cells: string[]): void {
    const [lat, lon] = [numberIn(cells, 'lat', -90, 90), numberIn(cells, 'lon', -180, 180)];
    const altitude = cells[FIELDS.altitude];
    const isOnGround =
      Math.abs(Number(cells[ON_GROUND])) === 1 || cells[1] === SURFACE_POSITION || altitude === 'ground';
    const feet = isOnGround ? undefined : numberIn(cells, 'altitude', -2000, 130_000);
    const feetAMinute = numberIn(cells, 'climb', -33_000, 33_000);
    const velocity = velocityOf(numberIn(cells, 'speed', 0, 6000), numberIn(cells, 'track', -180, 360));

    const aircraft = this.known.get(id) ?? {};
    this.known.set(id, aircraft);
    const datum = altitude.endsWith('H') ? 'ellipsoid' : 'pressure';
    if (feet !== undefined) aircraft.altitude = { time, value: { metres: toMillimetres(feet * FOOT), datum } };
    if (feetAMinute !== undefined) aircraft.climb = { time, value: toMillimetres((feetAMinute * FOOT) / 60) };
    if (velocity) aircraft.velocity = { time, value: velocity };
    if (isOnGround) aircraft.altitude = undefined;

    // Some decoders write zeros for a position that they do not have.
    const hasPlace = lat !== undefined && lon !== undefined && (lat !== 0 || lon !== 0);
    const completes = velocity && fresh(aircraft.waiting, time, VELOCITY_SECONDS);
    const place = hasPlace
      ? { time, value: { lat, lon }, isCoarse: cells[0] === 'MLAT' }
      : completes && aircraft.waiting;
    if (!place) return;
    const record = toRecord(id, place, aircraft);
    aircraft.waiting = record.velocity ? undefined : place;
    this.records.push(record);
  }
}
