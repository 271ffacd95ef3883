import type { Claim } from './claim.js';

/** A dwell lasts for `dwell.minTicks`, while its track is wanted and in reach. */
export const minTicks: Claim = {
  name: 'min-ticks',
  ask({ mission, tracks, beam: { dwell, coverage }, weights }) {
    const row = dwell.id === undefined || dwell.ticks >= mission.dwell.minTicks ? undefined : tracks.rowOf(dwell.id);
    return row !== undefined && weights[row] > 0 && coverage.chance[row] > 0 ? { holds: row } : undefined;
  },
};
