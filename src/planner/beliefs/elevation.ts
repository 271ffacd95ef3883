import { RADIANS } from '../../math/angles.js';
import type { RadarSettings } from '../../model/mission.js';
import { withinArc } from '../../model/sensor.js';
import { CELLS, cellInBeam, PRIOR_CELLS } from './offset.js';

/* Where in elevation a target is, about its track: the cells of offset.ts, stood on end. */

/** Where a pencil beam lay. `offset` is from the track's elevation, whose σ is `sigma`. */
export interface VerticalFootprint {
  offset: number;
  sigma: number;
  half: number;
  /** That the target was within the beam's height: by the track's Gaussian, and by the looks. */
  inBeam: number;
  likely: number;
}

export function halfHeight({ beamHeightDeg }: RadarSettings): number {
  return beamHeightDeg === undefined ? Infinity : (beamHeightDeg * RADIANS) / 2;
}

/** The chance that a target is within a beam's height. A track has `elevationCells` once a pencil beam has missed it. */
export function withinHeight(
  elevationCells: number[] | undefined,
  offset: number,
  sigma: number,
  half: number,
): number {
  if (!elevationCells) return withinArc(offset, sigma, half);
  let sum = 0;
  for (let cell = 0; cell < CELLS; cell++) sum += elevationCells[cell] * cellInBeam(cell, offset, sigma, half);
  return sum;
}

/** Bayes' rule, for a miss whose likelihood is a + b within the beam's height, and a above and below. */
export function elevationAfterMiss(
  before: number[] | undefined,
  vertical: VerticalFootprint,
  a: number,
  b: number,
): number[] {
  const { offset, sigma, half } = vertical;
  const elevationCells = (before ?? PRIOR_CELLS).map(
    (chance, cell) => chance * (a + b * cellInBeam(cell, offset, sigma, half)),
  );
  const total = elevationCells.reduce((sum, chance) => sum + chance, 0);
  return elevationCells.map((chance) => chance / total);
}

/** Keeps a part of what the misses showed. */
export function relaxElevation(elevationCells: number[], kept: number): void {
  for (let cell = 0; cell < CELLS; cell++)
    elevationCells[cell] = kept * elevationCells[cell] + (1 - kept) * PRIOR_CELLS[cell];
}
