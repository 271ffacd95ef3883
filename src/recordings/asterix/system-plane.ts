// A surveillance system tracks on a stereographic plane, whose y axis points north only on the origin's meridian.
// Both functions give the bearing of that axis at a target, in radians clockwise from true north, on a sphere.
import { RADIANS } from '../../math/angles.js';
import type { LatLon } from '../../model/mission.js';
import { EARTH_RADIUS } from '../record.js';

/** tan(γ/2) = tan(Δλ/2) · sin((φ + φ₀)/2) / cos((φ − φ₀)/2), by Napier's analogies. */
export function convergenceFrom(origin: LatLon, place: LatLon): number {
  const half = RADIANS / 2;
  const ratio = Math.sin((place.lat + origin.lat) * half) / Math.cos((place.lat - origin.lat) * half);
  return 2 * Math.atan(Math.tan((place.lon - origin.lon) * half) * ratio);
}

/** The same without the origin, from a target's position in both forms. NaN if no origin fits them. */
export function convergenceAt(place: LatLon, [x, y]: number[]): number {
  // The great circle from the origin is straight on the plane. It leaves on bearing α, and runs for an arc d.
  const alpha = Math.atan2(x, y);
  const d = 2 * Math.atan(Math.hypot(x, y) / (2 * EARTH_RADIUS));
  // sin φ = sin φ₀ cos d + cos φ₀ sin d cos α, solved for φ₀.
  const [a, b] = [Math.cos(d), Math.sin(d) * Math.cos(alpha)];
  const phi0 = Math.asin(Math.sin(place.lat * RADIANS) / Math.hypot(a, b)) - Math.atan2(b, a);
  const arrival = Math.atan2(
    Math.cos(phi0) * Math.sin(alpha),
    Math.cos(phi0) * Math.cos(d) * Math.cos(alpha) - Math.sin(phi0) * Math.sin(d),
  );
  return arrival - alpha;
}
