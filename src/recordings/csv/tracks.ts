import { RADIANS } from '../../math/angles.js';
import { LIMITS, MAGNITUDES } from '../../wire/limits.js';
import { quote } from '../../wire/problem.js';
import { ALTITUDES } from '../../wire/tracks/numbers.js';
import { datumNamed } from '../altitudes.js';
import { covarianceOf, metresIn, setHeight, spreadAlong, turn } from '../record.js';
import type { Place, Spread, TrackRecord } from '../record.js';
import { entriesOf, type Column, type Columns, type Vertical } from './columns.js';
import { fromDegreesAndMinutes, inHemisphere, numeralsIn, readCoordinate, splitPosition } from './coordinates.js';
import { signOf } from './labels.js';
import type { Field } from './names.js';
import { findDecimalMark, readNumber, readParts, type DecimalMark } from './numbers.js';
import { negativeCourseQuestion } from './questions.js';
import { BadRow } from './rows.js';
import { isAis, PLURALS, WRAPPED_NORTH } from './study.js';
import { TimeReader, type Spelling } from './times.js';
import { plain, unitNamed, type Unit } from './units.js';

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
  altitude: [ALTITUDES.minimum, ALTITUDES.maximum],
  climb: [-FAST, FAST],
};
const ERROR_RANGE = [0, FAR];

/** The id of the one track in a file that has no ids. */
const ONLY_TRACK = '1';

// AIS sends these for "not available".
const AIS_NO_SPEED = (102.3 * 1852) / 3600;
const AIS_NO_COURSE = 360;
/** In m/s. What is slower than a walk has no course worth the name, so it may lack one. */
const ADRIFT = 1;

/** The numbers that a row's cells hold, without the letters and signs around a coordinate. */
function numbersOf(columns: Columns, cells: string[]): string[] {
  return entriesOf(columns).flatMap(([field, { index }]) => {
    if (field === 'id' || field === 'date' || field.endsWith('hemisphere')) return [];
    const texts = field === 'position' ? (splitPosition(cells[index], false) ?? []) : [cells[index]];
    return /^(lat|lon|position)$/.test(field) ? texts.flatMap((text) => numeralsIn(text)) : texts;
  });
}

function askDecimalMark(numbers: string[]): DecimalMark {
  const mark = findDecimalMark(numbers);
  if (mark) return mark;
  const example = quote(numbers.find((cell) => /\d,\d/.test(cell))!);
  throw new Error(`is the comma in ${example} a decimal mark? Say --decimal comma, or --decimal point if not`);
}

/** Turns rows into records. */
export class RowInterpreter {
  private readonly decimal: DecimalMark;
  private readonly times: TimeReader;
  private readonly isAis: boolean;
  private readonly datum: TrackRecord['datum'];
  private cells: string[] = [];
  private readonly lost = new Set<Vertical>();

  /** `sample` is the first rows. Throws a question if they do not show how numbers and times are written. */
  constructor(
    private readonly columns: Columns,
    sample: string[][],
    spelling: Spelling,
    private readonly warn: (text: string) => void,
  ) {
    this.decimal = spelling.decimal ?? askDecimalMark(sample.flatMap((cells) => numbersOf(columns, cells)));
    this.times = new TimeReader(columns, sample, { ...spelling, decimal: this.decimal });
    this.isAis = isAis(columns);
    this.datum = datumNamed(columns.altitude?.name ?? '');
  }

  interpret(cells: string[]): TrackRecord {
    this.cells = cells;
    const record: TrackRecord = { id: this.id(), time: this.times.read(cells) };
    const position = (record.position = this.columns.x ? [this.number('x'), this.number('y')] : this.place());
    const velocity = this.velocity();
    const altitude = this.vertical('altitude');
    setHeight(record, altitude, altitude === undefined ? undefined : this.vertical('climb'));
    if (altitude !== undefined && this.datum) record.datum = this.datum;
    if (!velocity) return record;
    record.velocity = velocity;
    if (this.hasErrors())
      record.covariance = covarianceOf(this.positionSpread(position), this.velocitySpread(velocity));
    return record;
  }

  private cell(field: Field): string | undefined {
    const column = this.columns[field];
    return column && this.cells[column.index];
  }

  private id(): string {
    if (!this.columns.id) return ONLY_TRACK;
    const { index, name } = this.columns.id;
    const id = this.cells[index];
    if (!id || id.length > LIMITS.idLength) throw new BadRow(`${quote(name)} is ${id ? 'too long' : 'empty'}`);
    if (id.includes('\uFFFD')) {
      throw new BadRow(`the id ${quote(id)} is in another encoding; name it, as in --encoding windows-1252`);
    }
    if (/^\d[.,]\d+E\+\d\d$/.test(id)) throw new BadRow(`the id ${quote(id)} has lost digits in a spreadsheet`);
    // pandas writes whole numbers so in a column that has a gap.
    return id.replace(/^(\d+)\.0$/, '$1');
  }

  private unit(field: Field): Unit | undefined {
    const { name, unit, unitAt } = this.columns[field]!;
    if (unitAt === undefined) return unit;
    const own = this.cells[unitAt] ? unitNamed(this.cells[unitAt], field) : unit;
    if (own && (!unit || unit.size === own.size)) return own;
    const cause = own ? 'not the one in its name' : `not a unit of ${field}`;
    throw new BadRow(`the unit of ${quote(name)} is ${quote(this.cells[unitAt])}, which is ${cause}`);
  }

