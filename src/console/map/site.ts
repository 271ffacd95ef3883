import type { PlatformPath, RadarSettings } from '../../model/mission.js';
import { platformAt } from '../../model/platform.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';

export interface SiteSensor {
  id: string;
  radar: Partial<RadarSettings>;
  platform: PlatformPath;
}

/** What a mission puts on the map, in metres. */
export interface Site {
  assets: { id: string | number; position: number[]; radius: number; weight: number }[];
  sensors: SiteSensor[];
  regions: { id: string; polygon: number[][] }[];
}

export function siteOf(status: MissionStatus | undefined): Site {
  return { assets: status?.assets ?? [], sensors: status?.sensors ?? [], regions: status?.search?.regions ?? [] };
}

/** Points along the platform's whole path. */
export function pathOutline(path: PlatformPath): number[][] {
  if (path.path === 'fixed') return [path.position];
  const seconds = path.path === 'orbit' ? (2 * Math.PI * path.radius) / path.speed : path.durationSeconds;
  return Array.from({ length: 145 }, (_, step) => {
    const [x, , y] = platformAt(path, (seconds * step) / 144);
    return [x, y];
  });
}

/** The assets and the corners of the regions. */
export function landmarks({ assets, regions }: Site): number[][] {
  return [...assets.map(({ position }) => position), ...regions.flatMap(({ polygon }) => polygon)];
}
