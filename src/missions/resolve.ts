import type { LatLon, Mission, PlatformPath } from '../model/mission.js';
import { PLANE_REACH, TangentPlane } from '../model/tangent-plane.js';
import type { Warning } from '../model/track.js';
import { invalidField } from '../wire/problem.js';
import type { RoadSummary } from '../wire/schemas/mission-status.js';
import { weighAssets, type PlacedAsset } from './assets.js';
import { completeConfig, type FullConfig } from './config.js';

export interface ResolvedMission {
  mission: Mission;
  roads?: RoadSummary;
  warnings: Warning[];
}

function inMetres(position: number[] | LatLon, plane: TangentPlane | undefined, pointer: string): number[] {
  if (Array.isArray(position)) return position;
  if (!plane) throw invalidField(pointer, 'is {lat, lon}, but the mission has no origin');
  const point = plane.project(position);
  if (!point) throw invalidField(pointer, `is over ${PLANE_REACH / 1000} km from the origin; are lat and lon swapped?`);
  return point;
}

function placePlatform(platform: FullConfig['platform'], plane: TangentPlane | undefined): PlatformPath {
  const placed = { ...platform };
  if ('center' in placed && placed.center) placed.center = inMetres(placed.center, plane, '/platform/center');
  if ('position' in placed) placed.position = inMetres(placed.position, plane, '/platform/position');
  return placed as PlatformPath;
}

/** Checks a mission, fills in its defaults in place, and works out what the maths needs from it. */
export function resolveMission(value: unknown): ResolvedMission {
  const config = completeConfig(value);
  const { origin, layout, threat, radar, targets, dwell, policy } = config;
  const plane = origin && new TangentPlane(origin);
  const platform = placePlatform(config.platform, plane);
  const placed = config.assets.map((asset, index) => {
    return { ...asset, position: inMetres(asset.position, plane, `/assets/${index}/position`) } as PlacedAsset;
  });
  const { assets, roads, warnings } = weighAssets(placed, config.roads, plane);
  return { mission: { assets, origin, layout, threat, radar, targets, platform, dwell, policy }, roads, warnings };
}
