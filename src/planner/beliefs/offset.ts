import { normalBetween } from '../../math/normal.js';
import { OFFSET } from '../tuning.js';

// A target's azimuth about its track's, in cells: half a σ wide out to 3 σ, then a tail of cells half a beam wide.

const CORE = 6;
const SIDE = CORE + OFFSET.tail.length;
export const CELLS = 2 * SIDE;

/** The chance of each cell before any miss. */
export const PRIOR_CELLS = Array.from({ length: CELLS }, (_, cell) => {
  const step = cell < SIDE ? SIDE - 1 - cell : cell - SIDE;
  if (step >= CORE) return (OFFSET.stray * OFFSET.tail[step - CORE]) / 2;
  return ((1 - OFFSET.stray) * normalBetween(0, 1, step / 2, (step + 1) / 2)) / normalBetween(0, 1, -3, 3);
});

/** The offset at which a cell begins, for a track whose azimuth σ is `sigma`, under a beam of half-width `half`. */
export function cellEdge(cell: number, sigma: number, half: number): number {
  const steps = Math.abs(cell - SIDE);
  const size = (Math.min(steps, CORE) * sigma) / 2 + Math.max(steps - CORE, 0) * Math.max(sigma, half);
  return cell < SIDE ? -size : size;
}

/** The part of a cell that a beam takes in, if its middle is `offset` from the track's azimuth. */
export function cellInBeam(cell: number, offset: number, sigma: number, half: number): number {
  // A look with no beam may follow one with a beam, as when the mission is replaced.
  if (half === Infinity) return 1;
  const from = cellEdge(cell, sigma, half);
  const to = cellEdge(cell + 1, sigma, half);
  if (from >= offset - half && to <= offset + half) return 1;
  return Math.max(Math.min(to, offset + half) - Math.max(from, offset - half), 0) / (to - from || 1);
}
