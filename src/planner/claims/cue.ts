import { isAwaited, lossCost, mayAnswer, stakeOf } from '../situation.js';
import type { Claim } from './claim.js';

/** A camera is about to show a track that is too vague for its picture, and would miss the target. */
export const cue: Claim = {
  name: 'cue',
  ask(situation) {
    const { cued, partIn } = situation;
    if (!cued?.size) return undefined;
    const helps = (row: number): boolean =>
      cued.has(row) && !isAwaited(situation, row) && mayAnswer(situation, row) && partIn(row) > 0;
    return { bid: (row) => (helps(row) ? stakeOf(situation, row) * lossCost(situation, row) : 0) };
  },
};