  /** Gives a value the sign that its column's name states, and holds it to its field's range. */
  private vet(field: Field, { name, index, negated, isSettled }: Column, value: number): number {
    const cell = this.cells[index];
    if (negated && value < 0 && !isSettled) {
      const answer = 'give its unit in --columns to take it as it stands';
      throw new BadRow(`${quote(name)} counts south or west, and yet is ${quote(cell)}; ${answer}`);
    }
    const signed = negated ? -value : value;
    const [least, most] = RANGES[field] ?? ERROR_RANGE;
    if (signed >= least && signed <= most) return signed;
    const cause = Number.isNaN(value) ? 'not a number' : `out of range for ${field}`;
    throw new BadRow(`${quote(name)} is ${cell ? `${quote(cell)}, which is ${cause}` : 'empty'}`);
  }

  private number(field: Field): number {
    const column = this.columns[field]!;
    const value = readNumber(this.cells[column.index], this.decimal);
    return this.vet(field, column, Number.isNaN(value) ? value : value * (this.unit(field)?.size ?? 1));
  }

  private place(): Place {
    const [lat, lon] = this.columns.position
      ? this.pair(this.columns.position)
      : [this.coordinate('lat'), this.coordinate('lon')];
    return { lat, lon: lon > 180 ? lon - 360 : lon < -180 ? lon + 360 : lon };
  }

  private pair(column: Column): number[] {
    const cell = this.cells[column.index];
    const parts = splitPosition(cell, column.unit?.form === 'lonlat');
    if (!parts) throw new BadRow(`${quote(column.name)} is ${quote(cell)}, which is not a latitude and a longitude`);
    return (['lat', 'lon'] as const).map((axis, n) =>
      this.vet(axis, column, readCoordinate(parts[n], axis, this.decimal)),
    );
  }

  private coordinate(axis: 'lat' | 'lon'): number {
    const [column, unit] = [this.columns[axis]!, this.unit(axis)];
    const cell = this.cells[column.index];
    const number = readCoordinate(cell, axis, this.decimal);
    // The sign of -0° 30′ is only in the text.
    const parts = readParts(column.parts, this.cells, this.decimal) * (number < 0 || Object.is(number, -0) ? -1 : 1);
    const degrees = unit?.form === 'ddmm' ? fromDegreesAndMinutes(number) : number * (unit?.size ?? 1) + parts;
    const value = this.vet(axis, column, degrees);
    const letter = this.cell(`${axis}_hemisphere`);
    if (letter === undefined || (!letter && value <= 0)) return value;
    const signed = inHemisphere(value, signOf(plain(letter), axis));
    if (!Number.isNaN(signed)) return signed;
    throw new BadRow(`${quote(column.name)} is ${quote(cell)}, and its hemisphere cannot be ${quote(letter)}`);
  }

  /** A word such as `ground` costs the altitude, and not the row. */
  private vertical(field: Vertical): number | undefined {
    try {
      return this.cell(field) ? this.number(field) : undefined;
    } catch (error) {
      if (!(error instanceof BadRow)) throw error;
      if (!this.lost.has(field)) this.warn(`some ${PLURALS[field]} are left out. In the first, ${error.message}`);
      this.lost.add(field);
      return undefined;
    }
  }

  /** Undefined if the file has none, or the row leaves both of its cells empty. */
  private velocity(): number[] | undefined {
    if (this.columns.vx) return this.cell('vx') || this.cell('vy') ? [this.number('vx'), this.number('vy')] : undefined;
    if (!this.cell('speed') && !this.cell('course')) return undefined;
    const speed = this.number('speed');
    if (speed === 0 || (speed <= ADRIFT && !this.cell('course'))) return [0, 0];
    const course = this.course();
    if (this.isAis && (Math.abs(speed - AIS_NO_SPEED) < 1e-6 || (course === AIS_NO_COURSE && speed > ADRIFT))) {
      throw new BadRow('the speed is 102.3 knots or the course 360°, which in AIS means "not available"');
    }
    return turn([0, speed], (course % 360) * RADIANS);
  }

  private course(): number {
    const column = this.columns.course!;
    const written = readNumber(this.cells[column.index], this.decimal);
    if (!(written < 0)) return this.number('course');
    if (column.unit?.form === 'marinecadastre') return this.vet('course', column, 360 + (written - WRAPPED_NORTH));
    if (this.isAis && !column.isSettled && written <= WRAPPED_NORTH)
      throw new BadRow(negativeCourseQuestion(column).message);
    return this.number('course');
  }

  private hasErrors(): boolean {
    return !!(this.cell('lat_error') ?? this.cell('x_error'));
  }

  private positionSpread(position: Place | number[]): Spread {
    if (!this.columns.lat_error || Array.isArray(position))
      return [this.number('x_error') ** 2, 0, this.number('y_error') ** 2];
    const errors = { lat: this.number('lat_error'), lon: this.number('lon_error') };
    const [east, north] = metresIn(errors, position.lat);
    return [
      (this.unit('lon_error')!.kind === 'angle' ? east : errors.lon) ** 2,
      0,
      (this.unit('lat_error')!.kind === 'angle' ? north : errors.lat) ** 2,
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
