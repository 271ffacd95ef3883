import type { PlatformPath } from '../../model/mission.js';
import { platformAt } from '../../model/platform.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import { shortId, THEME } from '../theme.js';
import { roundLength, toScreen, toWorld, type View } from './camera.js';

type Pen = CanvasRenderingContext2D;

function drawGrid(pen: Pen, view: View): void {
  const spacing = roundLength(view);
  const [west, north] = toWorld(view, 0, 0);
  const [left, top] = toScreen(view, Math.ceil(west / spacing) * spacing, Math.floor(north / spacing) * spacing);
  pen.fillStyle = THEME.grid;
  for (let x = left; x < view.width; x += spacing * view.scale) pen.fillRect(Math.round(x), 0, 1, view.height);
  for (let y = top; y < view.height; y += spacing * view.scale) pen.fillRect(0, Math.round(y), view.width, 1);
}

function strokeLines(pen: Pen, view: View, lines: number[][], colour: string): void {
  pen.beginPath();
  for (const line of lines) {
    pen.moveTo(...toScreen(view, line[0], line[1]));
    for (let k = 2; k < line.length; k += 2) pen.lineTo(...toScreen(view, line[k], line[k + 1]));
  }
  pen.strokeStyle = colour;
  pen.stroke();
}

/** Points along the platform's whole path. */
export function pathOutline(path: PlatformPath): number[][] {
  const seconds =
    path.path === 'orbit' ? (2 * Math.PI * path.radius) / path.speed : path.path === 'line' ? path.durationSeconds : 0;
  return Array.from({ length: 145 }, (_, step) => {
    const [x, , y] = platformAt(path, (seconds * step) / 144);
    return [x, y];
  });
}

/** A diamond's area goes with the asset's weight. */
function drawAssets(pen: Pen, view: View, assets: MissionStatus['assets']): void {
  const heaviest = Math.max(...assets.map(({ weight }) => weight));
  pen.strokeStyle = THEME.asset;
  pen.textAlign = 'right';
  for (const { id, position, weight } of assets) {
    const [x, y] = toScreen(view, position[0], position[1]);
    const size = Math.max(14 * Math.sqrt(weight / heaviest), 3);
    const diamond = new Path2D(`M${x} ${y - size}l${size} ${size}l${-size} ${size}l${-size} ${-size}z`);
    pen.fillStyle = `${THEME.asset}55`;
    pen.fill(diamond);
    pen.stroke(diamond);
    pen.fillStyle = THEME.asset;
    if (assets.length <= 40) pen.fillText(`${shortId(id)} · ${Math.round(100 * weight)}%`, x - size - 4, y + 4);
  }
}

/** What does not move: drawn again only when the view or the mission changes. */
export function drawGround(pen: Pen, view: View, status: MissionStatus | undefined, roads: number[][] = []): void {
  drawGrid(pen, view);
  strokeLines(pen, view, roads, THEME.road);
  if (!status) return;
  pen.setLineDash([6, 6]);
  strokeLines(pen, view, [pathOutline(status.platform).flat()], THEME.muted);
  pen.setLineDash([]);
  drawAssets(pen, view, status.assets);
}
