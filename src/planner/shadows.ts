import { wrap } from '../math/angles.js';
import { CLIMB, HEIGHT_COVARIANCE, HEIGHT_SIZE } from '../model/height.js';
import { Mask, surfaceAt } from '../model/mask.js';
import type { Mission, Sensor } from '../model/mission.js';
import { zeroOf } from '../model/mount.js';
import { carryForward } from '../model/platform.js';
import { POSSIBLE } from '../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../model/track.js';
import { reachOf } from '../drive/position.js';
import type { Beam } from './beam.js';
import type { Forecast, KnownTracks } from './forecast.js';
import { believedChance, mappedChance, Shadow, wrongChance } from './beliefs/map-belief.js';
import { isOn } from './rules.js';
import { AHEAD, MAP, RAYS } from './tuning.js';

/** With the middle, five points of equal weight that have a standard normal's covariance. */
const AROUND = [0, 1, 2, 3].map((k) => [Math.cos, Math.sin].map((axis) => Math.sqrt(2.5) * axis((k * Math.PI) / 2)));

/** What one sensor's survey goes by. `now` is the moment of the coming look, and `index` the sensor's place. */
interface Scene {
  mission: Mission;
  tracks: KnownTracks;
  forecast: Forecast;
  sensor: Sensor;
  beam: Beam;
  index: number;
  tick: number;
  now: number;
}

/** Traces lines of sight to where the tracks will be, from where the sensor will be. */
class Tracer {
  private readonly mask: Mask;
  private readonly platform: Float64Array;

  constructor(private readonly scene: Scene) {
    this.mask = new Mask(scene.mission, scene.sensor.radar);
    this.platform = scene.beam.coverage.platform.slice();
  }

  /** Works out what will become of a track in the coming `seconds`. */
  trace(row: number, shadow: Shadow, seconds: number): void {
    const { now } = this.scene;
    shadow.before = this.clearChance(row, 0, shadow);
    shadow.after = this.clearChance(row, seconds, shadow.before > POSSIBLE ? shadow : undefined);
    shadow.until = shadow.changesAt = now + seconds;
    if (shadow.before === shadow.after) return;
    const wasClear = shadow.before > 0.5;
    if (wasClear === shadow.after > 0.5) return void (shadow.changesAt = now + seconds / 2);

    let [early, late] = [0, seconds];
    for (let n = 0; n < AHEAD.halvings; n++) {
      const middle = (early + late) / 2;
      if (this.clearChance(row, middle) > 0.5 === wasClear) early = middle;
      else late = middle;
    }
    // The chance for the coming look itself is known.
    shadow.changesAt = now + (early + late) / 2;
  }

  /** So many seconds after the coming look. What hides the track is noted in `shadow`. */
  private clearChance(row: number, t: number, shadow?: Shadow): number {
    const { mission, tracks, forecast, sensor, beam } = this.scene;
    const { mask, platform } = this;
    const { data, heights } = forecast;
    platform.set(beam.coverage.platform);
    carryForward(sensor.platform, platform, t);
    mask.moveTo(platform);

    const [at, P, h] = [row * TRACK_SIZE, row * TRACK_SIZE + COVARIANCE, row * HEIGHT_SIZE];
    const flies = !Number.isNaN(tracks.heights![h]);
    const sigma = Math.sqrt(heights[h + HEIGHT_COVARIANCE]);
    const chanceAt = (east: number, north: number): number => {
      const [x, y] = [data[at] + t * data[at + 1] + east, data[at + 2] + t * data[at + 3] + north];
      const altitude = flies ? heights[h] + t * heights[h + CLIMB] : surfaceAt(mission, x, y);
      const chance = mask.clearChance(x, y, altitude, sigma);
      if (shadow && chance < 0.5) shadow.cause = mask.cause;
      return chance;
    };
    const vague = Math.max(RAYS.vagueMetres, (mission.terrain?.cellSize ?? 0) / 4);
    if (data[P] + data[P + 7] <= 2 * vague * vague) return chanceAt(0, 0);
    // P = L Lᵀ, with L = [[a, 0], [b, c]]
    const a = Math.sqrt(data[P]);
    const b = data[P + 2] / a;
    const c = Math.sqrt(Math.max(data[P + 7] - b * b, 0));
    return AROUND.reduce((sum, [u, v]) => sum + chanceAt(a * u, b * u + c * v), chanceAt(0, 0)) / (AROUND.length + 1);
  }
}

/** The seconds from the coming look until the beam could see a track. */
function delayTo({ sensor: { radar }, beam: { coverage, position } }: Scene, row: number): number {
  if (radar.slewRateDeg === undefined || position.angle === undefined) return 0;
  const apart = Math.abs(wrap(coverage.azimuth[row] - position.angle - zeroOf(radar, coverage.platform)));
  const seconds = apart / reachOf(radar, 1) - radar.tickSeconds;
  return seconds > 0 ? Math.min(seconds + (radar.settleSeconds ?? 0), AHEAD.longestSlew) : 0;
}

/** Lowers the pd of each track in a sensor's coverage by the chance that it is hidden when the beam gets there. */
export function castShadows(scene: Scene): void {
  const { tracks, sensor, beam, index, tick, now } = scene;
  const { coverage, map } = beam;
  const T = sensor.radar.tickSeconds;
  const stride = Math.min(Math.ceil(tracks.count / RAYS.tracksPerTick), Math.ceil(RAYS.everySeconds / T));
  const tracer = new Tracer(scene);
  const share = Math.max(wrongChance(map), MAP.leastShare);
  const trialSeconds = (Math.max(coverage.hidden, MAP.fewestTracks) * T) / share;
  coverage.hidden = 0;
  coverage.shadowed.length = tracks.count;
  for (let row = 0; row < tracks.count; row++) {
    coverage.shadowed[row] = false;
    if (coverage.chance[row] === 0) continue;
    const track = tracks.evidence[row];
    const shadow = (track.shadows[index] ??= new Shadow());
    const delay = delayTo(scene, row);
    const hasMoved = track.detectedAt === tick && shadow.before < 1;
    if ((row + tick) % stride === 0 || now >= shadow.until || hasMoved)
      tracer.trace(row, shadow, AHEAD.seconds + delay + stride * T);
    if (coverage.obstacles[row]) continue;

    const believed = believedChance(shadow, map, now);
    const onArrival = delay > 0 ? believedChance(shadow, map, now + delay) : believed;
    if (believed < POSSIBLE && mappedChance(shadow, now) < POSSIBLE) {
      coverage.obstacles[row] = shadow.cause;
      coverage.visible--;
      coverage.hidden++;
      // Only a look can show that the map is wrong.
      if (onArrival < POSSIBLE && (tracks.waited[row] < trialSeconds || !isOn('map-trial'))) coverage.pdFactor[row] = 0;
    }
    coverage.pdFactor[row] *= onArrival;
    coverage.shadowed[row] =
      onArrival < POSSIBLE || (shadow.surprise < 0 && mappedChance(shadow, now + delay) < MAP.sure);
  }
}
