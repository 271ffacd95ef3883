import { kinks } from '@turf/kinks';
import { RADIANS } from '../math/angles.js';
import { boundsOf, polygonArea } from '../math/polygon.js';
import type { LatLon, SearchRegion, SearchSettings, Sensor } from '../model/mission.js';
import { hasMask, Mask, surfaceAt, type Site } from '../model/mask.js';
import { findNorth } from '../model/mount.js';
import { placesAlong, platformAt } from '../model/platform.js';
import { detectionFor, FAINT, Sighting, snrRate } from '../model/sensor.js';
import type { TangentPlane } from '../model/tangent-plane.js';
import type { Warning } from '../model/track.js';
import { altitudeOver, cellPoints } from '../planner/beliefs/search-grid.js';
import { LIMITS } from '../wire/limits.js';
import { invalidField, quote } from '../wire/problem.js';
import type { FullConfig } from './config.js';
import { inMetres } from './positions.js';

/** Left to itself, the grid has between these many cells. */
const CELLS = { least: 2000, most: 10_000 };

/** So many cells span the narrowest beam, at the middle of a region. */
const CELLS_PER_BEAM = 2;

/** A region's coverage is judged at this many points a side, from at most this many places on each path. */
const SAMPLES = 24;

function readPolygon(corners: (number[] | LatLon)[], plane: TangentPlane | undefined, pointer: string): number[][] {
  const points = corners.map((corner, index) => inMetres(corner, plane, `${pointer}/${index}`));
  // GeoJSON repeats the first corner at the end, and a double click repeats any.
  const polygon = points.filter(([x, y], index) => {
    const next = points[(index + 1) % points.length];
    return x !== next[0] || y !== next[1];
  });
  if (polygon.length < 3) throw invalidField(pointer, 'must have three different corners');
  const [crossing] = kinks({ type: 'Polygon', coordinates: [[...polygon, polygon[0]]] }).features;
  if (crossing) {
    const place = crossing.geometry.coordinates.map(Math.round).join(', ');
    throw invalidField(pointer, `crosses itself at (${place}); list its corners in order round the edge`);
  }
  if (polygonArea(polygon) < 1) {
    throw invalidField(pointer, 'encloses under 1 m². Are its corners in a line, or degrees written as [x, y]?');
  }
  return polygon;
}

function suitedCellSize(regions: SearchRegion[], sensors: Sensor[], area: number): number {
  const footprints = regions.flatMap(({ polygon }) => {
    const { west, east, south, north } = boundsOf(polygon);
    return sensors.map(({ radar, platform }) => {
      const [x, , y] = platformAt(platform, 0);
      const toMiddle = Math.hypot((west + east) / 2 - x, (south + north) / 2 - y);
      return Math.max(toMiddle, Math.hypot(east - west, north - south) / 4) * radar.beamWidthDeg! * RADIANS;
    });
  });
  // Each cell has one altitude, so a beam that takes in only some of them needs all the cells that it can have.
  const isDeep = regions.some(({ altitudes }) => altitudes) && sensors.some(({ radar }) => radar.beamHeightDeg);
  const size = isDeep ? 0 : Math.min(Math.min(...footprints) / CELLS_PER_BEAM, Math.sqrt(area / CELLS.least));
  return Math.max(size, Math.sqrt(area / CELLS.most));
}

/** Checks the search regions, puts them on the plane and sizes their grid. */
export function resolveSearch(
  config: NonNullable<FullConfig['search']>,
  sensors: Sensor[],
  plane: TangentPlane | undefined,
): SearchSettings {
  const narrow = sensors.find(({ radar }) => radar.beamWidthDeg === undefined);
  if (narrow) {
    const cause = `without it sensor ${quote(narrow.id)} sees only targets that it already has`;
    throw invalidField('/radar/beamWidthDeg', `is required with search: ${cause}`);
  }
  const regions = config.regions.map((region, index) => {
    if (region.altitudes && region.altitudes[0] > region.altitudes[1])
      throw invalidField(`/search/regions/${index}/altitudes`, 'must go from the lowest to the highest');
    return { ...region, polygon: readPolygon(region.polygon, plane, `/search/regions/${index}/polygon`) };
  });
  // The grid is laid over each region's bounding box.
  const boxes = regions
    .map(({ polygon }) => boundsOf(polygon))
    .map((box) => [box.east - box.west, box.north - box.south]);
  const area = boxes.reduce((sum, [width, height]) => sum + width * height, 0);
  const count = (size: number): number =>
    boxes.reduce((sum, [width, height]) => sum + Math.ceil(width / size) * Math.ceil(height / size), 0);
  let cellSize = config.cellSize ?? suitedCellSize(regions, sensors, area);
  // A box narrower than a cell has more cells than its area tells.
  while (config.cellSize === undefined && count(cellSize) > 2 * CELLS.most) cellSize *= 2;
  const cells = count(cellSize);
  if (cells > LIMITS.searchCells) {
    const detail = `makes ${cells} cells, and the limit on searchCells is ${LIMITS.searchCells}`;
    throw invalidField('/search/cellSize', detail, 'limit-exceeded');
  }
  return { ...(config as SearchSettings), regions, cellSize, cells };
}

function everSees({ radar, platform: path }: Sensor, points: number[][], site: Site, rcs = 1): boolean {
  const mask = hasMask(site, radar) ? new Mask(site, radar) : undefined;
  return placesAlong(path, SAMPLES).some((platform) => {
    findNorth(radar, site.origin, platform);
    mask?.moveTo(platform);
    const sighting = new Sighting(radar, platform, site.origin);
    const longest = radar.array?.lengths.at(-1)!.seconds;
    const isLoudEnough = (): boolean =>
      !longest || detectionFor(snrRate(radar, sighting.range) * longest * rcs) >= FAINT;
    return points.some(
      ([x, y, z]) => sighting.ofPlace(x, y, z) > 0 && isLoudEnough() && (mask?.clearChance(x, y, z) ?? 1) > 0.5,
    );
  });
}

export function coverageWarnings({ regions }: SearchSettings, sensors: Sensor[], site: Site): Warning[] {
  return regions.flatMap((region) => {
    const { west, east, south, north } = boundsOf(region.polygon);
    const points = cellPoints(region, Math.max(east - west, north - south) / SAMPLES).concat(
      region.polygon.slice(0, SAMPLES),
    );
    const places = points.map(([x, y], n) => [x, y, altitudeOver(region, surfaceAt(site, x, y), n)]);
    if (sensors.some((sensor) => everSees(sensor, places, site, region.rcs))) return [];
    const detail = `No sensor covers the search region ${quote(region.id)} from anywhere on its path. Check ranges, sectors and heights.`;
    return [{ id: region.id, code: 'region-uncovered', detail }];
  });
}
