import { formatShare } from '../format.js';
import { nameAmong } from '../names.js';
import type { Theme } from '../theme.js';
import { isInView, roundLength, toScreen, toWorld, type View } from './camera.js';
import { drawTerrain } from './draw-terrain.js';
import type { Label } from './labels.js';
import { circle, fill, polyline, stroke, type Pen } from './shapes.js';
import { pathOutline, type Site } from './site.js';

const MOST_ASSET_LABELS = 40;

/** Crosses, since lines would be taken for roads. */
function drawGrid(pen: Pen, view: View, theme: Theme): void {
  const spacing = roundLength(view);
  const [west, north] = toWorld(view, 0, 0);
  const [left, top] = toScreen(view, Math.ceil(west / spacing) * spacing, Math.floor(north / spacing) * spacing);
  pen.fillStyle = theme.line;
  for (let x = left; x < view.width; x += spacing * view.scale) {
    for (let y = top; y < view.height; y += spacing * view.scale) {
      pen.fillRect(Math.round(x) - 3, Math.round(y), 7, 1);
      pen.fillRect(Math.round(x), Math.round(y) - 3, 1, 7);
    }
  }
}

function drawRoads(pen: Pen, view: View, theme: Theme, roads: number[][]): void {
  const path = new Path2D();
  for (const line of roads) {
    path.moveTo(...toScreen(view, line[0], line[1]));
    for (let k = 2; k < line.length; k += 2) path.lineTo(...toScreen(view, line[k], line[k + 1]));
  }
  // A road is about 10 m wide.
  stroke(pen, path, theme.road, { width: Math.min(Math.max(10 * view.scale, 1), 5) });
}

/** What does not move: drawn again only when the view or the mission changes. */
export function drawGround(pen: Pen, view: View, theme: Theme, site: Site, roads: number[][] = []): void {
  if (site.terrain) drawTerrain(pen, view, theme, site.terrain);
  drawGrid(pen, view, theme);
  drawRoads(pen, view, theme, roads);
  for (const { platform } of site.sensors) {
    stroke(pen, polyline(view, pathOutline(platform)), theme.muted, { opacity: 0.7, dash: [6, 6] });
  }
  for (const { polygon } of site.regions) {
    const outline = polyline(view, polygon, true);
    fill(pen, outline, theme.search, 0.04);
    stroke(pen, outline, theme.search, { opacity: 0.8 });
  }
}

/** A diamond's area goes with the asset's weight, and a ring shows its radius. */
export function drawAssets(pen: Pen, view: View, theme: Theme, { assets }: Site, withWeights: boolean): Label[] {
  const heaviest = Math.max(...assets.map(({ weight }) => weight)) || 1;
  const labels = assets.map(({ id, position, radius, weight }, index) => {
    const [x, y] = toScreen(view, position[0], position[1]);
    const size = Math.max(9 * Math.sqrt(weight / heaviest), 4);
    if (radius * view.scale > size + 3) stroke(pen, circle(x, y, radius * view.scale), theme.asset, { opacity: 0.4 });
    const diamond = new Path2D(`M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`);
    fill(pen, diamond, theme.asset, 0.45);
    stroke(pen, diamond, theme.asset, { width: 1.5 });
    const text = nameAmong(assets, id) + (withWeights && assets.length > 1 ? ` · ${formatShare(weight)}` : '');
    return { key: `asset ${index}`, text, colour: theme.asset, at: [x, y], gap: size + 3 };
  });
  const shown = labels.filter(({ at }) => isInView(view, at));
  return shown.length <= MOST_ASSET_LABELS ? shown : [];
}

/** Each region is named at its northernmost corner. */
export function regionLabels(view: View, theme: Theme, { regions }: Site): Label[] {
  return regions.map(({ id, polygon }, index) => {
    const [x, y] = polygon.reduce((top, corner) => (corner[1] > top[1] ? corner : top));
    return {
      key: `region ${index}`,
      text: nameAmong(regions, id),
      colour: theme.search,
      at: toScreen(view, x, y),
      gap: 9,
    };
  });
}
