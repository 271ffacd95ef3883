import { compassDegrees, RADIANS } from '../math/angles.js';
import { curvatureOf } from '../model/earth.js';
import { surfaceAt, VEHICLE, type Site } from '../model/mask.js';
import type { Mission, PlatformPath, RadarSettings, Sensor } from '../model/mission.js';
import { ALTITUDE, platformAt } from '../model/platform.js';
import { covers, heightAt, lowestVisible, USUAL_REACH } from '../model/terrain.js';
import type { Warning } from '../model/track.js';
import { invalidField, quote } from '../wire/problem.js';
import { DEFAULT_ALTITUDE } from '../wire/schemas/mission.js';

/** A path is held against the ground at so many places. */
const PLACES = 2000;

/** In metres. Few masts are taller, so a sensor that is higher stands on high ground. */
const TALL_MAST = 50;

/** The reach of a sensor is held against the terrain on so many bearings. */
const BEARINGS = 72;

/** The terrain's heights are whole metres. */
const ROUNDING = 0.5;

/** Refuses settings of height that contradict each other, and puts the horizon in order. `pointer` says where one was written. */
export function resolveHeight(radar: RadarSettings, pointer: (key: string) => string): void {
  const { minElevationDeg = -90, maxElevationDeg = 90, beamHeightDeg, tiltRateDeg, horizon, view } = radar;
  const isFan = beamHeightDeg === undefined && !view;
  if (minElevationDeg > maxElevationDeg || (isFan && minElevationDeg === maxElevationDeg)) {
    throw invalidField(pointer('minElevationDeg'), `must be less than maxElevationDeg (${maxElevationDeg})`);
  }
  if (tiltRateDeg !== undefined && isFan) {
    throw invalidField(
      pointer('tiltRateDeg'),
      'needs beamHeightDeg. Without that the beam is a fan, and does not tilt',
    );
  }
  if (!horizon) return;
  const steep = horizon.findIndex(([, elevation]) => Math.abs(elevation) > 90);
  if (steep >= 0) {
    throw invalidField(`${pointer('horizon')}/${steep}`, 'must be [bearing, elevation], with an elevation within ±90');
  }
  // Two points on one bearing are a wall's edge, and keep their order. So 360° stays the end of the turn.
  const placed = (bearing: number): number => (bearing >= 0 ? bearing : compassDegrees(bearing * RADIANS));
  radar.horizon = horizon.map(([bearing, elevation]) => [placed(bearing), elevation]).sort((a, b) => a[0] - b[0]);
}

function secondsAlong(path: PlatformPath): number {
  if (path.path === 'fixed') return 0;
  return path.path === 'line' ? path.durationSeconds : (2 * Math.PI * path.radius) / path.speed;
}

/** Refuses a sensor that is under the ground, anywhere on its path. */
export function checkAboveGround({ id, platform: path }: Sensor, site: Site, pointer: string): void {
  const { terrain, surfaceAltitude } = site;
  if (!terrain && surfaceAltitude === undefined) return;
  const seconds = terrain ? secondsAlong(path) : 0;
  for (let place = 0; place <= (seconds && PLACES); place++) {
    const platform = platformAt(path, (seconds * place) / PLACES);
    const [x, , y] = platform;
    const ground = surfaceAt(site, x, y);
    if ((terrain && !covers(terrain, x, y)) || platform[ALTITUDE] >= ground - ROUNDING) continue;
    const where = terrain
      ? `at (${Math.round(x)}, ${Math.round(y)}) the terrain is ${Math.round(ground)} m high`
      : `surfaceAltitude is ${ground}`;
    const advice = "An altitude is above sea level, so add the mast's height to the ground's";
    throw invalidField(
      pointer,
      `is ${path.altitude}, which puts sensor ${quote(id)} under the ground: ${where}. ${advice}`,
    );
  }
}

export function altitudeWarnings({ id, platform }: Sensor): Warning[] {
  if (platform.path !== 'fixed' || platform.altitude !== DEFAULT_ALTITUDE) return [];
  const detail = `Sensor ${quote(id)} is fixed at the default altitude of ${DEFAULT_ALTITUDE} m, which is an aircraft's. Its elevations and ranges depend on that, so give platform.altitude.`;
  return [{ id, code: 'altitude-default', detail }];
}

/** Warns of the first sensor that cannot be standing on a surface at sea level, if the mission gives no other. */
export function surfaceWarnings({ sensors, origin, terrain, surfaceAltitude }: Mission): Warning[] {
  if (terrain || surfaceAltitude !== undefined) return [];
  const sensor = sensors.find(({ radar, platform: { path, altitude } }) => {
    // With no origin and no tilt, a mission is on a plane of its own.
    const heightsCount = (origin ?? radar.beamHeightDeg ?? radar.view) !== undefined;
    return (
      heightsCount && (altitude < 0 || (path === 'fixed' && altitude > TALL_MAST && altitude !== DEFAULT_ALTITUDE))
    );
  });
  if (!sensor) return [];
  const { id, platform } = sensor;
  const detail = `Sensor ${quote(id)} is at an altitude of ${platform.altitude} m, and a track with no altitude is put at sea level. Give surfaceAltitude, the altitude of the ground or water that targets are on (0 for the sea), or a terrain.`;
  return [{ id, code: 'surface-unknown', detail }];
}

/** Warns of the first fixed sensor that reaches past the terrain. */
export function reachWarnings({ sensors, origin, terrain }: Mission): Warning[] {
  if (!terrain) return [];
  for (const { id, radar, platform } of sensors) {
    // Made-up ground, with no origin, is all the world that there is.
    const reach = radar.maxRange ?? (origin && USUAL_REACH);
    if (platform.path !== 'fixed' || !reach) continue;
    const [[x, y], radius] = [platform.position, reach - terrain.cellSize];
    const bearings = Array.from({ length: BEARINGS }, (_, n) => (2 * Math.PI * n) / BEARINGS);
    if (bearings.every((angle) => covers(terrain, x + radius * Math.sin(angle), y + radius * Math.cos(angle))))
      continue;
    const far = radar.maxRange ? `its maxRange of ${reach} m` : `${reach} m, taken for want of a maxRange`;
    const detail = `Sensor ${quote(id)} reaches past the terrain within ${far}. Out there nothing is hidden, and the ground is as high as the terrain's nearest edge. Make the terrain larger, or the range less.`;
    return [{ id, code: 'terrain-short', detail }];
  }
  return [];
}

/** Warns of the first asset that the terrain hides from every sensor, if all of them are fixed. */
export function shadowWarnings({ assets, sensors, origin, terrain }: Mission): Warning[] {
  if (!terrain || sensors.some(({ platform }) => platform.path !== 'fixed')) return [];
  for (const { id, position, altitude = -Infinity } of assets) {
    const [x, y] = position;
    const top = Math.max(altitude, heightAt(terrain, x, y) + VEHICLE);
    let lowest = Infinity;
    for (const { radar, platform } of sensors) {
      const from = platformAt(platform, 0);
      const curvature = curvatureOf(origin, radar.earthRadiusFactor);
      lowest = Math.min(lowest, lowestVisible(terrain, curvature, from[0], from[2], from[ALTITUDE], x, y, top));
      if (lowest <= top + ROUNDING) break;
    }
    if (lowest <= top + ROUNDING) continue;
    const detail = `Over asset ${quote(id)}, the terrain hides everything below an altitude of ${Math.round(lowest)} m from every sensor. A higher mast or another site may see it.`;
    return [{ id, code: 'asset-hidden', detail }];
  }
  return [];
}
