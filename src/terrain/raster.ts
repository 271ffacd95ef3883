import type { LatLon } from '../model/mission.js';

/** A file as it was given. */
export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** What GDAL cannot put in a file, it writes beside it, under the file's name with these endings. */
export const SIDECARS = { notes: '.aux.xml', mask: '.msk' };

export interface ElevationFile extends NamedBytes {
  notes?: Uint8Array;
  hasMaskFile?: boolean;
}

/** Columns from `left` and rows from `top`, up to but not including `right` and `bottom`. */
export type Window = [left: number, top: number, right: number, bottom: number];

/** One image of heights. A whole column and row are the middle of a pixel. */
export interface Raster {
  name: string;
  /** Why it may not be of heights at all. */
  doubt?: string;
  width: number;
  height: number;
  pixelOf: (place: LatLon) => number[];
  placeOf: (column: number, row: number) => LatLon;
  /** Metres above sea level, row by row, with NaN for a void. */
  read: (window: Window) => Promise<Float32Array>;
}

/** The same longitude, in the turn that is nearest to another. */
export const longitudeNear = (lon: number, near: number): number => lon - 360 * Math.round((lon - near) / 360);

export function isInside({ width, height }: Raster, column: number, row: number): boolean {
  return column >= -0.5 && column <= width - 0.5 && row >= -0.5 && row <= height - 0.5;
}
