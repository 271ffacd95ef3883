import { goalOf } from '../goals.js';
import { isAwaited, lossCost, stakeOf } from '../situation.js';
import { NEGLECT } from '../tuning.js';
import type { Claim } from './claim.js';

/** With no beam to take it in beside another, a track of little threat would be lost behind one that takes every look. */
export const neglect: Claim = {
  name: 'neglect',
  ask(situation) {
    const { mission, tracks, radar, beam } = situation;
    if (radar.beamWidthDeg !== undefined) return undefined;
    const ticks = Math.max(NEGLECT.ticks, NEGLECT.rounds * tracks.count * mission.dwell.minTicks);
    const isNeglected = (row: number): boolean =>
      tracks.waited[row] > ticks * radar.tickSeconds &&
      !beam.coverage.missing[row] &&
      goalOf(mission, tracks, row) === undefined &&
      !isAwaited(situation, row);
    const rows = [...tracks.ids.keys()].filter(isNeglected);
    return rows.length > 0 ? { rows, bid: (row) => stakeOf(situation, row) * lossCost(situation, row) } : undefined;
  },
};
