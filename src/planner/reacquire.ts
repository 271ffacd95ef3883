import { RADIANS } from '../math/angles.js';
import type { RadarSettings } from '../model/mission.js';
import type { Coverage } from './coverage.js';

/** In beams, a little under one so that the looks overlap. The estimate's own bearing has its turns too. */
const SIDESTEPS = [0.9, -0.9, 0, 1.8, -1.8, 0];

/** Misses before the first sidestep: fewer for a track that is looked at only when it is about to slip. */
const PROMPT_MISSES = 2;
const MISSES = 4;

/** With an azimuth σ under this part of the beam, only a manoeuvre can have taken the target out of it. */
const TIGHT = 0.1;

/** With less chance than this of being clear of the blind zone, that is the likelier cause of the misses. */
const CLEAR = 0.9;

/** The σ of a sidestep, as a part of the beam: it is a place to look, not an estimate. */
const PLACE = 0.05;

/**
 * A target that has slipped out of the beam is not found by looking at its estimate again. After some misses, this
 * moves the track's azimuth a beam to one side and then the other.
 */
export function sidestep(
  { beamWidthDeg = 360 }: RadarSettings,
  coverage: Coverage,
  row: number,
  misses: number,
  pending: number,
  prompt: boolean,
): void {
  const patience = prompt ? PROMPT_MISSES : MISSES;
  if (beamWidthDeg > 120 || misses < patience - 0.5 || coverage.clear[row] < CLEAR) return;
  const beamWidth = beamWidthDeg * RADIANS;
  const step = Math.round(misses + pending) - patience;
  const beams = coverage.spread[row] < TIGHT * beamWidth && step >= 2 ? 0 : SIDESTEPS[step % SIDESTEPS.length];
  if (beams === 0) return;
  coverage.azimuth[row] += beams * beamWidth;
  coverage.spread[row] = PLACE * beamWidth;
  coverage.sidestepped.add(row);
}
