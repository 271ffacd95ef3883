import { Random } from '../math/random.js';
import type { Radar } from './radar.js';
import type { Target } from './truth.js';
import { DRAWS, type Fade, type World } from './world.js';

export function isWithin(bearingDeg: number, [from, to]: number[]): boolean {
  const clockwise = (angle: number): number => ((angle % 360) + 360) % 360;
  return to - from >= 360 || clockwise(bearingDeg - from) <= clockwise(to - from);
}

/** Where the world's pd is not the mission's. Nobody tells the scheduler. */
export class Fades {
  constructor(
    private readonly world: World,
    private readonly run: number,
  ) {}

  /** The factor on the chance that this radar detects this target. */
  factor(radar: Radar, target: Target, time: number): number {
    const { fades = [] } = this.world;
    const applying = fades.filter((fade, index) => this.applies(fade, index, radar, target, time));
    const worst = Math.min(...applying.map(({ detectionProbability }) => detectionProbability));
    return applying.length > 0 ? worst / radar.settings.detectionProbability : 1;
  }

  private applies(fade: Fade, index: number, radar: Radar, { serial, state }: Target, time: number): boolean {
    const { sensor = radar.id, fromSeconds = 0, toSeconds = Infinity, targetShare = 1, bearingsDeg, flicker } = fade;
    if (sensor !== radar.id || time < fromSeconds || time >= toSeconds) return false;
    if (Math.floor((serial + 1) * targetShare + 1e-9) === Math.floor(serial * targetShare + 1e-9)) return false;
    if (bearingsDeg && !isWithin(radar.bearingTo(state[0], state[2]), bearingsDeg)) return false;
    if (!flicker) return true;
    const phase = new Random(this.world.seed, this.run, DRAWS.flicker, index, serial).next();
    return (time + phase * flicker.everySeconds) % flicker.everySeconds < flicker.seconds;
  }
}
