import { goalOf } from '../goals.js';
import { isAwaited, lossCost, stakeOf } from '../situation.js';
import { RETRY } from '../tuning.js';
import type { Claim } from './claim.js';
import { errorWorth } from './error.js';
import { slipWorth } from './slip.js';

/**
 * A track that has stopped answering will be lost unless a look finds it. Retries tend to fail for a common cause, so
 * each recent failure makes the next less promising, the more so for a track that has often been missed. That
 * keeps any number of dead tracks from taking the beam.
 */
export const retry: Claim = {
  name: 'retry',
  ask(situation) {
    const { mission, tracks, radar, beam } = situation;
    const { missing } = beam.coverage;
    const rows: number[] = [];
    for (let row = 0; row < tracks.count; row++) if (missing[row]) rows.push(row);
    if (rows.length === 0) return undefined;
    const failures = Math.max(beam.failedRetries - RETRY.free, 0);
    const errorSaved = errorWorth(situation);
    const bid = (row: number): number => {
      if (!missing[row] || goalOf(mission, tracks, row) !== undefined || isAwaited(situation, row)) return 0;
      const promise = Math.exp(-failures * Math.min(tracks.evidence[row].misses / RETRY.misses, 1) ** 2);
      const overdue = ((tracks.waited[row] + radar.tickSeconds) / RETRY.seconds) ** 2;
      const saved = errorSaved(row) + slipWorth(situation, row) + overdue * lossCost(situation, row);
      return stakeOf(situation, row) * promise * saved;
    };
    return { bid, rows };
  },
};
