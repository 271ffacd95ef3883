import { linearSumAssignment } from 'linear-sum-assignment';

/**
 * The square of the GOSPA distance (p = 2, α = 2) between true and estimated [x, vx, y, vy], by position: the least,
 * over pairings, of the pairs' squared distances plus cutoff² / 2 for each target or track left over.
 */
export function gospaSquared(targets: Float64Array[], tracks: Float64Array[], cutoff: number): number {
  const [few, many] = targets.length < tracks.length ? [targets, tracks] : [tracks, targets];
  const leftOver = ((many.length - few.length) * cutoff ** 2) / 2;
  if (few.length === 0) return leftOver;
  // A pair further apart than the cutoff costs the same as its two halves left over.
  const costs = many.map((a) => few.map((b) => Math.min((a[0] - b[0]) ** 2 + (a[2] - b[2]) ** 2, cutoff ** 2)));
  return leftOver + linearSumAssignment(costs, { maximaze: false }).gain;
}
