import type { JsonObject } from '../json.js';

/** What a track says of being real. `fault` names what had to be ignored. */
export interface ExistenceWord {
  tentative?: boolean;
  existence?: number;
  fault?: string;
}

/** pandas writes a missing value as null, and MATLAB as []. */
const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);

/** Undefined for a track that says nothing. */
export function readExistence({ tentative, IsConfirmed, existence }: JsonObject): ExistenceWord | undefined {
  if (tentative === undefined && IsConfirmed === undefined && existence === undefined) return undefined;
  const word: ExistenceWord = {};
  const [name, flag] = isGiven(tentative) ? ['tentative', tentative] : ['IsConfirmed', IsConfirmed];
  if (typeof flag === 'boolean' || flag === 0 || flag === 1) word.tentative = Boolean(flag) === (name === 'tentative');
  else if (isGiven(flag)) word.fault = `Its ${name} is neither true nor false, and is ignored.`;
  if (typeof existence === 'number' && existence >= 0 && existence <= 1) word.existence = existence;
  else if (isGiven(existence)) word.fault = 'Its existence is not a probability from 0 to 1, and is ignored.';
  return word;
}
