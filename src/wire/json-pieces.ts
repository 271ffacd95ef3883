import { isList, isObject } from './json.js';

export const ITEMS_PER_PIECE = 1000;

/** A list that writes itself, a run of items at a time. */
interface InRuns {
  runTexts(): Iterable<string>;
}

/** The items of a list as JSON, a run at a time and without brackets. */
export function* runTexts(list: unknown[]): Generator<string, void> {
  for (let at = 0; at < list.length; at += ITEMS_PER_PIECE)
    yield JSON.stringify(list.slice(at, at + ITEMS_PER_PIECE)).slice(1, -1);
}

/** JSON.stringify in pieces, so that a long list is never one long step or one long string. */
export function* jsonPieces(value: unknown): Generator<string, void> {
  let separator = '';
  if (isList(value)) {
    yield '[';
    for (const run of 'runTexts' in value ? (value as InRuns).runTexts() : runTexts(value)) {
      yield separator + run;
      separator = ',';
    }
    yield ']';
  } else if (isObject(value) && Object.values(value).some((item) => typeof item === 'object')) {
    yield '{';
    for (const [key, item] of Object.entries(value)) {
      if (item === undefined) continue;
      yield `${separator}${JSON.stringify(key)}:`;
      yield* jsonPieces(item);
      separator = ',';
    }
    yield '}';
  } else yield JSON.stringify(value);
}
