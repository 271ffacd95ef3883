import type { Mission } from '../model/mission.js';
import type { KnownTracks } from './forecast.js';

/*
 * A wait counts by the odds that a look would end it, so a track that the looks have shown to be hidden or false may
 * wait long. Odds are at most 1, and NaN for a track that is not to be chosen.
 */

type Odds = (row: number) => number;

/** The row whose wait, so counted, is longest, if that is `over` so many seconds. */
export function longestWait({ count, waited }: KnownTracks, oddsOf: Odds, over: number): number | undefined {
  let longest: number | undefined;
  for (let row = 0, most = over; row < count; row++) {
    const wait = waited[row] > most ? waited[row] * oddsOf(row) : NaN;
    if (wait > most) [longest, most] = [row, wait];
  }
  return longest;
}

/** The row, if any, that has waited for over so many `ticks`, and so many `rounds` of the tracks that answer. */
export function starvedRow(
  { dwell, radar }: Mission,
  tracks: KnownTracks,
  { ticks, rounds }: Record<'ticks' | 'rounds', number>,
  oddsOf: Odds,
  answers: (row: number) => boolean,
): number | undefined {
  const row = longestWait(tracks, oddsOf, ticks * radar.tickSeconds);
  if (row === undefined) return undefined;
  const answering = tracks.ids.filter((_, one) => answers(one)).length;
  return tracks.waited[row] * oddsOf(row) > rounds * answering * dwell.minTicks * radar.tickSeconds ? row : undefined;
}
