import { quote } from '../../wire/problem.js';
import { DOUBTFUL, fieldNamed, FIELDS, plain, recognise, unitEnding, unitNamed } from './names.js';
import type { Field, Unit } from './names.js';

export interface Column {
  index: number;
  name: string;
  /** Undefined if nothing names one. */
  unit?: Unit;
}

export type Columns = Partial<Record<Field, Column>>;

/** The user's own choice of a column for each of some fields. An empty name means none. */
export type Choices = Map<Field, { name: string; unit?: Unit }>;

/** Reads `id=icao24,speed=gs:knots`. */
export function parseChoices(text = ''): Choices {
  const choices: Choices = new Map();
  for (const entry of text.split(/,(?=[^,]*=)/).filter((entry) => entry.trim())) {
    const [, key = '', value = ''] = /^([^=]*)=(.*)$/.exec(entry) ?? [];
    const field = fieldNamed(plain(key));
    if (!field) throw new Error(`--columns: ${quote(entry)} must be FIELD=COLUMN. The fields are ${FIELDS.join(', ')}`);
    if (choices.has(field)) throw new Error(`--columns: ${field} is given twice`);
    const [, name = '', unitName = ''] = /^(.*):([^:]*)$/.exec(value) ?? [];
    const unit = unitNamed(unitName, field);
    choices.set(field, { name: (unit ? name : value).trim(), unit });
  }
  return choices;
}

/** How many of the cells would be used, were they the header. */
export function countKnown(cells: string[], choices: Choices): number {
  const chosen = [...choices.values()].map(({ name }) => plain(name)).filter(Boolean);
  return cells.filter((cell) => recognise(cell) ?? chosen.includes(plain(cell))).length;
}

export const listNames = (names: string[]): string => names.filter(Boolean).slice(0, 40).map(quote).join(', ');

function chosenColumn(header: string[], field: Field, name: string, unit: Unit | undefined): Column {
  const matching = (same: (other: string) => boolean): number[] =>
    header.flatMap((other, index) => (same(other) ? index : []));
  const exact = matching((other) => other === name);
  const found = exact.length > 0 ? exact : matching((other) => plain(other) === plain(name));
  if (found.length > 1) throw new Error(`several columns are named ${quote(name)}; rename all but one`);
  if (found.length === 0) {
    const or = name.includes(':') ? `, nor does that end in a unit of ${field}` : '';
    throw new Error(`no column is named ${quote(name)}${or}. The columns are ${listNames(header)}`);
  }
  const known = recognise(name);
  unit ??= known?.field === field ? known.unit : unitEnding(name, field);
  return { index: found[0], name: header[found[0]], unit };
}

/** Fields that are of use only together. Of the two forms of a position or a velocity, the first is preferred. */
const POSITIONS: Field[][] = [
  ['lat', 'lon'],
  ['x', 'y'],
];
const VELOCITIES: Field[][] = [
  ['vx', 'vy'],
  ['speed', 'course'],
];
const errorsOf = (forms: Field[][]): Field[][] => forms.map((form) => form.map((field) => `${field}_error` as Field));

