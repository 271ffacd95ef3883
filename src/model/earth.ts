import { RADIANS } from '../math/angles.js';
import type { LatLon } from './mission.js';

/*
 * A point is (x, y, altitude). The plane's x and y are those of the place at sea level under it, and the altitude is
 * along the vertical there. Sea level is given the shape of the WGS 84 ellipsoid.
 */

/** The earth's mean radius, in metres. */
export const EARTH_RADIUS = 6_371_000;

const SEMI_MAJOR_AXIS = 6_378_137;
const FLATTENING = 1 / 298.257223563;
const ECCENTRICITY2 = FLATTENING * (2 - FLATTENING);

/** Sea level in the plane's axes: the points p with 2 N z + |p|² + e′² (p · pole)² = 0. With no origin, a sphere. */
export class Globe {
  /** Set by `stand`: the z of sea level, and the unit vertical there. */
  z = 0;
  upX = 0;
  upY = 0;
  upZ = 1;
  private readonly N: number = EARTH_RADIUS;
  /** e′ × the unit vector along the earth's axis, which has no x. */
  private readonly poleY: number = 0;
  private readonly poleZ: number = 0;

  constructor(origin: LatLon | undefined) {
    if (!origin) return;
    const [sin, cos] = [Math.sin(origin.lat * RADIANS), Math.cos(origin.lat * RADIANS)];
    const second = Math.sqrt(ECCENTRICITY2 / (1 - ECCENTRICITY2));
    this.N = SEMI_MAJOR_AXIS / Math.sqrt(1 - ECCENTRICITY2 * sin * sin);
    this.poleY = second * cos;
    this.poleZ = second * sin;
  }

  /** Finds the place at sea level that has this x and y. */
  stand(x: number, y: number): void {
    const { N, poleY, poleZ } = this;
    // a z² + 2 b z + c = 0. Past the earth's outline it has no root, and any finite answer will do.
    const a = 1 + poleZ * poleZ;
    const b = N + poleY * poleZ * y;
    const c = x * x + (1 + poleY * poleY) * y * y;
    const z = (Math.sqrt(Math.max(b * b - a * c, 0)) - b) / a;
    const polar = poleY * y + poleZ * z;
    const upY = y + polar * poleY;
    const upZ = N + z + polar * poleZ;
    const scale = 1 / Math.sqrt(x * x + upY * upY + upZ * upZ);
    this.z = z;
    this.upX = x * scale;
    this.upY = upY * scale;
    this.upZ = upZ * scale;
  }

  /** The altitude of a Cartesian point, standing under it. Its own x and y are then less by altitude × `upX` and `upY`. */
  standUnder(x: number, y: number, z: number): number {
    // The vertical through the point nearly meets the earth's axis N below the origin.
    let altitude = Math.hypot(x, y, z + this.N) - this.N;
    this.upX = x / (this.N + altitude || 1);
    this.upY = y / (this.N + altitude || 1);
    for (let pass = 0; pass < 2; pass++) {
      const [footX, footY] = [x - altitude * this.upX, y - altitude * this.upY];
      this.stand(footX, footY);
      altitude = (x - footX) * this.upX + (y - footY) * this.upY + (z - this.z) * this.upZ;
    }
    return altitude;
  }
}

/** How the surface falls away from a level ray: by curvature × distance² / 2. With neither setting, the earth is flat. */
export function curvatureOf(origin: LatLon | undefined, earthRadiusFactor: number | undefined): number {
  return origin || earthRadiusFactor !== undefined ? 1 / ((earthRadiusFactor ?? 1) * EARTH_RADIUS) : 0;
}

/** The lowest altitude that shows over the bulge of a surface at `level`. Inside the horizon it is `level` itself. */
export function lowestOverSea(curvature: number, altitude: number, distance: number, level = 0): number {
  if (curvature === 0) return level;
  const beyond = distance - Math.sqrt((2 * Math.max(altitude - level, 0)) / curvature);
  return level + (beyond > 0 ? (curvature * beyond * beyond) / 2 : 0);
}

/** Where targets are from one sensor. Reused from target to target. */
export class Viewpoint {
  /**
   * Set by `see`: metres in the sensor's own horizontal, and above it. `north` is the plane's +y, from which true
   * north is `TangentPlane.northAt`. `up` is where the target seems to be, along a bent ray.
   */
  east = 0;
  north = 0;
  up = 0;
  readonly curvature: number;
  /** The curvature of a level ray. */
  private readonly bend: number;
  private readonly globe: Globe;
  /** The sensor's Cartesian position, and its vertical. */
  private x = 0;
  private y = 0;
  private z = 0;
  private upX = 0;
  private upY = 0;
  private upZ = 1;

  constructor(origin: LatLon | undefined, earthRadiusFactor?: number) {
    this.globe = new Globe(origin);
    this.curvature = curvatureOf(origin, earthRadiusFactor);
    this.bend = 1 / EARTH_RADIUS - this.curvature;
  }

  moveTo(x: number, y: number, altitude: number): void {
    const { globe } = this;
    if (this.curvature > 0) globe.stand(x, y);
    this.upX = globe.upX;
    this.upY = globe.upY;
    this.upZ = globe.upZ;
    this.x = x + altitude * globe.upX;
    this.y = y + altitude * globe.upY;
    this.z = globe.z + altitude * globe.upZ;
  }

  see(x: number, y: number, altitude: number): void {
    if (this.curvature === 0) {
      this.east = x - this.x;
      this.north = y - this.y;
      this.up = altitude - this.z;
      return;
    }
    const { globe, upX, upY, upZ } = this;
    globe.stand(x, y);
    const dx = x + altitude * globe.upX - this.x;
    const dy = y + altitude * globe.upY - this.y;
    const dz = globe.z + altitude * globe.upZ - this.z;
    // The least rotation that takes the sensor's vertical to the plane's.
    const tilt = (upX * dx + upY * dy) / (1 + upZ) + dz;
    this.east = dx - upX * tilt;
    this.north = dy - upY * tilt;
    this.up = upX * dx + upY * dy + upZ * dz + (this.bend * (this.east * this.east + this.north * this.north)) / 2;
  }
}
