import Type from 'typebox';
import type { Mission } from '../model/mission.js';
import { checker, except } from '../wire/check.js';
import { refuseWrongContainer } from '../wire/containers.js';
import { isList, isObject, type JsonObject } from '../wire/json.js';
import { MAGNITUDES } from '../wire/limits.js';
import { checkLimit, invalidField, quote } from '../wire/problem.js';
import type { ArrayConfig } from '../wire/schemas/array.js';
import { Choice } from '../wire/schemas/common.js';
import { MissionSchema, PLATFORMS, type MissionConfig } from '../wire/schemas/mission.js';
import { stateLayout } from '../wire/tracks/layout.js';

/** A mission that has passed every check and has every default. Positions are still as they were sent. */
export type FullConfig = Pick<Mission, 'threat' | 'targets' | 'dwell' | 'policy'> & {
  radar: Omit<Mission['radar'], 'array'> & { array?: ArrayConfig };
} & Required<Pick<MissionConfig, 'platform' | 'assets'>> &
  Pick<MissionConfig, 'origin' | 'roads' | 'terrain' | 'surfaceAltitude' | 'layout' | 'sensors' | 'search'>;

const DEFAULT_CAP = 4;
/** exp(300) squared is still a finite number. */
const LARGEST_CAP = 300;

const checkShape = checker<FullConfig>(except(MissionSchema, 'platform'));
const checkPath = checker<{ path: keyof typeof PLATFORMS }>(
  Type.Object({ path: Choice(Object.keys(PLATFORMS), { default: 'orbit' }) }),
);
const checkPlatform = {
  orbit: checker(PLATFORMS.orbit),
  line: checker(PLATFORMS.line),
  fixed: checker(PLATFORMS.fixed),
};

function prepareRegions(search: JsonObject): void {
  if (isObject(search.regions)) search.regions = [search.regions];
  if (!isList(search.regions)) return;
  checkLimit('searchRegions', search.regions.length);
  for (const region of search.regions) {
    if (isObject(region) && isList(region.polygon)) checkLimit('regionCorners', region.polygon.length);
  }
}

/** Undoes MATLAB's lists of one, and refuses overlong lists before their items are looked at. */
function prepareLists(value: unknown): void {
  if (!isObject(value)) return;
  if (isObject(value.assets)) value.assets = [value.assets];
  if (isList(value.assets)) checkLimit('assets', value.assets.length);
  if (isObject(value.sensors)) value.sensors = [value.sensors];
  if (isList(value.sensors)) checkLimit('sensors', value.sensors.length);
  for (const sensor of [value, ...(isList(value.sensors) ? value.sensors : [])]) {
    const array = isObject(sensor) && isObject(sensor.radar) ? sensor.radar.array : undefined;
    if (isObject(array) && isObject(array.modes)) array.modes = [array.modes];
  }
  if (isObject(value.search)) prepareRegions(value.search);
  if (!isObject(value.roads)) return;
  if (isObject(value.roads.edges)) value.roads.edges = [value.roads.edges];
  if (isList(value.roads.edges)) checkLimit('roadEdges', value.roads.edges.length);
}

function checkIds(items: { id: string | number }[], pointer: string): void {
  const ids = new Set<string | number>();
  items.forEach(({ id }, index) => {
    if (ids.has(id)) throw invalidField(`${pointer}/${index}/id`, `repeats ${quote(id)}`);
    ids.add(id);
  });
}

/** Checks a platform's path and fills in its defaults, in place. */
export function completePlatform(value: unknown, pointer: string): FullConfig['platform'] {
  const platform = checkPlatform[checkPath(value, pointer).path](value, pointer) as FullConfig['platform'];
  if (platform.path === 'line' && Math.hypot(platform.state[1], platform.state[3]) > MAGNITUDES.velocity) {
    throw invalidField(`${pointer}/state`, `has a velocity past the limit of ${MAGNITUDES.velocity} m/s`);
  }
  return platform;
}

/** The rules that tie one setting to another. */
function checkRelations({ assets, threat, dwell, policy, layout, sensors, search }: FullConfig): void {
  checkIds(assets, '/assets');
  checkIds(sensors ?? [], '/sensors');
  checkIds(search?.regions ?? [], '/search/regions');
  if (threat.speedCap > LARGEST_CAP * threat.speedScale) {
    throw invalidField(
      '/threat/speedCap',
      `must be at most ${LARGEST_CAP} × speedScale (${LARGEST_CAP * threat.speedScale})`,
    );
  }
  if (threat.threatWeight > threat.rankLevels / 2) {
    throw invalidField('/threat/threatWeight', `must be at most rankLevels / 2 (${threat.rankLevels / 2})`);
  }
  if (dwell.minTicks > dwell.maxTicks)
    throw invalidField('/dwell/minTicks', `must be at most maxTicks (${dwell.maxTicks})`);
  if (policy.allocation?.every((share) => share === 0))
    throw invalidField('/policy/allocation', 'must have a positive share');
  stateLayout(layout);
}

/** Checks a mission and fills in its defaults, in place. */
export function completeConfig(value: unknown): FullConfig {
  refuseWrongContainer(value, 'mission');
  prepareLists(value);
  const config = checkShape(value);
  if (config.platform === undefined) config.platform = {};
  completePlatform(config.platform, '/platform');
  config.threat.speedCap ??= DEFAULT_CAP * config.threat.speedScale;
  checkRelations(config);
  return config;
}
