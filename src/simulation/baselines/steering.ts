import { bearingAhead, type Order } from '../orders.js';
import { turn, type Radar } from '../radar.js';
import type { Track } from '../tracker.js';

/** Steers one radar through the coming tick. It knows the published tracks, and nothing of the truth. */
export type Steering = (tracks: Track[], tick: number) => Order;

export const IDLE: Order = { purpose: 'idle', bearingDeg: null, targets: [] };

/** A look at a track, `asideDeg` off its estimate, or a slew towards that while the drive cannot get there. */
export function lookAt(radar: Radar, track: Track, asideDeg = 0): Order {
  const bearingDeg = radar.towards(bearingAhead(radar, track) + asideDeg);
  const stillTurning = Math.abs(turn(radar.bearingDeg, bearingDeg)) > radar.reachDeg - 1e-9;
  return stillTurning
    ? { purpose: 'slew', bearingDeg, targets: [] }
    : { purpose: 'track', bearingDeg, targets: [track.id] };
}

/** The tracks worth pointing at: those in the radar's coverage and, if asked, out of its blind zone. */
export function inView(radar: Radar, tracks: Track[], skipBlind: boolean): Track[] {
  return tracks.filter(({ estimate }) => radar.covers(estimate) && !(skipBlind && radar.isBlindTo(estimate)));
}
