import { RADIANS } from '../../math/angles.js';
import type { LatLon } from '../../model/mission.js';
import { TangentPlane } from '../../model/tangent-plane.js';
import { isList, isObject } from '../../wire/json.js';

const METRES_PER_DEGREE = 111_000;

export function isLatLon(value: unknown): value is LatLon {
  return isObject(value) && Number.isFinite(value.lat) && Number.isFinite(value.lon);
}

/** Between a draft's positions, which may be half typed, and metres on its plane. */
export class Places {
  private readonly plane: TangentPlane | undefined;

  constructor(private readonly origin: unknown) {
    this.plane = isLatLon(origin) && Math.abs(origin.lat) <= 90 ? new TangentPlane(origin) : undefined;
  }

  inMetres(position: unknown): number[] | undefined {
    if (isLatLon(position)) return this.plane?.project(position);
    return isList(position) && position.length === 2 && position.every(Number.isFinite)
      ? (position as number[])
      : undefined;
  }

  /** A point, in the form that the position it replaces was written in. */
  like(old: unknown, point: number[]): number[] | LatLon {
    if (!isLatLon(old) || !this.plane) return point;
    // The plane only projects, so close in on the place from the origin.
    let { lat, lon } = this.origin as LatLon;
    for (let step = 0; step < 8; step++) {
      const at = this.plane.project({ lat, lon });
      if (!at) return point;
      lat += (point[1] - at[1]) / METRES_PER_DEGREE;
      lon += (point[0] - at[0]) / METRES_PER_DEGREE / Math.cos(lat * RADIANS);
    }
    return { lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)) };
  }
}
