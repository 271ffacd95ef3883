import { meanHealth } from '../beliefs/health.js';
import { isSuspect } from '../beliefs/hit-rate.js';
import { goalOf } from '../goals.js';
import { lossCost, stakeOf } from '../situation.js';
import { HANDOVER } from '../tuning.js';
import type { Claim } from './claim.js';

/** A sensor that may be dead tries the tracks that it has missed least, which tells that from a blocked sector. */
export const trial: Claim = {
  name: 'trial',
  ask(situation) {
    const { mission, tracks, forecast, beam, index, partIn } = situation;
    const suspect = isSuspect(beam.hitRate);
    const isAiling = beam.hitRate.silence.logOdds > 0 && meanHealth(beam.health) < 2 * HANDOVER.pdFactor;
    if (!suspect && !isAiling) return undefined;
    // One that has handed its goals over would stand idle, and never be proved dead or alive.
    const isHandedOver = (row: number): boolean => goalOf(mission, tracks, row) !== undefined && partIn(row) === 0;
    const bid = (row: number): number => {
      // Neither a miss behind a hill nor a detection that may be another sensor's says anything of this one.
      if (beam.coverage.obstacles[row] || forecast.taken[row] || !(suspect || isHandedOver(row))) return 0;
      const misses = tracks.evidence[row].detectabilities[index]?.misses ?? 1;
      return (stakeOf(situation, row) * lossCost(situation, row)) / (1 + misses) ** 2;
    };
    return { bid };
  },
};
