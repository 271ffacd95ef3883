import { RADIANS } from '../../math/angles.js';
import type { WatchedSensor } from '../../wire/schemas/watch.js';
import type { Theme } from '../theme.js';
import { toScreen, type View } from './camera.js';
import { fan, type PlacedSensor } from './draw-sensors.js';
import { fill, stroke, type Pen } from './shapes.js';

/** Half the length of the bar that stands for the face, in pixels. */
const FACE = 14;

/** Every look of the coming tick at its true width, the longer ones darker. One at a track ends just past it. */
export function drawArray(
  pen: Pen,
  view: View,
  theme: Theme,
  sensor: PlacedSensor,
  array: NonNullable<WatchedSensor['array']>,
): void {
  const { radar, state } = sensor;
  const { looks, boresightDeg } = array;
  const longest = Math.max(...looks.map(({ seconds }) => seconds));
  for (const { purpose, bearingDeg, range, seconds } of looks) {
    const cosine = boresightDeg === undefined ? 1 : Math.max(Math.cos((bearingDeg - boresightDeg) * RADIANS), 0.2);
    const reach = purpose === 'search' ? sensor : { ...sensor, radar: { ...radar, maxRange: 1.05 * range } };
    const beam = fan(view, reach, bearingDeg, radar.beamWidthDeg! / cosine);
    fill(pen, beam, theme[purpose], 0.06 + 0.2 * Math.sqrt(seconds / longest));
  }
  if (boresightDeg === undefined) return;
  const [x, y] = toScreen(view, state[0], state[2]);
  const [right, down] = [Math.cos, Math.sin].map((axis) => FACE * axis(boresightDeg * RADIANS));
  stroke(pen, new Path2D(`M${x - right} ${y - down}L${x + right} ${y + down}`), theme.text, { width: 3 });
}
