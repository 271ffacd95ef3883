import { toScreen, type View } from './camera.js';

export type Pen = CanvasRenderingContext2D;

export function polyline(view: View, points: number[][], closed = false): Path2D {
  const path = new Path2D();
  for (const [x, y] of points) path.lineTo(...toScreen(view, x, y));
  if (closed) path.closePath();
  return path;
}

export function circle(left: number, top: number, radius: number): Path2D {
  const path = new Path2D();
  path.arc(left, top, radius, 0, 2 * Math.PI);
  return path;
}

export function fill(pen: Pen, path: Path2D, colour: string, opacity = 1): void {
  pen.fillStyle = colour;
  pen.globalAlpha = opacity;
  pen.fill(path);
  pen.globalAlpha = 1;
}

export function stroke(
  pen: Pen,
  path: Path2D,
  colour: string,
  { opacity = 1, width = 1, dash = [] as number[] } = {},
): void {
  pen.strokeStyle = colour;
  pen.globalAlpha = opacity;
  pen.lineWidth = width;
  pen.setLineDash(dash);
  pen.stroke(path);
  pen.globalAlpha = 1;
}
