import type { Clutter } from '../../wire/schemas/watch.js';
import { counted } from '../format.js';
import type { Theme } from '../theme.js';
import { toScreen, type View } from './camera.js';
import type { Label } from './labels.js';
import { circle, fill, hatching, stroke, type Pen } from './shapes.js';

/** In pixels, so that a small place shows in a wide view. */
const LEAST_RADIUS = 8;

/** The places that keep making false tracks. */
export function drawClutter(pen: Pen, view: View, theme: Theme, places: Clutter[]): Label[] {
  return places.map(({ position, radius, falseTracks }) => {
    const at = toScreen(view, position[0], position[1]);
    const pixels = Math.max(radius * view.scale, LEAST_RADIUS);
    const outline = circle(...at, pixels);
    fill(pen, outline, hatching(pen, theme.warn), 0.35);
    stroke(pen, outline, theme.warn, { dash: [4, 3] });
    const text = counted(Math.round(falseTracks), 'false track');
    return { key: `clutter ${position.join()}`, text, colour: theme.warn, at, gap: Math.min(pixels, 60) + 4 };
  });
}
