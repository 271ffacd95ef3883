import type { Warning } from '../../model/track.js';
import { NOISE } from '../../planner/tuning.js';
import type { StrategyContext } from '../strategy.js';

/** What is learnt changes slowly, so it is held against the mission only this often. */
const EVERY_TICKS = 10;

/** Tells the client what its updates have shown of its targets and its tracker, where the mission says otherwise. */
export function warnOfMotion(
  { mission, tracks, intake }: StrategyContext,
  warnings: Warning[],
  bound = Infinity,
): void {
  if (intake.evidence.tick % EVERY_TICKS !== 0) return;
  const { noise, learning } = tracks;
  const [learnt, given] = [Math.sqrt(noise.variance(mission)), mission.targets.accelerationSigma];
  const { factor, samples } = NOISE.mismatch;
  if (noise.samples >= samples && (learnt > factor * Math.max(given, NOISE.leastSigma) || given > factor * learnt)) {
    const effect = learning ? 'The looks already go by that' : 'Only revisit learns it, and this strategy does not';
    const detail = `Errors grow as if targets.accelerationSigma were ${Number(learnt.toPrecision(2))}, not ${given}. ${effect}; set it in the mission.`;
    warnings.push({ code: 'motion-mismatch', detail });
  }
  const { seconds } = intake.timeouts.confirmed;
  if (seconds === undefined || (learning && bound < seconds / 2)) return;
  const effect = learning ? 'Looks now keep inside that time where they can' : 'Only revisit keeps inside that time';
  const detail = `The tracker drops tracks that have gone ${seconds.toFixed(1)} s unseen. ${effect}. Set maxRevisitSeconds to under half of it, to lose none first.`;
  warnings.push({ code: 'tracks-timing-out', detail });
}
