import type { WatchedSensor } from '../../wire/schemas/watch.js';
import { counted } from '../format.js';

export type WatchedArray = NonNullable<WatchedSensor['array']>;

export const inMilliseconds = (seconds: number): string => `${Number((1000 * seconds).toPrecision(3))} ms`;

/** What an array is about to do. */
export function tickInWords({ looks, lookCount }: WatchedArray): string {
  const lengths = looks.map(({ seconds }) => seconds);
  const [shortest, longest] = [Math.min(...lengths), Math.max(...lengths)].map(inMilliseconds);
  return `Making ${counted(lookCount, 'look')} of ${shortest === longest ? '' : `${shortest} to `}${longest}`;
}
