import type { Mission } from '../model/mission.js';
import { TangentPlane } from '../model/tangent-plane.js';
import type { Warning } from '../model/track.js';
import { isCamera } from '../model/view.js';
import type { RoadSummary } from '../wire/schemas/mission-status.js';
import { resolveTerrain } from '../wire/terrain.js';
import { placeWarnings } from '../wire/tracks/positions.js';
import { surveyRoads, weighAssets, type PlacedAsset, type RoadSurvey } from './assets.js';
import { completeConfig, type FullConfig } from './config.js';
import { driveWarnings } from './drives.js';
import { altitudeWarnings, reachWarnings, shadowWarnings, surfaceWarnings } from './height.js';
import { inMetres } from './positions.js';
import { coverageWarnings, resolveSearch } from './search.js';
import { isSteered, resolveSensors } from './sensors.js';

export interface ResolvedMission {
  mission: Mission;
  /** As they were sent, with their defaults. The maps are left out, being large. */
  settings: Omit<FullConfig, 'roads' | 'terrain'>;
  roads?: RoadSummary;
  warnings: Warning[];
  /** What the roads yielded, if there are any. */
  survey?: RoadSurvey;
}

/**
 * Checks a mission, fills in its defaults in place, and works out what the maths needs from it. With `known`, the
 * survey of roads read before, `value` needs no `roads`.
 */
export function resolveMission(value: unknown, known?: RoadSurvey): ResolvedMission {
  const config = completeConfig(value);
  const { origin, surfaceAltitude, layout, threat, targets, dwell, policy } = config;
  const plane = origin && new TangentPlane(origin);
  const terrain = config.terrain && resolveTerrain(config.terrain, origin);
  const ground = terrain ? { terrain } : surfaceAltitude === undefined ? {} : { surfaceAltitude };
  const sensors = resolveSensors(config, plane, terrain);
  const radars = sensors.filter((sensor) => !isCamera(sensor));
  const [{ radar, platform }] = sensors;
  const search = config.search && resolveSearch(config.search, radars, plane);
  const steered = isSteered(config);
  const placed = config.assets.map((asset, index) => {
    return { ...asset, position: inMetres(asset.position, plane, `/assets/${index}/position`) } as PlacedAsset;
  });
  const survey = known ?? (config.roads && surveyRoads(placed, config.roads, plane));
  const { assets, roads, warnings } = weighAssets(placed, config.roads, plane, survey);
  warnings.push(...placeWarnings(config));
  if (search) warnings.push(...coverageWarnings(search, radars, { origin, ...ground }));
  if (steered)
    warnings.push(...sensors.flatMap((sensor) => [...driveWarnings(sensor, plane), ...altitudeWarnings(sensor)]));
  const mission = { assets, origin, layout, threat, radar, targets, platform, sensors, search, steered, dwell, policy };
  warnings.push(
    ...[shadowWarnings, surfaceWarnings, reachWarnings].flatMap((check) => check({ ...mission, ...ground })),
  );
  return {
    mission: { ...mission, ...ground },
    settings: { ...config, roads: undefined, terrain: undefined } as FullConfig,
    roads,
    warnings,
    survey,
  };
}
