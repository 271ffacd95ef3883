import { invalidField, messageOf, Problem, type FieldError } from '../../wire/problem.js';
import { schemaAt, valueAt, type Path, type Schema } from './draft.js';
import { labelOfKey, wordsFor } from './words.js';

/** What is wrong with a setting. It holds while the setting has the value that was refused. */
export interface Fault {
  path: Path;
  value: unknown;
  text: string;
}

export interface Refusal {
  faults: Fault[];
  /** For what is no setting's fault. */
  text?: string;
  /** Someone else has changed the mission. */
  conflict?: boolean;
}

/** How the service words a value of the wrong form or size. Its other complaints give their reasons. */
const OF_FORM = /^(is required$|must (NOT have|match|be ([<>]|one of|number|integer|string|array|object|boolean)))/;

/** A limit this large is there for the arithmetic, and no user needs to hear of it. */
const VAST = 1e7;

function rangeOf({ minimum, exclusiveMinimum, maximum = Infinity }: Schema, value: unknown): string {
  const most = maximum < VAST || Number(value) > maximum ? maximum : undefined;
  if (exclusiveMinimum !== undefined) return ` above ${exclusiveMinimum}${most === undefined ? '' : `, up to ${most}`}`;
  if (minimum === undefined || minimum <= -VAST) return '';
  return most === undefined ? `, ${minimum} or more` : ` from ${minimum} to ${most}`;
}

function whatToType(path: Path, value: unknown): string {
  const schema = schemaAt(path);
  const { type, items, minItems, maxItems, maxLength } = schema;
  const advice = wordsFor(path)?.type;
  if (advice) return `Type ${advice}.`;
  if (schema.enum) return `Choose one of ${schema.enum.join(', ')}.`;
  if (maxLength) return `Type a name of 1 to ${maxLength} characters.`;
  if (type === 'number' || type === 'integer') {
    const comma = typeof value === 'string' && value.includes(',') ? ' Use a dot for decimals, and no commas.' : '';
    return `Type a ${type === 'integer' ? 'whole ' : ''}number${rangeOf(schema, value)}.${comma}`;
  }
  const count = minItems === maxItems ? minItems : `${minItems} to ${maxItems}`;
  if (items?.type === 'string') return `Type ${count} names, with commas between them.`;
  if (items?.type === 'number') return `Type ${count} numbers${rangeOf(items, undefined)}, with commas between them.`;
  return 'It is not in the form that a mission takes.';
}

/** The setting that a pointer is in. One field holds a whole position, or a whole list of numbers. */
function settingAt(pointer: string): Path {
  const path = pointer
    .split('/')
    .slice(1)
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  return path.slice(0, path.findLastIndex((step) => typeof step === 'string' && step !== 'lat' && step !== 'lon') + 1);
}

function faultOf({ pointer, detail }: FieldError, draft: unknown): Fault {
  const path = settingAt(pointer);
  const value = valueAt(draft, path);
  const reason = detail
    .replace('{lat, lon}', 'in degrees')
    .replace(/"[^"]*"|\b[a-z]+[A-Z]\w*/g, (key) => labelOfKey(key) ?? key);
  return {
    path,
    value,
    text: OF_FORM.test(detail) ? whatToType(path, value) : `It ${reason.replace(/[^.?]$/, '$&.')}`,
  };
}

/** The id goes into an address, where the service could not name what is wrong with one such as "..". */
export function checkId(id: unknown): string {
  if (typeof id === 'string' && /^\w[\w.-]{0,127}$/.test(id.trim())) return id.trim();
  throw invalidField('/id', 'is required');
}

/** Why a draft was not saved, in words that say what to do. */
export function refusalOf(error: unknown, draft: unknown, isNew: boolean): Refusal {
  if (!(error instanceof Problem)) return { faults: [], text: `The service did not answer (${messageOf(error)}).` };
  if (error.code === 'precondition-failed') {
    if (isNew) return { faults: [faultOf({ pointer: '/id', detail: 'is taken by another mission' }, draft)] };
    return { faults: [], text: 'Someone else changed this mission meanwhile.', conflict: true };
  }
  return error.errors
    ? { faults: error.errors.map((one) => faultOf(one, draft)) }
    : { faults: [], text: error.message };
}

export function isWithin(path: Path, parent: Path): boolean {
  return parent.every((step, depth) => path[depth] === step);
}

/** The faults once an item has gone from a list. Each of the others stays with its item. */
export function withoutItem(faults: Fault[], list: Path, index: number): Fault[] {
  return faults.flatMap((fault) => {
    const place = fault.path[list.length];
    if (!isWithin(fault.path, list) || typeof place !== 'number' || place < index) return fault;
    return place === index ? [] : { ...fault, path: fault.path.with(list.length, place - 1) };
  });
}

/** "Asset 2, Position", say. */
export function whereIs(path: Path): string {
  const at = path.findIndex((step) => typeof step === 'number');
  const item =
    at > 0 &&
    `${String(path[at - 1]).replace(/^(.)(.*)s$/, (_, first: string, rest: string) => first.toUpperCase() + rest)} ${Number(path[at]) + 1}`;
  return [item, wordsFor(path)?.label ?? path.slice(at + 1).join('.')].filter(Boolean).join(', ') || 'The mission';
}
