import type { Random } from '../math/random.js';
import { Look } from '../model/measurement.js';
import type { DwellModel } from '../model/mission.js';
import { motionOver, predictCovariance } from '../model/motion.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import { startDwell, type Dwell } from './dwell.js';

const SCENE_RADIUS = 4000;
const TOP_SPEED = 15;

export interface Scene {
  center: number[];
  platform: Float64Array;
  /** The shares ν, one per target. Left out: a queue dwell among 2 to 8 targets. */
  allocation?: number[];
}

const look = new Look();

/** Gives the track at `at` a covariance as a tracker would have it: a broad start, some looks, then some coasting. */
export function drawCovariance(
  model: DwellModel,
  platform: Float64Array,
  data: Float64Array,
  at: number,
  random: Random,
): void {
  const P = at + COVARIANCE;
  data.fill(0, P, at + TRACK_SIZE);
  data[P] = data[P + 7] = random.uniform(10, 300) ** 2;
  data[P + 4] = data[P + 9] = random.uniform(1, 15) ** 2;

  const tick = motionOver(model);
  look.aim(data, at, platform, 0);
  look.setShare(model.radar, 1);
  for (let looks = random.integer(0, 20); looks > 0; looks--) {
    predictCovariance(data, P, tick);
    look.update(data, P);
  }
  predictCovariance(data, P, motionOver(model, random.integer(0, 100) * tick.seconds));
}

/** A random dwell at its start, with the targets anywhere in the scene. */
export function drawStart(model: DwellModel, scene: Scene, random: Random): Dwell {
  const shares = scene.allocation ?? [1, ...new Array<number>(random.integer(1, 7)).fill(0)];
  const data = new Float64Array(shares.length * TRACK_SIZE);
  for (let at = 0; at < data.length; at += TRACK_SIZE) {
    const distance = SCENE_RADIUS * Math.sqrt(random.next());
    const bearing = random.uniform(0, 2 * Math.PI);
    data[at] = scene.center[0] + distance * Math.cos(bearing);
    data[at + 1] = random.uniform(-TOP_SPEED, TOP_SPEED);
    data[at + 2] = scene.center[1] + distance * Math.sin(bearing);
    data[at + 3] = random.uniform(-TOP_SPEED, TOP_SPEED);
    drawCovariance(model, scene.platform, data, at, random);
  }
  return startDwell(data, shares, scene.platform);
}
