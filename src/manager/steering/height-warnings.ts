import { curvatureOf, lowestOverSea } from '../../model/earth.js';
import { HEIGHT_COVARIANCE, HEIGHT_SIZE } from '../../model/height.js';
import { ALTITUDE } from '../../model/platform.js';
import { groundUnder, levelOf } from '../../model/terrain.js';
import { TRACK_SIZE, type Warning } from '../../model/track.js';
import { heightOf } from '../../planner/coverage.js';
import { quote } from '../../wire/problem.js';
import type { StrategyContext } from '../strategy.js';

/** Tracks cross the horizon slowly, so it is checked only this often. */
const EVERY_TICKS = 50;

/** Metres by which a map, or a barometric altitude, may be out. */
const GROUND_SLACK = 30;

const USUAL_CURVATURE = curvatureOf(undefined, 4 / 3);

/** Warns of tracks that a sensor is sent to, though the earth's bulge would hide them. */
export function warnOfHorizon({ mission, tracks, intake }: StrategyContext, warnings: Warning[]): void {
  if (intake.evidence.tick % EVERY_TICKS !== 0) return;
  const level = levelOf(mission);
  mission.sensors.forEach(({ id, radar }, index) => {
    const { platform, coverage } = intake.planner.beams[index];
    // A sensor at an altitude of 0 is on an abstract plane.
    if (radar.earthRadiusFactor !== undefined || platform[ALTITUDE] <= level) return;
    const beyond = tracks.ids.filter((_, row) => {
      const at = row * TRACK_SIZE;
      const distance = Math.sqrt((tracks.data[at] - platform[0]) ** 2 + (tracks.data[at + 2] - platform[2]) ** 2);
      const lowest = lowestOverSea(USUAL_CURVATURE, platform[ALTITUDE], distance, level);
      if (lowest <= Math.max(heightOf(intake.planner.forecast, row), level) || coverage.obstacles[row]) return false;
      // One that it has detected is higher than its track says.
      return (tracks.evidence[row].detectabilities[index]?.misses ?? 1) >= 1;
    });
    if (beyond.length === 0) return;
    const reach = (Math.sqrt((2 * (platform[ALTITUDE] - level)) / USUAL_CURVATURE) / 1000).toFixed(0);
    const which = `${beyond.length} of ${tracks.count} tracks, such as ${quote(beyond[0])}`;
    const detail = `Sensor ${quote(id)} has its horizon at ${reach} km, and ${which}, are too low to be seen beyond it. Set radar.earthRadiusFactor (1.333 is usual) so that it is not sent to them, or give them their altitudes.`;
    warnings.push({ id, code: 'beyond-horizon', detail });
  });
}

/** Warns of tracks that are surely under the terrain, as heights above the ground would be. */
export function warnOfGround({ mission: { terrain }, tracks, intake }: StrategyContext, warnings: Warning[]): void {
  if (!terrain || intake.evidence.tick % EVERY_TICKS !== 0) return;
  const { data, heights } = tracks;
  const buried = tracks.ids.flatMap((id, row) => {
    const [at, h] = [row * TRACK_SIZE, row * HEIGHT_SIZE];
    const depth = groundUnder(terrain, data[at], data[at + 2]) - heights[h];
    return depth > GROUND_SLACK + 3 * Math.sqrt(heights[h + HEIGHT_COVARIANCE]) ? { id, depth } : [];
  });
  if (buried.length === 0) return;
  const [{ id, depth }] = buried;
  const detail = `${buried.length} of ${tracks.count} tracks are under the terrain, such as ${quote(id)} by ${Math.round(depth)} m, and are looked for on the ground. An altitude is above sea level, not above the ground.`;
  warnings.push({ id, code: 'under-ground', detail });
}
