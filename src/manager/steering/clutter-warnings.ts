import type { Warning } from '../../model/track.js';
import type { StrategyContext } from '../strategy.js';

/** Clutter builds up slowly, so it is sought only this often. */
const EVERY_TICKS = 40;

const MOST_PLACES = 3;

/** Names the places that keep making false tracks. */
export function warnOfClutter({ intake: { evidence } }: StrategyContext, warnings: Warning[]): void {
  const places = evidence.tick % EVERY_TICKS === 0 ? evidence.falseAlarms.clutter() : [];
  if (places.length === 0) return;
  const named = places.slice(0, MOST_PLACES).map(({ position, radius, falseTracks }) => {
    return `within ${Math.round(radius)} m of [${position.map(Math.round).join(', ')}] (${Math.round(falseTracks)} of late)`;
  });
  const more = places.length > MOST_PLACES ? `, and in ${places.length - MOST_PLACES} more places` : '';
  const detail = `False tracks keep beginning ${named.join(' and ')}${more}. New tracks there are taken to be less likely real. Look for clutter or interference.`;
  warnings.push({ code: 'clutter', detail });
}
