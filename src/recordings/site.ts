import type { LatLon, Mission } from '../model/mission.js';
import { TangentPlane } from '../model/tangent-plane.js';

/** What reading needs to know of a mission. */
export interface Site extends Pick<Mission, 'sensors'> {
  origin?: LatLon;
  plane?: TangentPlane;
}

/** This is apart from its readers, so that a command with no mission does not load the projections. */
export function siteOf({ origin, sensors }: Pick<Mission, 'origin' | 'sensors'>): Site {
  return { origin, sensors, plane: origin && new TangentPlane(origin) };
}
