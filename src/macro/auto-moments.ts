import { normalPoints } from '../math/normal-points.js';
import { COVARIANCE } from '../model/track.js';
import { sampledMoments } from './sampled-moments.js';
import { taylorMoments } from './taylor-moments.js';
import { ASSET_SIZE, MIN_DISTANCE, type Moments, type ThreatField } from './threat.js';

/** Up to this roughness the second-order expansion is as good as sampling. */
const SMOOTH = 0.2;

/** Rougher tracks get more points: 2^bits of them up to each roughness. */
const RULES = [
  { roughness: 0.6, bits: 6 },
  { roughness: 1.2, bits: 7 },
  { roughness: 2.4, bits: 8 },
  { roughness: Infinity, bits: 9 },
];
const pointSets: Float64Array[] = [];

/**
 * How far Γ is from quadratic across the track's errors: an upper estimate, over the assets, of the variance of the
 * logarithm of an asset's term. Position errors count against ρ and velocity errors against `speedScale`.
 */
function roughness(field: ThreatField, track: Float64Array, at: number): number {
  const { assets, speedScale, speedCap } = field;
  const P = at + COVARIANCE;
  let nearest2 = Infinity;
  for (let a = 0; a < assets.length; a += ASSET_SIZE) {
    const dx = assets[a] - track[at];
    const dy = assets[a + 1] - track[at + 2];
    nearest2 = Math.min(nearest2, dx * dx + dy * dy + assets[a + 2]);
  }
  const speed2 = track[at + 1] * track[at + 1] + track[at + 3] * track[at + 3];
  const bearingVariance = (track[P] + track[P + 7]) / Math.max(nearest2, MIN_DISTANCE * MIN_DISTANCE);
  const closingVariance = track[P + 4] + track[P + 9] + speed2 * bearingVariance;
  const estimate = 4 * bearingVariance + closingVariance / (speedScale * speedScale);
  // An expansion cannot see the corner at the speed cap.
  const nearCap = Math.sqrt(speed2) + 3 * Math.sqrt(closingVariance) > speedCap;
  return nearCap ? Math.max(estimate, 2 * SMOOTH) : estimate;
}

/** Threat moments by the cheapest rule that is accurate for this track. Deterministic, and the mean is positive. */
export function autoMoments(field: ThreatField, track: Float64Array, at: number, out: Moments): void {
  const rough = roughness(field, track, at);
  if (rough <= SMOOTH) {
    taylorMoments(field, track, at, 2, out);
    return;
  }
  let rule = 0;
  while (rough > RULES[rule].roughness) rule++;
  sampledMoments(field, track, at, (pointSets[rule] ??= normalPoints(RULES[rule].bits)), out);
}
