import type { LatLon, PlatformPath } from '../model/mission.js';
import { platformAt } from '../model/platform.js';
import { PLANE_REACH, type TangentPlane } from '../model/tangent-plane.js';
import { USUAL_REACH } from '../model/terrain.js';
import { isInside, type Raster } from './raster.js';

/** A rectangle on the plane. */
export interface Area {
  west: number;
  south: number;
  east: number;
  north: number;
}

/** The parts of a mission that say where its terrain is needed. */
export interface Extent {
  origin?: LatLon;
  sensors: { platform: PlatformPath; radar: { maxRange?: number } }[];
  assets: { position: number[] }[];
  search?: { regions: { polygon: number[][] }[] };
}

/** An edge is followed in this many steps. */
const STEPS = 512;

export function areaAround(points: number[][]): Area {
  const area = { west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
  for (const [x, y] of points) {
    [area.west, area.east] = [Math.min(area.west, x), Math.max(area.east, x)];
    [area.south, area.north] = [Math.min(area.south, y), Math.max(area.north, y)];
  }
  return area;
}

const square = ([x, y]: number[], half: number): number[][] => [
  [x - half, y - half],
  [x + half, y + half],
];

function reachOf(path: PlatformPath, reach: number): number[][] {
  if (path.path === 'fixed') return square(path.position, reach);
  if (path.path === 'orbit') return square(path.center, path.radius + reach);
  const ends = [platformAt(path, 0), platformAt(path, path.durationSeconds)];
  return ends.flatMap(([x, , y]) => square([x, y], reach));
}

/** All that the sensors reach, and the assets and the search regions. */
export function missionArea({ sensors, assets, search }: Extent, radius?: number): Area {
  const points = [
    ...sensors.flatMap(({ platform, radar }) => reachOf(platform, radius ?? radar.maxRange ?? USUAL_REACH)),
    ...assets.map(({ position }) => position),
    ...(search?.regions.flatMap(({ polygon }) => polygon) ?? []),
  ];
  return areaAround(
    points.map((point) => point.map((metres) => Math.min(Math.max(metres, -PLANE_REACH), PLANE_REACH))),
  );
}

function outline({ west, south, east, north }: Area): number[][] {
  return Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS).flatMap((part) => {
    const [x, y] = [west * (1 - part) + east * part, south * (1 - part) + north * part];
    return [
      [x, south],
      [x, north],
      [west, y],
      [east, y],
    ];
  });
}

/** Points along the edge of what a raster covers of an area. None if it misses. */
export function overlap(raster: Raster, area: Area, plane: TangentPlane): number[][] {
  const own = outline({ west: 0, south: 0, east: raster.width - 1, north: raster.height - 1 })
    .map(([column, row]) => plane.project(raster.placeOf(column, row)) ?? [NaN, NaN])
    .filter(([x, y]) => x >= area.west && x <= area.east && y >= area.south && y <= area.north);
  const covered = outline(area).filter(([x, y]) => {
    const [column, row] = raster.pixelOf(plane.placeAt(x, y));
    return isInside(raster, column, row);
  });
  return [...own, ...covered];
}

/** The shorter side of a raster's pixel near a point, in metres. */
export function spacingAt(raster: Raster, [x, y]: number[], plane: TangentPlane): number {
  const [from, ...ends] = [
    [x, y],
    [x + 1, y],
    [x, y + 1],
  ].map(([x, y]) => raster.pixelOf(plane.placeAt(x, y)));
  return 1 / Math.max(...ends.map(([column, row]) => Math.hypot(column - from[0], row - from[1])));
}
