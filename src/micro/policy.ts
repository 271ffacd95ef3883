import type { DwellModel, FamilyName } from '../model/mission.js';
import type { Dwell } from './dwell.js';
import { score, stops, type PolicyFamily } from './family.js';
import { gain } from './gain.js';
import { quadratic } from './quadratic.js';

export const FAMILIES: Record<FamilyName, PolicyFamily> = { gain, quadratic };

/** The one-step look-ahead rule, which needs no training. */
const ONE_STEP = [1, 1, 1];

/** A stopping rule for each segment of the platform's path. */
export class Policy {
  readonly threshold: number;
  readonly readsPriors: boolean;
  readonly status: 'trained' | 'provisional';
  private readonly family: PolicyFamily;
  private readonly weights: Float64Array[];
  private readonly features: (dwell: Dwell) => Float64Array;

  /** Without a bank, the provisional policy: `gain` with θ = (1, 1, 1) on every segment. */
  constructor(
    model: DwellModel,
    readonly bank?: { family: FamilyName; segments: { parameters: number[] }[] },
  ) {
    this.status = bank ? 'trained' : 'provisional';
    this.family = FAMILIES[bank?.family ?? 'gain'];
    this.weights = (bank?.segments ?? [{ parameters: ONE_STEP }]).map(({ parameters }) =>
      this.family.weights(parameters),
    );
    this.threshold = this.family.threshold(model);
    this.readsPriors = this.family.readsPriors(model);
    this.features = this.family.features(model);
  }

  score(dwell: Dwell, segment: number): number {
    return score(this.weights[this.weights.length === 1 ? 0 : segment], this.features(dwell), 0);
  }

  stops(value: number): boolean {
    return stops(this.family, value, this.threshold);
  }
}
