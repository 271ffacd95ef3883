import { copy, SYM4_SIZE } from '../math/sym4.js';
import { Look } from '../model/measurement.js';
import type { DwellModel } from '../model/mission.js';
import { motionOver, predictCovariance, predictState, predictTrack, type Motion } from '../model/motion.js';
import { detectionAt } from '../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';

/** Everything a stopping decision depends on. */
export interface Dwell {
  readonly count: number;
  /** States and covariances P, `TRACK_SIZE` numbers a target. */
  data: Float64Array;
  /** P̄: each covariance as it would be had the dwell brought no measurement. */
  priors: Float64Array;
  /** ν: each target's share of a tick. */
  shares: Float64Array;
  lead: number;
  platform: Float64Array;
}

/** At the start of a dwell P̄ = P. */
export function resetPriors(dwell: Dwell): void {
  for (let row = 0; row < dwell.count; row++) {
    copy(dwell.data, row * TRACK_SIZE + COVARIANCE, dwell.priors, row * SYM4_SIZE);
  }
}

/** Predicts every target's state, P and, unless nothing will read it, P̄. */
export function coast(dwell: Dwell, motion: Motion, withPriors = true): void {
  for (let row = 0; row < dwell.count; row++) {
    predictTrack(dwell.data, row * TRACK_SIZE, motion);
    if (withPriors) predictCovariance(dwell.priors, row * SYM4_SIZE, motion);
  }
}

/** A dwell about to start on the target with the largest share. */
export function startDwell(data: Float64Array, shares: ArrayLike<number>, platform: Float64Array): Dwell {
  const dwell = {
    count: shares.length,
    data: data.slice(),
    priors: new Float64Array(shares.length * SYM4_SIZE),
    shares: Float64Array.from(shares),
    lead: 0,
    platform: platform.slice(),
  };
  dwell.lead = dwell.shares.indexOf(Math.max(...dwell.shares));
  resetPriors(dwell);
  return dwell;
}

export function cloneDwell(dwell: Dwell): Dwell {
  return { ...dwell, data: dwell.data.slice(), priors: dwell.priors.slice(), platform: dwell.platform.slice() };
}

/** Plays a dwell forward as the model expects a tracker to, covariances only. */
export class DwellDynamics {
  private readonly look = new Look();
  private readonly motion: Motion;

  constructor(private readonly model: DwellModel) {
    this.motion = motionOver(model);
  }

  /** One tick: everything moves by F, then each target with a share is updated if it is `detected`, given its pd. */
  tick(dwell: Dwell, detected: (pd: number) => boolean): void {
    coast(dwell, this.motion);
    predictState(dwell.platform, 0, this.motion.seconds);
    for (let row = 0; row < dwell.count; row++) {
      if (dwell.shares[row] === 0) continue;
      this.look.aim(dwell.data, row * TRACK_SIZE, dwell.platform, 0);
      if (!detected(detectionAt(this.model.radar, this.look.range))) continue;
      this.look.setShare(this.model.radar, dwell.shares[row]);
      this.look.update(dwell.data, row * TRACK_SIZE + COVARIANCE);
    }
  }
}
