import { copy, growth, logDet, SYM4_SIZE } from '../math/sym4.js';
import { Look } from '../model/measurement.js';
import type { DwellModel, DwellSettings } from '../model/mission.js';
import { motionOver, predictCovariance, type Motion } from '../model/motion.js';
import { detectionAt } from '../model/sensor.js';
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
  /** σT, the spread that one tick adds to a velocity. */
  private readonly kick: number;

  constructor(private readonly model: DwellModel) {
    this.motion = motionOver(model);
    this.kick = Math.sqrt(this.motion.qVelocity);
  }

  assess(dwell: Dwell): void {
    this.weigh(dwell, true);
  }

  /** The gains alone, which is all a decision needs. Under a mean the ln|P| cancel, so they are left out. */
  gainsOf(dwell: Dwell): Float64Array {
    this.weigh(dwell, this.model.dwell.aggregate !== 'mean');
    this.cost = this.leadTerm = NaN;
    return this.gains;
  }

  private weigh(dwell: Dwell, withLogDets: boolean): void {
    const { alpha, beta, aggregate } = this.model.dwell;
    const start = aggregate === 'mean' ? 0 : aggregate === 'max' ? -Infinity : Infinity;
    let othersNow = start;
    let othersNext = start;

    for (let row = 0; row < dwell.count; row++) {
      const isLead = row === dwell.lead;
      const a = isLead ? alpha.lead : alpha.others;
      const b = isLead ? beta.lead : beta.others;
      const P = row * TRACK_SIZE + COVARIANCE;
      const posterior = withLogDets ? b * logDet(dwell.data, P) : 0;
      const prior = withLogDets && a !== 0 ? a * logDet(dwell.priors, row * SYM4_SIZE) : 0;
      const learnt = dwell.shares[row] === 0 ? 0 : this.expectedLearning(dwell, row);
      const posteriorFall = b * (learnt - this.logGrowth(dwell.data, P));
      const priorRise = a === 0 ? 0 : a * this.logGrowth(dwell.priors, row * SYM4_SIZE);

      if (isLead) {
        this.leadTerm = posterior;
        this.cost = posterior - prior;
        this.gains[0] = posteriorFall;
        this.gains[1] = priorRise;
      } else {
        othersNow = fold(aggregate, othersNow, prior - posterior);
        othersNext = fold(aggregate, othersNext, prior - posterior + priorRise + posteriorFall);
      }
    }

    this.gains[2] = 0;
    if (dwell.count === 1) return;
    const divisor = aggregate === 'mean' ? dwell.count - 1 : 1;
    this.cost += othersNow / divisor;
    this.gains[2] = (othersNow - othersNext) / divisor;
  }

  /** ln|L(P)| − ln|P|. |F| = 1, so |L(P)| = |P + F⁻¹QF⁻ᵀ|, and on each axis F⁻¹G = (−T²/2, T). */
  private logGrowth(P: Float64Array, at: number): number {
    return Math.log(growth(P, at, (-this.motion.seconds / 2) * this.kick, this.kick));
  }

  /** ln|L(P)| − E ln|P⁺| = pd (ln|L(P)| − ln|U(L(P))|), for a target with a share. */
  private expectedLearning(dwell: Dwell, row: number): number {
    copy(dwell.data, row * TRACK_SIZE + COVARIANCE, next, 0);
    predictCovariance(next, 0, this.motion);
    look.aim(dwell.data, row * TRACK_SIZE, dwell.platform, this.motion.seconds);
    look.setShare(this.model.radar, dwell.shares[row]);
    return detectionAt(this.model.radar, look.range) * Math.log(look.update(next, 0));
  }
}
