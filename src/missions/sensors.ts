import type { PlatformPath, RadarSettings, Sensor } from '../model/mission.js';
import type { TangentPlane } from '../model/tangent-plane.js';
import type { Terrain } from '../model/terrain.js';
import { isObject } from '../wire/json.js';
import { invalidField } from '../wire/problem.js';
import { BEAM_SETTINGS } from '../wire/schemas/mission.js';
import { mergeArrays, resolveArray } from './array.js';
import { resolveCameras } from './cameras.js';
import { completePlatform, type FullConfig } from './config.js';
import { checkDrive } from './drives.js';
import { checkAboveGround, resolveHeight } from './height.js';
import { inMetres } from './positions.js';

/** The id of the one sensor of a mission that lists none. */
const SOLE_SENSOR = 'radar';

/** Swerling 1 ties pd to a signal-to-noise ratio only between these: pd = 1 needs an infinite one. */
const SCALABLE_PD = { least: 0.001, most: 0.9999 };

function placePlatform(platform: FullConfig['platform'], plane: TangentPlane | undefined, root: string): PlatformPath {
  const placed = { ...platform };
  if ('center' in placed && placed.center) placed.center = inMetres(placed.center, plane, `${root}/center`);
  if ('position' in placed) placed.position = inMetres(placed.position, plane, `${root}/position`);
  return placed as PlatformPath;
}

function checkRadar(radar: RadarSettings, platform: PlatformPath, root: string, hasHeights: boolean): void {
  const { minRange = 0, maxRange = Infinity, detectionProbability: pd } = radar;
  if (minRange >= maxRange) throw invalidField(`${root}/minRange`, `must be less than maxRange (${maxRange})`);
  // On high ground, or under an air picture, the targets are not that far below.
  if (platform.altitude >= maxRange && !hasHeights) {
    throw invalidField(
      `${root}/maxRange`,
      `is a slant range, and must be more than the altitude (${platform.altitude})`,
    );
  }
  const moves = platform.path === 'orbit' || (platform.path === 'line' && (platform.state[1] || platform.state[3]));
  if (radar.sector?.from === 'heading' && !moves) {
    throw invalidField(`${root}/sector/from`, 'is "heading", but the platform does not move and so has none');
  }
  const scaledBy = radar.array ? 'array' : radar.referenceRange !== undefined && 'referenceRange';
  if (scaledBy && (pd < SCALABLE_PD.least || pd > SCALABLE_PD.most)) {
    const range = `from ${SCALABLE_PD.least} to ${SCALABLE_PD.most}`;
    throw invalidField(
      `${root}/detectionProbability`,
      `must be ${range} with ${scaledBy}, to scale with ${radar.array ? 'SNR' : 'range'}`,
    );
  }
}

function isWritten(settings: unknown, [key, ...inner]: string[]): boolean {
  return isObject(settings) && key in settings && (inner.length === 0 || isWritten(settings[key], inner));
}

/** Each sensor with the mission's radar and platform under its own. */
export function resolveSensors(config: FullConfig, plane: TangentPlane | undefined, terrain?: Terrain): Sensor[] {
  const { surfaceAltitude } = config;
  const shared = placePlatform(config.platform, plane, '/platform');
  const sensors = (config.sensors ?? [{ id: SOLE_SENSOR }]).map(({ id, ...own }, index) => {
    const root = config.sensors ? `/sensors/${index}` : '';
    const radar = { ...config.radar, ...own.radar } as RadarSettings;
    if (radar.tickSeconds !== config.radar.tickSeconds) {
      const detail = `must be the mission's (${config.radar.tickSeconds}), since all sensors share a tick`;
      throw invalidField(`${root}/radar/tickSeconds`, detail);
    }
    // Another kind of path has other keys, so it takes over only the altitude.
    const inherited = (own.platform?.path ?? shared.path) === shared.path ? shared : { altitude: shared.altitude };
    const path = completePlatform({ ...inherited, ...own.platform }, `${root}/platform`);
    const platform = placePlatform(path, plane, `${root}/platform`);
    const pointer = (key: string): string => `${isWritten(own.radar, key.split('/')) ? root : ''}/radar/${key}`;
    // A camera beside the mission's arrays is not one of them.
    const array = mergeArrays(own.radar?.view ? undefined : config.radar.array, own.radar?.array);
    if (array) radar.array = resolveArray(array, radar, pointer);
    else delete radar.array;
    checkRadar(radar, platform, `${root}/radar`, (terrain ?? surfaceAltitude ?? radar.beamHeightDeg) !== undefined);
    checkDrive(radar, plane, pointer);
    resolveHeight(radar, pointer);
    checkAboveGround(
      { id, radar, platform },
      { terrain, surfaceAltitude },
      `${own.platform ? root : ''}/platform/altitude`,
    );
    return { id, radar, platform };
  });
  return resolveCameras(sensors, config);
}

export function isSteered({ radar, sensors, targets, terrain }: FullConfig): boolean {
  const hasBeamSetting = Object.entries(radar).some(([key, value]) => key in BEAM_SETTINGS && value !== undefined);
  return hasBeamSetting || (sensors ?? targets.accuracy ?? terrain) !== undefined;
}
