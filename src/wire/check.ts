import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { distance } from 'fastest-levenshtein';
import { invalidFields, pointerTo, quote, type FieldError } from './problem.js';

const MOST_ERRORS = 20;

// Nothing is coerced or dropped: null is not 0, and an unknown key is an error.
const ajv = new Ajv({ allErrors: true, verbose: true, useDefaults: true, strictTypes: false, validateSchema: false });

const bare = (name: string): string => name.slice(0, 64).toLowerCase().replace(/[-_ ]/g, '');
const sorted = (name: string): string => [...name].sort().join('');

/** Whether a third of the letters at most are wrong, two are swapped, or one name is the start of the other. */
function isNear(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  const edits = distance(a, b);
  const swapped = edits === 2 && short.length > 3 && sorted(a) === sorted(b);
  return 3 * edits <= long.length || swapped || (short.length > 2 && long.startsWith(short));
}

/** The valid name that was probably meant, or all of them if none is near. */
export function suggestion(word: string, valid: readonly string[]): string {
  const typed = bare(word);
  const near = valid.filter((name) => isNear(typed, bare(name)));
  near.sort((a, b) => distance(typed, bare(a)) - distance(typed, bare(b)));
  return near.length > 0 ? `did you mean "${near[0]}"?` : `the choices are ${valid.join(', ')}`;
}

function kindOf(value: unknown): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : 'NaN or Infinity';
  if (typeof value === 'string') return `the string ${quote(value)}`;
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'an array' : 'an object';
  return String(value);
}

function describe(error: ErrorObject, root: string): FieldError {
  const pointer = root + error.instancePath;
  const params = error.params as Record<string, string>;
  switch (error.keyword) {
    case 'additionalProperties': {
      const key = params.additionalProperty;
      const names = Object.keys(error.parentSchema?.properties as object);
      return { pointer: pointerTo(pointer, key), detail: `is not a known key; ${suggestion(key, names)}` };
    }
    case 'required':
      return { pointer: pointerTo(pointer, params.missingProperty), detail: 'is required' };
    case 'enum':
      return { pointer, detail: `must be one of ${(error.schema as string[]).join(', ')}, not ${kindOf(error.data)}` };
    case 'type':
      return { pointer, detail: `must be ${[error.schema].flat().join(' or ')}, not ${kindOf(error.data)}` };
    case 'maximum':
    case 'maxItems':
    case 'maxLength':
      return { pointer, detail: `${error.message}, which is its limit` };
    default:
      return { pointer, detail: error.message ?? 'is not valid' };
  }
}

/**
 * Makes a function that checks a value against a schema, fills in its defaults in place, and returns it typed.
 * `root` is the value's pointer within the request.
 */
export function checker<Checked>(schema: object): (value: unknown, root?: string) => Checked {
  let validate: ValidateFunction | undefined;
  return (value, root = '') => {
    validate ??= ajv.compile(schema);
    if (validate(value)) return value as Checked;
    // A misspelt key explains the missing one, so it comes first.
    const all = validate.errors ?? [];
    const isUnknown = (error: ErrorObject): boolean => error.keyword === 'additionalProperties';
    const errors = [...all.filter(isUnknown), ...all.filter((error) => !isUnknown(error))].slice(0, MOST_ERRORS);
    validate.errors = null;
    throw invalidFields(errors.map((error) => describe(error, root)));
  };
}

/** The schema with some keys left for the caller to check. */
export function except(schema: { properties: object }, ...keys: string[]): object {
  return { ...schema, properties: { ...schema.properties, ...Object.fromEntries(keys.map((key) => [key, {}])) } };
}
