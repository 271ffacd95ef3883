import { isList, isObject, type JsonObject } from '../../wire/json.js';
import { MissionSchema, PLATFORMS, SensorSchema } from '../../wire/schemas/mission.js';

/** The part of a JSON Schema that the form needs. */
export interface Schema {
  type?: string | string[];
  description?: string;
  default?: unknown;
  enum?: string[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
  items?: Schema;
  properties?: Record<string, Schema>;
}

export const PLATFORM_SCHEMAS = PLATFORMS as Record<string, Schema>;

export type Path = (string | number)[];

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as JsonObject | undefined)?.[key], root);
}

/** A copy with one value replaced. Undefined removes it, and with it any object that is left empty. */
export function withValue(root: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  const child = withValue(valueAt(root, [key]), rest, value);
  if (Array.isArray(root)) return root.with(key as number, child ?? {}) as unknown[];
  const entries = Object.entries({ ...(root as JsonObject), [key]: child }).filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export function listAt(root: unknown, path: Path): unknown[] {
  const value = valueAt(root, path);
  return isList(value) ? value : [];
}

/** The schema of a setting. A number in the path stands for an item of a list. */
export function schemaAt(path: Path): Schema {
  // A sensor's platform has the keys of every kind of path.
  const root = (path[0] === 'platform' ? SensorSchema : MissionSchema) as Schema;
  return path.reduce((schema, key) => (typeof key === 'number' ? schema.items : schema.properties?.[key]) ?? {}, root);
}

/** A draft as the service takes it. Only that of a new mission has an id in it. */
export function configOf(draft: unknown): unknown {
  return withValue(draft, ['id'], undefined) ?? {};
}

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function toText(value: unknown): string {
  if (isList(value)) return value.some(isList) ? value.map(toText).join('; ') : value.join(', ');
  if (isObject(value)) return `lat ${String(value.lat)}, lon ${String(value.lon)}`;
  return value === undefined ? '' : `${value as string}`;
}

function numberOrText(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text.trim();
}

/** What the user typed, as the schema's type. What will not convert goes as text, for the service to name the fault. */
export function fromText(text: string, schema: Schema): unknown {
  const types = [schema.type].flat();
  if (text.trim() === '') return undefined;
  if (types.includes('string')) return text;
  if (types.includes('boolean')) return text === 'true';
  if (schema.items?.type === 'array')
    return text.split(';').flatMap((row) => (row.trim() ? [fromText(row, schema.items!)] : []));
  return types.includes('array') ? text.split(',').map(numberOrText) : numberOrText(text);
}
