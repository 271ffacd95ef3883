import type { RadarSettings } from '../model/mission.js';
import { hasFliers, type World } from './world.js';

/** An altitude that was measured on one tick, and is heard of on another. */
interface Reading {
  tick: number;
  heardOn: number;
  altitude: number;
  variance: number;
}

/** [altitude, climb, Pzz, Pzv, Pvv] */
export type Height = number[];

/** The σ of a radar's elevations, if it measures them. */
export function elevationSigmaDeg({
  elevationSigmaDeg,
  beamHeightDeg,
  azimuthSigmaDeg,
}: RadarSettings): number | undefined {
  return elevationSigmaDeg ?? (beamHeightDeg === undefined ? undefined : azimuthSigmaDeg);
}

export function tracksHeight(world: World): boolean {
  return hasFliers(world) && world.mission.sensors.some(({ radar }) => elevationSigmaDeg(radar));
}

/** A Kalman filter of one track's altitude and climb. A reading that is heard after a newer one is not used. */
export class HeightFilter {
  private measured: Height;
  private measuredOn: number;
  private pending: Reading[] = [];

  constructor(
    private readonly world: World,
    altitude: number,
    climb: number,
    private tick: number,
  ) {
    const { position, velocity } = world.initialError;
    this.measured = [altitude, climb, position ** 2, 0, velocity ** 2];
    this.measuredOn = tick;
  }

  /** As it stands on this tick, or else on the last that it has heard. */
  at(tick = this.tick): Height {
    const { habits, mission } = this.world;
    const T = mission.radar.tickSeconds;
    const t = (tick - this.measuredOn) * T;
    const q = (habits?.accelerationSigma ?? mission.targets.accelerationSigma) ** 2 * T;
    const [z, v, zz, zv, vv] = this.measured;
    return [z + t * v, v, zz + 2 * t * zv + t * t * vv + (q * t ** 3) / 3, zv + t * vv + (q * t * t) / 2, vv + q * t];
  }

  expect(reading: Reading): void {
    this.pending.push(reading);
  }

  hear(tick: number): void {
    this.tick = tick;
    for (const { tick: madeOn, heardOn, altitude, variance } of this.pending) {
      if (heardOn > tick || madeOn < this.measuredOn) continue;
      const [z, v, zz, zv, vv] = this.at(madeOn);
      const [k, l] = [zz / (zz + variance), zv / (zz + variance)];
      this.measured = [z + k * (altitude - z), v + l * (altitude - z), zz - k * zz, zv - k * zv, vv - l * zv];
      this.measuredOn = madeOn;
    }
    this.pending = this.pending.filter(({ heardOn }) => heardOn > tick);
  }
}
