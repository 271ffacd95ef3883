import type { Mission } from '../../model/mission.js';

/** Work of up to this many microseconds is light, and stays on the main thread. */
export const LIGHT_WORK = 5000;

/** Microseconds for each, as measured on a slow core. */
const COST = { byte: 0.02, track: 3, sampledPair: 3, expandedPair: 0.3, trackLook: 1, cellLook: 0.1 };

/**
 * Roughly the most microseconds that a message can take: parsing its bytes, ranking `tracks` for every asset, and
 * weighing every track and search cell for every sensor, on each of `ticks`.
 */
export function estimateWork(mission: Mission, bytes: number, tracks: number, ticks = 1): number {
  const pair = mission.threat.moments === 'auto' ? COST.sampledPair : COST.expandedPair;
  const ranking = tracks * (COST.track + mission.assets.length * pair);
  const look = tracks * COST.trackLook + (mission.search?.cells ?? 0) * COST.cellLook;
  return bytes * COST.byte + ranking + ticks * mission.sensors.length * look;
}
