import type { Random } from '../../math/random.js';
import { bearingAhead, turnTo } from '../orders.js';
import type { Radar } from '../radar.js';
import type { Track } from '../tracker.js';
import { IDLE, inView, type Steering } from './steering.js';

/** Picks one of the tracks in view, given the last one picked. */
type Pick = (tracks: Track[], last: Track | undefined) => Track;

/** Each track in the order of starting. The first is `phase` of the way round, so that radars keep apart. */
export function inTurn(phase: number): Pick {
  return (tracks, last) => {
    const order = [...tracks].sort((a, b) => a.serial - b.serial);
    if (!last) return order[Math.floor(phase * order.length)];
    return order.find(({ serial }) => serial > last.serial) ?? order[0];
  };
}

export function atRandom(random: Random): Pick {
  return (tracks) => tracks[random.integer(0, tracks.length - 1)];
}

/** Slews to one track after another, and stays on each for `dwellTicks`. */
export function takingTurns(radar: Radar, pick: Pick, dwellTicks: number, skipBlind: boolean): Steering {
  let current: Track | undefined;
  let dwelt = 0;
  return (tracks) => {
    const seen = inView(radar, tracks, skipBlind);
    if (seen.length === 0) return IDLE;
    if (!current || dwelt >= dwellTicks || !seen.includes(current)) {
      current = pick(seen, current);
      dwelt = 0;
    }
    const order = turnTo(radar, current, bearingAhead(radar, current));
    if (order.purpose === 'track') dwelt++;
    return order;
  };
}