/** Finds the column of each field that will be read. Throws a question where the header leaves that open. */
export function matchColumns(header: string[], choices: Choices): Columns {
  const chosen = new Map(
    [...choices].map(([field, { name, unit }]) => [field, name ? [chosenColumn(header, field, name, unit)] : []]),
  );
  const taken = [...chosen.values()].flat().map(({ index }) => index);
  const free = header
    .map((name, index) => ({ index, name, ...recognise(name) }))
    .filter(({ index }) => !taken.includes(index));
  const candidates = (field: Field): Column[] => chosen.get(field) ?? free.filter((column) => column.field === field);
  const doubtful = (field: Field): Column | undefined =>
    chosen.has(field) ? undefined : free.find((column) => !column.field && DOUBTFUL[field]?.test(plain(column.name)));

  const columns: Columns = {};
  const use = (fields: Field[]): void => {
    const missing = fields.filter((field) => candidates(field).length === 0);
    if (missing.length > 0) {
      const flag = missing.map((field) => `${field}=${doubtful(field)?.name ?? 'COLUMN'}`).join(',');
      throw new Error(
        `which column is the ${missing.join(', and which the ')}? Say so, as in --columns ${quote(flag)}. ` +
          `The columns are ${listNames(header)}`,
      );
    }
    for (const field of fields) {
      const [first, ...others] = candidates(field);
      if (others.length > 0) {
        const names = listNames([first, ...others].map(({ name }) => name));
        throw new Error(
          `which of ${names} is the ${field}? Say so, as in --columns ${quote(`${field}=${first.name}`)}`,
        );
      }
      columns[field] = first;
    }
  };
  const has = (field: Field): boolean => candidates(field).length > 0;
  /** The form that the user named, or else one that is whole, or else one that is begun. */
  const pick = (forms: Field[][]): Field[] | undefined =>
    forms.find((form) => form.some((field) => chosen.get(field)?.length)) ??
    forms.find((form) => form.every(has)) ??
    forms.find((form) => form.some((field) => has(field) || doubtful(field)));

  const time: Field[] = has('date') ? (has('time') ? ['date', 'time'] : ['date']) : ['time'];
  use(['id', ...time, ...(pick(POSITIONS) ?? POSITIONS[0]), ...(pick(VELOCITIES) ?? [])]);
  const errors = [pick(errorsOf(POSITIONS)), pick(errorsOf(VELOCITIES))];
  if (errors.every(Boolean) || [...chosen].some(([field, { length }]) => length && field.endsWith('_error'))) {
    use([...(errors[0] ?? errorsOf(POSITIONS)[columns.lat ? 0 : 1]), ...(errors[1] ?? errorsOf(VELOCITIES)[0])]);
  }
  if (columns.lat_error && !columns.lat) throw new Error('lat_error and lon_error need the position as lat and lon');
  return columns;
}

/** Takes units from the row under the header, if that is what it holds. */
export function readUnitsRow(columns: Columns, cells: string[]): boolean {
  const entries = (Object.entries(columns) as [Field, Column][]).map(([field, column]) => {
    const cell = cells[column.index] ?? '';
    return { field, column, cell, unit: unitNamed(cell, field) };
  });
  const measures = entries.filter(({ field }) => !['id', 'time', 'date'].includes(field));
  if (measures.some(({ cell, unit }) => !unit && /\d/.test(cell))) return false;
  if (!measures.some(({ unit }) => unit) && entries.some(({ cell }) => plain(cell))) return false;
  const unknown = measures.find(({ column, cell, unit }) => plain(cell) && !unit && !column.unit);
  if (unknown) throw unitQuestion(unknown.field, unknown.column);
  for (const { column, unit } of entries) column.unit ??= unit;
  return true;
}

export function unitQuestion(field: Field, { name }: Column): Error {
  const example = ['ms', 'knots', 'm', 'deg'].find(
    (word) => (word !== 'ms' || field === 'time') && unitNamed(word, field),
  );
  return new Error(`what unit is ${quote(name)} in? Say so, as in --columns ${quote(`${field}=${name}:${example}`)}`);
}

/** A name with no unit is in metres, seconds and degrees, unless its trade has other habits. */
export function settleUnits(columns: Columns): void {
  for (const [field, column] of Object.entries(columns) as [Field, Column][]) {
    if (column.unit) continue;
    const name = plain(column.name);
    if (field.startsWith('speed') && name.includes('sog')) column.unit = unitNamed('knots', field);
    else if (field === 'speed' && /^(gs|groundspeed|speedoverground)$/.test(name)) throw unitQuestion(field, column);
    else if (field === 'speed' && plain(columns.id!.name) === 'mmsi') throw unitQuestion(field, column);
    else if (field === 'lat_error' || field === 'lon_error') throw unitQuestion(field, column);
  }
}
