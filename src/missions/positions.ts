import type { LatLon } from '../model/mission.js';
import { PLANE_REACH, type TangentPlane } from '../model/tangent-plane.js';
import { invalidField } from '../wire/problem.js';

/** A position from a mission's config, on its plane. */
export function inMetres(position: number[] | LatLon, plane: TangentPlane | undefined, pointer: string): number[] {
  if (Array.isArray(position)) return position;
  if (!plane) throw invalidField(pointer, 'is {lat, lon}, but the mission has no origin');
  const point = plane.project(position);
  if (!point) throw invalidField(pointer, `is over ${PLANE_REACH / 1000} km from the origin; are lat and lon swapped?`);
  return point;
}
