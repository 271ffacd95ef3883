import { withinArc } from '../../model/sensor.js';
import { DETECTABILITY } from '../tuning.js';
import { relaxElevation } from './elevation.js';
import { CELLS, cellInBeam, PRIOR_CELLS } from './offset.js';

const { prior } = DETECTABILITY;
/** The part of all targets that are faint. */
const FAINT = prior.faint / (prior.clear + prior.faint);

/** What one sensor's looks have shown of one target, if that is real. */
export class Detectability {
  /** The chances of its states. That it is hidden for a while is what these two leave. */
  clear = prior.clear;
  faint = prior.faint;
  /** That it is hidden, and will be faint when it is back. */
  hiddenFaint = prior.hidden * FAINT;
  /** The moment for which those hold. */
  at = NaN;
  /** Since a beam's miss: how `clear`, and then `faint`, are spread over the cells of azimuth. */
  cells: number[] | undefined;
  /** Since a pencil beam's miss: the chance of each cell of elevation. */
  elevationCells: number[] | undefined;
  /** After the last look, and when that was: the chance that it is out of the blind zone. */
  moving = 1;
  movingAt = -Infinity;
  /** Looks with no detection since the last with one, and when the first was. Never having had one counts as 1. */
  misses = 1;
  missedFrom = NaN;
  /** The factor on the pd of a look straight at it: after its last miss, and after its last hit. */
  answerChance = 1;
  usualChance = 1;
  /** Whether any sensor has detected it since that miss. */
  isFound = true;

  constructor(now: number) {
    this.at = this.missedFrom = now;
  }
}

/** Where a beam lay. `offset` is from the track's azimuth, and `inBeam` is by that azimuth's Gaussian. */
export interface Footprint {
  offset: number;
  azimuthSigma: number;
  half: number;
  inBeam: number;
}

export const NO_BEAM: Footprint = { offset: 0, azimuthSigma: 0, half: Infinity, inBeam: 1 };

/** The likelihood of what a look brought is `base` + `slope` × the chance that it would detect the target. */
export interface Likelihood {
  base: number;
  slope: number;
}

/** The chance that the target is out of the blind zone, where its track's own numbers give `prior`. */
export function movingChance(belief: Detectability | undefined, prior: number): number {
  if (!belief || prior > DETECTABILITY.surelyMoving) return prior;
  return prior + (belief.moving - prior) * Math.exp((belief.movingAt - belief.at) / DETECTABILITY.blindSeconds);
}

/** The expected factor on the pd, if the beam takes the target in and it is out of the blind zone. */
export function meanDetectability({ clear, faint }: Pick<Detectability, 'clear' | 'faint'>): number {
  return clear + DETECTABILITY.faintFactor * faint;
}

/** The part of `meanDetectability` that lies in one cell. */
export function cellDetectability(cells: number[], cell: number): number {
  return cells[cell] + DETECTABILITY.faintFactor * cells[CELLS + cell];
}

/** Returns toward the prior: soon in whether it is hidden, and slowly in whether it is faint. */
export function relaxDetectability(belief: Detectability, now: number): void {
  const seconds = now - belief.at;
  if (seconds <= 0) return;
  const kept = Math.exp(-seconds / DETECTABILITY.seconds);
  const shown = belief.faint + belief.hiddenFaint;
  const small = shown + (FAINT - shown) * (DETECTABILITY.seconds / DETECTABILITY.faintSeconds);
  const faint = (1 - kept) * (1 - prior.hidden) * small;
  const clear = (1 - kept) * (1 - prior.hidden) - faint;
  belief.clear = kept * belief.clear + clear;
  belief.faint = kept * belief.faint + faint;
  belief.hiddenFaint = kept * belief.hiddenFaint + (1 - kept) * small * prior.hidden;
  belief.at = now;
  const { cells, elevationCells } = belief;
  if (elevationCells) relaxElevation(elevationCells, kept);
  for (let cell = 0; cells && cell < CELLS; cell++) {
    cells[cell] = kept * cells[cell] + clear * PRIOR_CELLS[cell];
    cells[CELLS + cell] = kept * cells[CELLS + cell] + faint * PRIOR_CELLS[cell];
  }
}

/** The part of `meanDetectability` that a beam takes in. */
export function detectabilityInBeam(belief: Detectability, { offset, azimuthSigma, half, inBeam }: Footprint): number {
  if (!belief.cells) return inBeam * meanDetectability(belief);
  let sum = 0;
  for (let cell = 0; cell < CELLS; cell++)
    sum += cellDetectability(belief.cells, cell) * cellInBeam(cell, offset, azimuthSigma, half);
  return sum;
}

/** `meanDetectability`, for a beam of this footprint's size that is pointed straight at the track. */
export function detectabilityAhead(belief: Detectability, { azimuthSigma, half }: Footprint): number {
  if (!belief.cells) return meanDetectability(belief);
  return detectabilityInBeam(belief, { offset: 0, azimuthSigma, half, inBeam: 1 }) / withinArc(0, azimuthSigma, half);
}

/** From now on, keeps where in azimuth the target may be. */
export function splitIntoCells(belief: Detectability): void {
  belief.cells ??= [belief.clear, belief.faint].flatMap((state) => PRIOR_CELLS.map((chance) => state * chance));
}

/** Bayes' rule. The likelihood's slope is for a clear target in the beam. */
export function updateDetectability(belief: Detectability, footprint: Footprint, { base, slope }: Likelihood): void {
  const { offset, azimuthSigma, half, inBeam } = footprint;
  const total = base + slope * detectabilityInBeam(belief, footprint);
  const { cells } = belief;
  belief.hiddenFaint *= base / total;
  if (!cells) {
    belief.clear *= (base + slope * inBeam) / total;
    belief.faint *= (base + slope * inBeam * DETECTABILITY.faintFactor) / total;
    return;
  }
  belief.clear = belief.faint = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    const lit = slope * cellInBeam(cell, offset, azimuthSigma, half);
    belief.clear += cells[cell] *= (base + lit) / total;
    belief.faint += cells[CELLS + cell] *= (base + lit * DETECTABILITY.faintFactor) / total;
  }
}
