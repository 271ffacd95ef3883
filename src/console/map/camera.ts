import type { Size } from '../hooks.js';

/** The point at the middle of the map, in metres, and pixels to the metre. */
export interface Camera {
  x: number;
  y: number;
  scale: number;
}

export type View = Camera & Size;

const LEAST_SPAN = 1000;

export function toScreen(view: View, x: number, y: number): [number, number] {
  return [view.width / 2 + (x - view.x) * view.scale, view.height / 2 - (y - view.y) * view.scale];
}

export function toWorld(view: View, left: number, top: number): [number, number] {
  return [view.x + (left - view.width / 2) / view.scale, view.y - (top - view.height / 2) / view.scale];
}

export function isInView({ width, height }: Size, [left, top]: number[]): boolean {
  return left >= 0 && left <= width && top >= 0 && top <= height;
}

export function fitting(points: number[][], { width, height }: Size): Camera {
  const [across, up] = [0, 1].map((axis) => {
    const values = points.length > 0 ? points.map((point) => point[axis]) : [0];
    const low = values.reduce((least, value) => Math.min(least, value));
    const high = values.reduce((most, value) => Math.max(most, value));
    return { middle: (low + high) / 2, span: Math.max(high - low, LEAST_SPAN) };
  });
  return { x: across.middle, y: up.middle, scale: 0.85 * Math.min(width / across.span, height / up.span) || 1 };
}

export function panned(camera: Camera, right: number, down: number): Camera {
  return { x: camera.x - right / camera.scale, y: camera.y + down / camera.scale, scale: camera.scale };
}

/** Zooms about a pixel, which stays where it is. */
export function zoomed(view: View, factor: number, left = view.width / 2, top = view.height / 2): Camera {
  const scale = Math.min(Math.max(view.scale * factor, 1e-6), 50);
  const [x, y] = toWorld(view, left, top);
  return { x: x + ((view.x - x) * view.scale) / scale, y: y + ((view.y - y) * view.scale) / scale, scale };
}

/** A round length of 60 to 150 pixels, for the scale bar and the grid. */
export function roundLength({ scale }: Camera): number {
  const power = 10 ** Math.floor(Math.log10(150 / scale));
  return power * ([5, 2].find((factor) => power * factor * scale <= 150) ?? 1);
}
