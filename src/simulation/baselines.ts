import type { Choice, Situation, Strategy, Verdict } from '../manager/strategy.js';
import type { Random } from '../math/random.js';
import type { Steps } from '../math/steps.js';

type Pick = (situation: Situation) => number;

/** A scheduler that knows nothing of threat or covariance, and always dwells equally long. */
class Blind implements Strategy {
  constructor(
    private readonly ticks: number,
    private readonly pick: Pick,
  ) {}

  // eslint-disable-next-line require-yield -- there is nothing long to pause in
  *choose(situation: Situation): Steps<Choice> {
    return { lead: this.pick(situation) };
  }

  judge({ dwellTicks }: Situation): Verdict {
    return { stop: dwellTicks >= this.ticks, score: dwellTicks, threshold: this.ticks };
  }
}

/** Each target in turn, for `ticks` ticks. A newcomer joins at the back. */
export function roundRobin(ticks: number): Strategy {
  return new Blind(ticks, ({ tracks }) => {
    let longest = 0;
    for (let row = 1; row < tracks.count; row++) if (tracks.waited[row] > tracks.waited[longest]) longest = row;
    return longest;
  });
}

export function randomOrder(random: Random): Strategy {
  return new Blind(1, ({ tracks }) => random.integer(0, tracks.count - 1));
}
