import { RADIANS } from '../../math/angles.js';
import { LIMITS, MAGNITUDES } from '../../wire/limits.js';
import { quote } from '../../wire/problem.js';
import { DayClock } from '../day-clock.js';
import { covarianceOf, metresIn, spreadAlong, turn } from '../record.js';
import type { Spread, TrackRecord } from '../record.js';
import { unitQuestion, type Columns } from './columns.js';
import { findDateOrder, needsOrder, readDate, readTimeOfDay, type DateOrder } from './dates.js';
import { plain, type Field } from './names.js';
import { findDecimalMark, readNumber, type DecimalMark } from './numbers.js';

/** How a file writes what it does not say. Left out, each is taken from the first rows, or asked for. */
export interface Spelling {
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
}

/** Costs one row. Any other error ends the reading. */
export class BadRow extends Error {}

const { position: FAR, velocity: FAST } = MAGNITUDES;
const RANGES: Partial<Record<Field, number[]>> = {
  lat: [-90, 90],
  lon: [-180, 360],
  x: [-FAR, FAR],
  y: [-FAR, FAR],
  vx: [-FAST, FAST],
  vy: [-FAST, FAST],
  speed: [0, FAST],
  course: [-180, 360],
};
const ERROR_RANGE = [0, FAR];

/** As Unix seconds this is the year 5138, so a larger time is in a smaller unit. */
const TOO_LATE = 1e11;

// AIS sends these for "not available". A ship slower than a walk has no course worth the name, so that is let pass.
const AIS_NO_SPEED = (102.3 * 1852) / 3600;
const AIS_NO_COURSE = 360;
const ADRIFT = 1;

/** Turns rows into records. */
export class RowInterpreter {
  private readonly decimal: DecimalMark;
  private readonly dateOrder: DateOrder | undefined;
  private readonly timeForm: 'number' | 'clock' | 'date';
  private readonly isAis: boolean;
  private readonly clock = new DayClock();
  private cells: string[] = [];

  /** `sample` is the first rows. Throws a question if they do not show how numbers and times are written. */
  constructor(
    private readonly columns: Columns,
    sample: string[][],
    spelling: Spelling,
  ) {
    const numeric = Object.entries(columns).filter(([field]) => field !== 'id' && field !== 'date');
    const numbers = sample.flatMap((cells) => numeric.map(([, { index }]) => cells[index]));
    const decimal = spelling.decimal ?? findDecimalMark(numbers);
    if (!decimal) {
      const example = quote(numbers.find((cell) => /\d,\d/.test(cell))!);
      throw new Error(`is the comma in ${example} a decimal mark? Say --decimal comma, or --decimal point if not`);
    }
    this.decimal = decimal;

    const times = sample.map((cells) => this.timeText(cells));
    const dateOrder = spelling.dateOrder ?? findDateOrder(times);
    const doubtful = !dateOrder && times.find(needsOrder);
    if (doubtful) {
      throw new Error(`is the day or the month first in the date ${quote(doubtful)}? Say --date-order dmy or mdy`);
    }
    this.dateOrder = dateOrder;
    this.timeForm = this.findTimeForm(times);
    this.isAis = plain(columns.id!.name) === 'mmsi';
  }

  interpret(cells: string[]): TrackRecord {
    this.cells = cells;
    const { columns } = this;
    const record: TrackRecord = { id: this.id(), time: this.time() };
    if (columns.lat) {
      const [lat, lon] = [this.number('lat'), this.number('lon')];
      record.position = { lat, lon: lon > 180 ? lon - 360 : lon };
    } else {
      record.position = [this.number('x'), this.number('y')];
    }
    if (!columns.vx && !columns.speed) return record;
    record.velocity = columns.vx ? [this.number('vx'), this.number('vy')] : this.velocityFromCourse();
    if (this.hasErrors()) record.covariance = covarianceOf(this.positionSpread(), this.velocitySpread(record.velocity));
    return record;
  }

  /** A date has a column of its own only if the time has none. */
  private timeText(cells: string[]): string {
    const [date, time] = [this.columns.date, this.columns.time].map((column) => column && cells[column.index]);
    if (date === undefined || time === undefined) return (time ?? date)!;
    return /^\d\d?:/.test(time) || !time ? `${date} ${time || '?'}` : time;
  }

