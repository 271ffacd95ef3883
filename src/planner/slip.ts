import type { TrackScheduling } from '../model/mission.js';
import { TURNS } from './tuning.js';

// A filter's white noise hides a turn, which holds one acceleration a, and so goes ½ a t² from the prediction.

const speedOf = (data: Float64Array, at: number): number => Math.sqrt(data[at + 1] ** 2 + data[at + 3] ** 2);

/** The a to allow for, in the track at `data[at]`. A fast target pulls more than a slow one. */
export function turnAcceleration(data: Float64Array, at: number, own: TrackScheduling | undefined): number {
  const speed = speedOf(data, at);
  if (own?.accelerationSigma === undefined) return TURNS.rate * speed;
  return Math.min(TURNS.sigmas * own.accelerationSigma, TURNS.hardestRate * speed);
}

/**
 * The chance that a turn has taken a target over `half` from its track's azimuth, whose σ is `azimuthSigma`, `seconds` after
 * its last detection. It has if it began early enough.
 */
export function slipChance(azimuthSigma: number, half: number, range: number, a: number, seconds: number): number {
  const room = Math.max(half - azimuthSigma, 0) * range;
  if (half >= Math.PI / 2 || a * seconds * seconds <= 2 * room) return 0;
  return -Math.expm1((Math.sqrt((2 * room) / a) - seconds) / TURNS.calmSeconds);
}

/** In m² s, like a look's worth. `beamWidth` is in metres, at the target's range. */
export function slipCost(beamWidth: number, data: Float64Array, at: number): number {
  return TURNS.lostSeconds * Math.max(beamWidth, TURNS.lostSeconds * speedOf(data, at)) ** 2;
}
