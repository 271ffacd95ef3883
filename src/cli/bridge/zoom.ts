import { clamp, RADIANS, wrap } from '../../math/angles.js';
import type { SensorLook } from '../../model/sensor-look.js';
import type { Pointing } from '../../devices/device.js';

/** A lens is set so much wider than is needed, and is left alone until it is too narrow or `MOST` too wide. */
const SPARE = 1.1;
const MOST = 1.3;

/** The width of picture that holds a camera's look: its targets' errors, their size, and the drive's lag behind them. */
export function widthNeeded(look: SensorLook, targetSize: number, reported: Pointing | undefined): number | undefined {
  const { fieldOfViewDeg, range, purpose, bearingDeg, elevationDeg } = look;
  if (fieldOfViewDeg === undefined || range === null) return undefined;
  const size = (2 * Math.atan2(targetSize / 2, range)) / RADIANS;
  // On its way the lens is made ready for the view, since a zoom takes about as long as a slew.
  if (purpose !== 'view' || !reported) return fieldOfViewDeg + size;
  const across = wrap((bearingDeg! - reported.bearingDeg) * RADIANS) / RADIANS;
  return fieldOfViewDeg + size + 2 * Math.hypot(across, elevationDeg! - reported.elevationDeg);
}

/** The width to set a lens to that is now `at` one. Each change has it focus anew, so small ones are not made. */
export function zoomFor(needed: number, at: number | undefined, [narrowest, widest]: number[]): number {
  return clamp(at !== undefined && at >= needed && at <= MOST * needed ? at : SPARE * needed, narrowest, widest);
}
