import type { TangentPlane } from '../model/tangent-plane.js';
import type { Grid } from '../model/terrain.js';
import { GROUND } from '../wire/terrain.js';
import { isInside, type Raster, type Window } from './raster.js';

/** A grid that is being filled. A height is NaN until a raster gives it. */
export interface Draft extends Grid {
  heights: Float32Array;
  /** 1 where a raster lies, even if it has a void there. */
  covered: Uint8Array;
}

/** Points along a row are projected this many apart, and those between are interpolated. */
const STRIDE = 8;
/** More would take gigabytes of memory. */
const MOST_PIXELS = 200e6;
const COARSEN = 'gdal_translate -r average -outsize 25% 25% IN.tif OUT.tif';

/** The raster's column and row at each point of the grid. */
function pixelsOf(raster: Raster, { west, south, cellSize, columns, rows }: Grid, plane: TangentPlane): Float64Array[] {
  const [us, vs] = [new Float64Array(columns * rows), new Float64Array(columns * rows)];
  for (let row = 0; row < rows; row++) {
    const at = (column: number): number[] =>
      raster.pixelOf(plane.placeAt(west + column * cellSize, south + row * cellSize));
    for (let start = 0, from = at(0); start < columns; start += STRIDE) {
      const to = at(start + STRIDE);
      // A raster of the whole world has a seam.
      const isSmooth = Math.abs(to[0] - from[0]) < raster.width / 2;
      for (let column = start; column < Math.min(start + STRIDE, columns); column++) {
        const part = (column - start) / STRIDE;
        const [u, v] = isSmooth ? [from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])] : at(column);
        us[row * columns + column] = u;
        vs[row * columns + column] = v;
      }
      from = to;
    }
  }
  return [us, vs];
}

/** Bilinear, among those of the four pixels that are not void. */
function sample(pixels: Float32Array, [left, top, right, bottom]: Window, u: number, v: number): number {
  let [sum, weights] = [0, 0];
  for (let row = Math.max(Math.floor(v), top); row < Math.min(v + 1, bottom); row++) {
    for (let column = Math.max(Math.floor(u), left); column < Math.min(u + 1, right); column++) {
      const height = pixels[(row - top) * (right - left) + column - left];
      if (Number.isNaN(height)) continue;
      if (height > GROUND.highest) {
        throw new Error(
          `it has a height of ${Math.round(height)} m. Is that in feet, or a mark for no data that it does not declare?`,
        );
      }
      const weight = (1 - Math.abs(u - column)) * (1 - Math.abs(v - row));
      sum += weight * height;
      weights += weight;
    }
  }
  return sum / weights;
}

/** Gives the draft the heights that it lacks and the raster has. Returns whether there were any. */
export async function resample(raster: Raster, draft: Draft, plane: TangentPlane): Promise<boolean> {
  const { heights, covered } = draft;
  const [us, vs] = pixelsOf(raster, draft, plane);
  const isWanted = (k: number): boolean => Number.isNaN(heights[k]) && isInside(raster, us[k], vs[k]);
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (let k = 0; k < heights.length; k++) {
    if (!isWanted(k)) continue;
    left = Math.min(left, Math.max(Math.floor(us[k]), 0));
    top = Math.min(top, Math.max(Math.floor(vs[k]), 0));
    right = Math.max(right, Math.min(Math.floor(us[k]) + 2, raster.width));
    bottom = Math.max(bottom, Math.min(Math.floor(vs[k]) + 2, raster.height));
  }
  if (left === Infinity) return false;
  if ((right - left) * (bottom - top) > MOST_PIXELS) {
    throw new Error(`over ${MOST_PIXELS / 1e6} million of its pixels are in the mission. Coarsen it: ${COARSEN}`);
  }
  const window: Window = [left, top, right, bottom];
  const pixels = await raster.read(window);
  let gaveAny = false;
  for (let k = 0; k < heights.length; k++) {
    if (!isWanted(k)) continue;
    covered[k] = 1;
    heights[k] = sample(pixels, window, us[k], vs[k]);
    gaveAny ||= !Number.isNaN(heights[k]);
  }
  return gaveAny;
}
