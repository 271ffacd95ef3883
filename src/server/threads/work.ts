import { plannedPairs } from '../../manager/looks.js';
import type { Mission } from '../../model/mission.js';

/** Work of up to this many microseconds is light, and stays on the main thread. */
export const LIGHT_WORK = 5000;

/** Microseconds for each, as measured on a slow core. */
const COST = { byte: 0.02, track: 3, sampledPair: 3, expandedPair: 0.3, plannedPair: 1.5 };

/**
 * Roughly the most microseconds that a message can take: parsing its bytes, ranking `tracks` for every asset, and
 * planning every sensor's looks over the tracks, search cells and beam positions for `ticks`.
 */
export function estimateWork(mission: Mission, bytes: number, tracks: number, ticks = mission.steered ? 1 : 0): number {
  const pair = mission.threat.moments === 'auto' ? COST.sampledPair : COST.expandedPair;
  const ranking = tracks * (COST.track + mission.assets.length * pair);
  const planning = plannedPairs(mission, tracks, ticks) * COST.plannedPair;
  return bytes * COST.byte + ranking + planning;
}