  /** One form holds for the whole file, so that a stray number among dates is a bad row and not a day in 1970. */
  private findTimeForm(times: string[]): typeof this.timeForm {
    const { time, date } = this.columns;
    const numbers = times.map((text) => readNumber(text, this.decimal)).filter(Number.isFinite);
    const clocks = times.map(readTimeOfDay).filter(Number.isFinite);
    const dates = times.map((text) => readDate(text, this.dateOrder)).filter(Number.isFinite);
    if (dates.length >= Math.max(numbers.length, clocks.length)) return 'date';
    if (clocks.length >= numbers.length) return 'clock';
    if (!time) throw new Error(`${quote(date!.name)} holds numbers. If they are seconds, name it as time in --columns`);
    const isTooLate = numbers.filter((number) => number > TOO_LATE).length > numbers.length / 2;
    if (!time.unit && (isTooLate || (date && numbers[0] < 1e9))) throw unitQuestion('time', time);
    return 'number';
  }

  private id(): string {
    const { index, name } = this.columns.id!;
    const id = this.cells[index];
    if (!id || id.length > LIMITS.idLength) throw new BadRow(`${quote(name)} is ${id ? 'too long' : 'empty'}`);
    if (id.includes('\uFFFD')) {
      throw new BadRow(`the id ${quote(id)} is in another encoding; name it, as in --encoding windows-1252`);
    }
    if (/^\d[.,]\d+E\+\d\d$/.test(id)) throw new BadRow(`the id ${quote(id)} has lost digits in a spreadsheet`);
    // pandas writes whole numbers so in a column that has a gap.
    return id.replace(/^(\d+)\.0$/, '$1');
  }

  private time(): number {
    const text = this.timeText(this.cells);
    let seconds: number;
    if (this.timeForm === 'number') seconds = readNumber(text, this.decimal) * (this.columns.time!.unit?.size ?? 1);
    else seconds = this.timeForm === 'clock' ? readTimeOfDay(text) : readDate(text, this.dateOrder);
    if (!(Math.abs(seconds) <= TOO_LATE)) {
      throw new BadRow(`${quote(text)} is not a time like the file's others, or like 2024-01-31 13:02:11.5`);
    }
    return Math.round((this.timeForm === 'clock' ? this.clock.unwrap(seconds) : seconds) * 1e6) / 1e6;
  }

  private number(field: Field): number {
    const { index, name, unit } = this.columns[field]!;
    const cell = this.cells[index];
    const value = readNumber(cell, this.decimal) * (unit?.size ?? 1);
    const [least, most] = RANGES[field] ?? ERROR_RANGE;
    if (value >= least && value <= most) return value;
    const cause = Number.isNaN(value) ? 'not a number' : `out of range for ${field}`;
    throw new BadRow(`${quote(name)} is ${cell ? `${quote(cell)}, which is ${cause}` : 'empty'}`);
  }

  private velocityFromCourse(): number[] {
    const speed = this.number('speed');
    if (speed === 0) return [0, 0];
    const course = this.number('course');
    if (this.isAis && (Math.abs(speed - AIS_NO_SPEED) < 1e-6 || (course === AIS_NO_COURSE && speed > ADRIFT))) {
      throw new BadRow('the speed is 102.3 knots or the course 360°, which in AIS means "not available"');
    }
    return turn([0, speed], (course % 360) * RADIANS);
  }

  private hasErrors(): boolean {
    const column = this.columns.lat_error ?? this.columns.x_error;
    return column !== undefined && this.cells[column.index] !== '';
  }

  private positionSpread(): Spread {
    const { lat_error, lon_error } = this.columns;
    if (!lat_error) return [this.number('x_error') ** 2, 0, this.number('y_error') ** 2];
    const errors = { lat: this.number('lat_error'), lon: this.number('lon_error') };
    const [east, north] = metresIn(errors, this.number('lat'));
    return [
      (lon_error!.unit!.kind === 'angle' ? east : errors.lon) ** 2,
      0,
      (lat_error.unit!.kind === 'angle' ? north : errors.lat) ** 2,
    ];
  }

  private velocitySpread([east, north]: number[]): Spread {
    if (this.columns.vx_error) return [this.number('vx_error') ** 2, 0, this.number('vy_error') ** 2];
    const [speed, along] = [Math.hypot(east, north), this.number('speed_error')];
    // A target at rest has no course, and its speed's error holds in every direction.
    const across = speed > 0 ? speed * this.number('course_error') * RADIANS : along;
    return spreadAlong(Math.atan2(east, north), along, across);
  }
}
