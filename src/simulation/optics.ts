import type { LatLon, RadarSettings } from '../model/mission.js';
import { compass } from './drive.js';
import type { Ground, Point } from './ground.js';

// Elevations and lines of sight as they really are: straight rays over a sphere, whose radius has the refraction in it.

const DEGREES = 180 / Math.PI;
const EARTH = 6_371_000;

export class Optics {
  /** Infinite for a flat earth. */
  private readonly radius: number;

  constructor(
    private readonly settings: RadarSettings,
    origin: LatLon | undefined,
  ) {
    this.radius = EARTH * (settings.earthRadiusFactor ?? (origin ? 1 : Infinity));
  }

  elevationDeg(sensor: Point, target: Point): number {
    const { radius } = this;
    const distance = Math.hypot(target.x - sensor.x, target.y - sensor.y);
    if (radius === Infinity) return Math.atan2(target.altitude - sensor.altitude, distance) * DEGREES;
    const [angle, far] = [distance / radius, radius + target.altitude];
    return Math.atan2(far * Math.cos(angle) - radius - sensor.altitude, far * Math.sin(angle)) * DEGREES;
  }

  /** Whether the target is within the limits of elevation, with nothing in the way. `bearingDeg` is from the sensor's north. */
  sees(ground: Ground, sensor: Point, target: Point, bearingDeg: number): boolean {
    const { minElevationDeg = -90, maxElevationDeg = 90, beamHeightDeg = 0 } = this.settings;
    const elevation = this.elevationDeg(sensor, target);
    if (elevation < minElevationDeg - beamHeightDeg / 2 || elevation > maxElevationDeg + beamHeightDeg / 2)
      return false;
    if (elevation < this.skylineDeg(compass(bearingDeg)) || this.isOverTheHorizon(sensor, target, ground.level))
      return false;
    return !ground.blocks(sensor, target, this.radius);
  }

  private isOverTheHorizon(sensor: Point, target: Point, level: number): boolean {
    if (this.settings.earthRadiusFactor === undefined) return false;
    const { radius } = this;
    const arc = ({ altitude }: Point): number => radius * Math.acos(radius / (radius + Math.max(altitude - level, 0)));
    return Math.hypot(target.x - sensor.x, target.y - sensor.y) > arc(sensor) + arc(target);
  }

  private skylineDeg(bearingDeg: number): number {
    const { horizon } = this.settings;
    if (!horizon) return -Infinity;
    const [first, last] = [horizon[0], horizon.at(-1)!];
    const points = [[last[0] - 360, last[1]], ...horizon, [first[0] + 360, first[1]]];
    const next = points.findIndex(([bearing]) => bearing > bearingDeg);
    const [[from, low], [to, high]] = [points[next - 1], points[next]];
    return low + ((high - low) * (bearingDeg - from)) / (to - from);
  }
}
