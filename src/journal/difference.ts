import { isList, isObject } from '../wire/json.js';
import { pointerTo } from '../wire/problem.js';

/** Where two replies first part, and what each has there. */
export interface Difference {
  pointer: string;
  recorded: unknown;
  replayed: unknown;
}

function firstDifference(recorded: unknown, replayed: unknown, pointer: string): Difference | undefined {
  const areAlike = (isObject(recorded) && isObject(replayed)) || (isList(recorded) && isList(replayed));
  if (!areAlike) return recorded === replayed ? undefined : { pointer, recorded, replayed };
  const [was, is] = [recorded, replayed].map((value) => new Map<string, unknown>(Object.entries(value)));
  for (const key of new Set([...was.keys(), ...is.keys()])) {
    const found = firstDifference(was.get(key), is.get(key), pointerTo(pointer, key));
    if (found) return found;
  }
  return undefined;
}

/** Warnings about the service itself, which no manager gives. */
const OF_SERVICE: unknown[] = ['thread-shared'];

function asItsManagerGave(reply: unknown): unknown {
  if (!isObject(reply) || !isList(reply.warnings)) return reply;
  const warnings = reply.warnings.filter((warning) => !(isObject(warning) && OF_SERVICE.includes(warning.code)));
  return { ...reply, warnings: warnings.length > 0 ? warnings : undefined };
}

/** Numbers must be the same to the last digit. The order of keys is no difference. */
export function differenceOf(recorded: unknown, reply: object): Difference | undefined {
  const text = JSON.stringify(reply);
  if (text === JSON.stringify(recorded)) return undefined;
  return firstDifference(asItsManagerGave(recorded), JSON.parse(text), '');
}
