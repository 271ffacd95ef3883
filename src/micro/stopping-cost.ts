import { copy, logDet, SYM4_SIZE } from '../math/sym4.js';
import { Look } from '../model/measurement.js';
import type { DwellModel, DwellSettings } from '../model/mission.js';
import { motionOver, predictCovariance, type Motion } from '../model/motion.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import type { Dwell } from './dwell.js';

const next = new Float64Array(SYM4_SIZE);
const look = new Look();

/** Folds one more of the others into F. A mean is summed here and divided by the caller. */
function fold(aggregate: DwellSettings['aggregate'], sofar: number, value: number): number {
  if (aggregate === 'mean') return sofar + value;
  return aggregate === 'max' ? Math.max(sofar, value) : Math.min(sofar, value);
}

/**
 * The stopping cost C = −I_lead + F(Iₗ of the others), with Iₗ = αₗ ln|P̄ₗ| − βₗ ln|Pₗ| (4.29), and how far one more
 * tick is expected to lower it. `assess` fills the public fields.
 */
export class StoppingCost {
  cost = NaN;
  /** β_lead ln|P_lead|, the part of the cost that the lead's hits and misses decide. */
  leadTerm = NaN;
  /** g₁ = β_lead (ln|P| − E ln|P⁺|), g₂ = α_lead (ln|L(P̄)| − ln|P̄|), g₃ = F(Iₗ now) − F(E Iₗ next tick). */
  readonly gains = new Float64Array(3);
  private readonly motion: Motion;

  constructor(private readonly model: DwellModel) {
    this.motion = motionOver(model);
  }

  assess(dwell: Dwell): void {
    const { alpha, beta, aggregate } = this.model.dwell;
    const start = aggregate === 'mean' ? 0 : aggregate === 'max' ? -Infinity : Infinity;
    let othersNow = start;
    let othersNext = start;

    for (let row = 0; row < dwell.count; row++) {
      const isLead = row === dwell.lead;
      const a = isLead ? alpha.lead : alpha.others;
      const b = isLead ? beta.lead : beta.others;
      const posteriorNow = b * logDet(dwell.data, row * TRACK_SIZE + COVARIANCE);
      const posteriorNext = b * this.expectedLogDet(dwell, row);
      let priorNow = 0;
      let priorNext = 0;
      if (a !== 0) {
        priorNow = a * logDet(dwell.priors, row * SYM4_SIZE);
        priorNext = a * this.predictedLogDet(dwell.priors, row * SYM4_SIZE);
      }

      if (isLead) {
        this.leadTerm = posteriorNow;
        this.cost = posteriorNow - priorNow;
        this.gains[0] = posteriorNow - posteriorNext;
        this.gains[1] = priorNext - priorNow;
      } else {
        othersNow = fold(aggregate, othersNow, priorNow - posteriorNow);
        othersNext = fold(aggregate, othersNext, priorNext - posteriorNext);
      }
    }

    this.gains[2] = 0;
    if (dwell.count === 1) return;
    const divisor = aggregate === 'mean' ? dwell.count - 1 : 1;
    this.cost += othersNow / divisor;
    this.gains[2] = (othersNow - othersNext) / divisor;
  }

  /** ln|L(P)|. Leaves L(P) in `next`. */
  private predictedLogDet(P: Float64Array, at: number): number {
    copy(P, at, next, 0);
    predictCovariance(next, 0, this.motion);
    return logDet(next, 0);
  }

  /** E ln|P⁺| = pd ln|U(L(P))| + (1 − pd) ln|L(P)|, or ln|L(P)| for a target with no share. */
  private expectedLogDet(dwell: Dwell, row: number): number {
    const missed = this.predictedLogDet(dwell.data, row * TRACK_SIZE + COVARIANCE);
    if (dwell.shares[row] === 0) return missed;
    look.aim(dwell.data, row * TRACK_SIZE, dwell.platform, this.motion.seconds);
    look.setShare(this.model.radar, dwell.shares[row]);
    return missed - this.model.radar.detectionProbability * Math.log(look.update(next, 0));
  }
}
