import { isList } from '../json.js';

/** No detection is weaker or stronger. A value past these is probably a plain ratio. */
const DECIBELS = { least: -30, most: 150 };

export const SNR_UNUSABLE = `Its snrDb is not a number of decibels from ${DECIBELS.least} to ${DECIBELS.most}, and is ignored. Its size is learnt from hits and misses instead.`;

/** Undefined if a track gives none, and NaN if it is unusable. pandas writes a missing value as null, and MATLAB as []. */
export function readSnr(value: unknown): number | undefined {
  if (value === undefined || value === null || (isList(value) && value.length === 0)) return undefined;
  return typeof value === 'number' && value >= DECIBELS.least && value <= DECIBELS.most ? value : NaN;
}
