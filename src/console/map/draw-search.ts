import type { CoarseGrid } from '../../wire/schemas/watch.js';
import type { Theme } from '../theme.js';
import { toScreen, type View } from './camera.js';
import { polyline, type Pen } from './shapes.js';
import type { Site } from './site.js';

const DARKEST = 0.34;

/** A pixel for each cell, with north up. Drawn larger, it is smoothed. */
function shading({ columns, unseen }: CoarseGrid, densest: number, colour: string): OffscreenCanvas {
  const image = new OffscreenCanvas(columns, unseen.length / columns);
  const pen = image.getContext('2d')!;
  const mask = pen.createImageData(columns, image.height);
  unseen.forEach((density, cell) => {
    const pixel = (image.height - 1 - Math.floor(cell / columns)) * columns + (cell % columns);
    mask.data[4 * pixel + 3] = (255 * DARKEST * density) / densest;
  });
  pen.putImageData(mask, 0, 0);
  Object.assign(pen, { globalCompositeOperation: 'source-in', fillStyle: colour });
  pen.fillRect(0, 0, columns, image.height);
  return image;
}

/** Shades each region by the targets that may be in it unseen, against the densest cell of all. */
export function drawSearch(pen: Pen, view: View, theme: Theme, { regions }: Site, grids: CoarseGrid[]): void {
  const densest = Math.max(...grids.flatMap(({ unseen }) => unseen));
  for (const grid of densest > 0 ? grids : []) {
    const polygon = regions.find(({ id }) => id === grid.region)?.polygon;
    if (!polygon) continue;
    const image = shading(grid, densest, theme.search);
    const [left, bottom] = toScreen(view, grid.corner[0], grid.corner[1]);
    const [width, height] = [image.width, image.height].map((cells) => cells * grid.cellSize * view.scale);
    pen.save();
    pen.clip(polyline(view, polygon, true));
    pen.drawImage(image, left, bottom - height, width, height);
    pen.restore();
  }
}
