import { compassDegrees, RADIANS } from '../math/angles.js';
import { normalBetween, TAIL } from '../math/normal.js';
import { lowestOverSea, Viewpoint } from './earth.js';
import type { Mission, RadarSettings } from './mission.js';
import { ALTITUDE, NORTH } from './platform.js';
import { heightAt, levelOf, lowestVisible } from './terrain.js';

/* What stands between a sensor and a target, by the mission's map. */

export type MaskCause = 'horizon' | 'earthRadiusFactor' | 'terrain';

export type Site = Pick<Mission, 'origin' | 'terrain' | 'surfaceAltitude'>;

/** In metres. A vehicle stands this far above the ground, and the map's heights are rounded to about this σ. */
export const VEHICLE = 2;
const ROUNDING = 0.5;

/** A line of sight this many σ below a target hides none of it. */
const CLEAR = 4;

export function hasMask({ terrain }: Site, { horizon, earthRadiusFactor }: RadarSettings): boolean {
  return (terrain ?? horizon ?? earthRadiusFactor) !== undefined;
}

export function surfaceAt({ terrain, surfaceAltitude = 0 }: Site, x: number, y: number): number {
  return terrain ? heightAt(terrain, x, y) : surfaceAltitude;
}

/** The lowest clear elevation at a bearing in [0, 360). Both are degrees. */
export function horizonAt(horizon: number[][], bearing: number): number {
  let [low, high] = [-1, horizon.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (horizon[middle][0] <= bearing) low = middle;
    else high = middle;
  }
  const [before, after] = [horizon.at(low)!, horizon[high % horizon.length]];
  const from = before[0] - (low < 0 ? 360 : 0);
  const to = after[0] + (high === horizon.length ? 360 : 0);
  return before[1] + ((after[1] - before[1]) * (bearing - from)) / (to - from);
}

/** One sensor's lines of sight. Reused from target to target. */
export class Mask {
  /** What took most from the last `clearChance`. */
  cause: MaskCause = 'terrain';
  private chance = 1;
  private platform!: Float64Array;
  private readonly view: Viewpoint;

  constructor(
    private readonly site: Site,
    private readonly radar: RadarSettings,
  ) {
    this.view = new Viewpoint(site.origin, radar.earthRadiusFactor);
  }

  moveTo(platform: Float64Array): void {
    this.platform = platform;
    this.view.moveTo(platform[0], platform[2], platform[ALTITUDE]);
  }

  /** The chance that nothing hides a target whose altitude has the σ `sigma`. */
  clearChance(x: number, y: number, altitude: number, sigma = 0): number {
    const { platform, view } = this;
    const { terrain } = this.site;
    const { horizon, earthRadiusFactor } = this.radar;
    const distance = Math.sqrt((x - platform[0]) ** 2 + (y - platform[2]) ** 2);
    this.chance = 1;
    if (horizon) {
      view.see(x, y, altitude);
      const bearing = compassDegrees(Math.atan2(view.east, view.north) - platform[NORTH]);
      const lowest = Math.hypot(view.east, view.north) * Math.tan(horizonAt(horizon, bearing) * RADIANS);
      this.block('horizon', view.up, sigma, lowest);
    }
    if (earthRadiusFactor !== undefined) {
      const level = levelOf(this.site);
      const lowest = lowestOverSea(view.curvature, platform[ALTITUDE], distance, level);
      if (lowest > level) this.block('earthRadiusFactor', altitude, sigma, lowest);
    }
    if (terrain && this.chance > 0) {
      const ground = heightAt(terrain, x, y);
      const top = Math.max(altitude, ground + VEHICLE);
      const blur = Math.max(sigma, ROUNDING);
      const floor = top - CLEAR * blur;
      const lowest = lowestVisible(
        terrain,
        view.curvature,
        platform[0],
        platform[2],
        platform[ALTITUDE],
        x,
        y,
        floor,
        top + TAIL * blur,
      );
      // However vague its altitude, a target is not under the ground.
      if (lowest > floor && lowest > ground) this.block('terrain', top, blur, lowest);
    }
    return this.chance;
  }

  /** All of them hide from below, so the highest decides. */
  private block(cause: MaskCause, height: number, sigma: number, lowest: number): void {
    const chance = normalBetween(height, sigma, lowest, Infinity);
    if (chance < this.chance) [this.chance, this.cause] = [chance, cause];
  }
}
