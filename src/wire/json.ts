import { encodingOf } from './encoding.js';
import { describeFault } from './json-fault.js';
import { LIMITS } from './limits.js';
import { messageOf, Problem } from './problem.js';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isList(value: unknown): value is unknown[] {
  return Array.isArray(value);
}

/** MATLAB's `jsonencode` writes a list of one as the bare element. */
export function asList<Item>(value: Item | Item[]): Item[] {
  return Array.isArray(value) ? value : [value];
}

/** How many tracks a message has, before it is checked. */
export function tracksIn(message: unknown): number {
  return isObject(message) && message.tracks ? asList(message.tracks).length : 0;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Text from UTF-8 or UTF-16, without its byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  try {
    // JSON starts with an ASCII character, so two bytes tell.
    const encoding = encodingOf(bytes.subarray(0, 2));
    return (encoding ? new TextDecoder(encoding, { fatal: true }) : utf8).decode(bytes);
  } catch {
    throw new Problem('invalid-json', 'The text is neither valid UTF-8 nor valid UTF-16. Save it as UTF-8.');
  }
}

const hasNonFinite = (text: string): boolean => text.includes('NaN') || text.includes('Infinity');

/** Rewrites Python's bare NaN and Infinity, outside strings, as numbers. */
function replaceNonFinite(text: string, numberFor: (word: string) => string): string {
  if (!hasNonFinite(text)) return text;
  let inString = false;
  return text.replace(/\\.|"|\bNaN\b|\bInfinity\b/g, (token) => {
    if (token === '"') inString = !inString;
    return inString || token === '"' || token[0] === '\\' ? token : numberFor(token);
  });
}

/** JSON.parse, but it also takes Python's NaN and Infinity, as a number too large to be finite. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!hasNonFinite(text)) throw error;
    return JSON.parse(replaceNonFinite(text, () => '1e999'));
  }
}

/** Comes before parsing, since a body of nothing but opening brackets would take the parser gigabytes. */
function checkNesting(text: string): void {
  const marks = /["\\[\]{}]/g;
  let depth = 0;
  let inString = false;
  while (marks.test(text)) {
    const mark = text[marks.lastIndex - 1];
    if (mark === '"') inString = !inString;
    else if (mark === '\\') marks.lastIndex++;
    else if (!inString) depth += mark === '[' || mark === '{' ? 1 : -1;
    if (depth > LIMITS.nesting) {
      throw new Problem('limit-exceeded', `The limit on nesting is ${LIMITS.nesting} levels, and this is deeper.`);
    }
  }
}

/** Whether the text has too few opening brackets to pass that limit, as a tick of a few tracks has. */
function isShallow(text: string): boolean {
  let left: number = LIMITS.nesting;
  for (const bracket of '[{') for (let at = -1; left >= 0 && (at = text.indexOf(bracket, at + 1)) >= 0;) left--;
  return left >= 0;
}

export function parseJson(text: string): unknown {
  if (!isShallow(text)) checkNesting(text);
  try {
    return parseLeniently(text);
  } catch (error) {
    if (!text.trim()) throw new Problem('invalid-json', 'Not valid JSON: there is no text.');
    // Numbers of the same length leave every column where it was.
    const fault = describeFault(replaceNonFinite(text, (word) => '1'.repeat(word.length)));
    throw new Problem('invalid-json', fault ? `Not valid JSON ${fault}.` : `Not valid JSON: ${messageOf(error)}.`);
  }
}

/** The one way bytes become a value, for bodies, frames and files alike. */
export function readJson(bytes: Uint8Array): unknown {
  return parseJson(decodeText(bytes));
}
