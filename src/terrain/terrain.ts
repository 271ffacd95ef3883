// Nothing in this folder needs Node, so a browser can use it too.
import { TangentPlane } from '../model/tangent-plane.js';
import { LIMITS } from '../wire/limits.js';
import type { TerrainConfig } from '../wire/schemas/terrain.js';
import { encodeTerrain, GROUND } from '../wire/terrain.js';
import { areaAround, missionArea, overlap, spacingAt, type Area, type Extent } from './area.js';
import { fillGaps, floodSeas } from './gaps.js';
import { tileAt } from './hgt.js';
import { inFile, openRasters } from './open.js';
import { isInside, type ElevationFile, type Raster } from './raster.js';
import { resample, type Draft } from './resample.js';

export interface TerrainOptions {
  /** Metres around each sensor. */
  radius?: number;
  cellSize?: number;
  /** What a height below sea level is: dry land, or a sea floor with water over it. */
  belowSea?: 'land' | 'water';
}

/** In metres. SRTM's own noise takes a shore a little under sea level. */
const DEEP = -2;
const AS_SEA = 'sea. If it is dry land, give the terrain command --below-sea land';
const AS_LAND = 'dry land, since a sensor is down there too';
/** The mission's area is tried at this many points a side, for what the files leave out. */
const PROBES = 100;

const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;

/** Points at whole multiples of the cell size, just around the area. */
function gridOver(area: Area, cellSize: number): Omit<Draft, 'heights' | 'covered'> {
  const [west, south] = [area.west, area.south].map((edge) => Math.floor(edge / cellSize) * cellSize);
  const [columns, rows] = [area.east - west, area.north - south].map(
    (side) => Math.max(Math.ceil(side / cellSize), 1) + 1,
  );
  return { west, south, cellSize, columns, rows };
}

function draftOver(area: Area, finest: number, wanted: number | undefined): Draft {
  let grid = gridOver(area, wanted ?? Math.max(Math.round(finest), 1));
  while (grid.columns * grid.rows > LIMITS.terrainPoints) grid = gridOver(area, grid.cellSize + 1);
  if (wanted !== undefined && grid.cellSize > wanted) {
    const limit = `the limit of ${LIMITS.terrainPoints} points`;
    throw new Error(`cells of ${wanted} m pass ${limit}. Take ${grid.cellSize} m or more, or a smaller radius`);
  }
  const points = grid.columns * grid.rows;
  return { ...grid, heights: new Float32Array(points).fill(NaN), covered: new Uint8Array(points) };
}

/** The share of an area that no raster covers, and the SRTM tiles that would. */
function lacking(area: Area, rasters: Raster[], plane: TangentPlane): { share: number; tiles: string } {
  const along = (from: number, to: number): number[] =>
    Array.from({ length: PROBES }, (_, step) => from + ((step + 0.5) / PROBES) * (to - from));
  const bare = along(area.south, area.north)
    .flatMap((y) => along(area.west, area.east).map((x) => plane.placeAt(x, y)))
    .filter((place) => !rasters.some((raster) => isInside(raster, ...(raster.pixelOf(place) as [number, number]))));
  const tiles = [...new Set(bare.map(tileAt))];
  const more = tiles.length > 8 ? ` and ${tiles.length - 8} more` : '';
  return { share: bare.length / PROBES ** 2, tiles: tiles.slice(0, 8).join(', ') + more };
}

/** Gives every point a height, and says what had to be made up. A file does not say which of its depths are dry. */
function complete(draft: Draft, { sensors }: Extent, belowSea: TerrainOptions['belowSea']): string[] {
  const isLand = belowSea ? belowSea === 'land' : sensors.some(({ platform }) => platform.altitude < 0);
  const { heights, covered } = draft;
  let [voids, deep, known] = [0, 0, 0];
  for (let k = 0; k < heights.length; k++) {
    if (Number.isNaN(heights[k])) voids += covered[k];
    else known++;
    if (heights[k] < DEEP) deep++;
    if (heights[k] < 0 && !isLand) heights[k] = 0;
    if (heights[k] < GROUND.lowest)
      throw new Error(`no dry land is at ${Math.round(heights[k])} m. Give --below-sea water`);
  }
  if (known === 0) throw new Error('the files have only voids where the mission is');
  const sea = floodSeas(draft);
  fillGaps(draft);
  const counts: [number, string][] = [
    [sea, 'is void along a coast, and is taken as sea'],
    [voids - sea, 'is void, and is filled in from the ground around it'],
    [belowSea ? 0 : deep, `is below sea level, and is taken as ${isLand ? AS_LAND : AS_SEA}`],
  ];
  return counts.flatMap(([count, fate]) => (count ? `${percent(count / heights.length)} of the terrain ${fate}` : []));
}

/** The `terrain` for a mission, from elevation files. Where they overlap, the first with a height gives it. */
export async function buildTerrain(
  files: ElevationFile[],
  mission: Extent,
  { radius, cellSize, belowSea }: TerrainOptions = {},
): Promise<{ terrain: TerrainConfig; warnings: string[]; sources: string[] }> {
  if (!mission.origin) throw new Error('the mission needs an origin, to place it on the earth');
  const plane = new TangentPlane(mission.origin);
  const area = missionArea(mission, radius);
  const parts: { raster: Raster; edge: number[][] }[] = [];
  for (const file of files) {
    const found = (await openRasters(file)).map((raster) => ({ raster, edge: overlap(raster, area, plane) }));
    const useful = found.filter(({ edge }) => edge.length > 0);
    if (useful.length === 0) {
      const { lat, lon } = found[0].raster.placeOf(found[0].raster.width / 2, found[0].raster.height / 2);
      const where = `It is around lat ${lat.toFixed(2)}, lon ${lon.toFixed(2)}`;
      throw new Error(
        `${file.name}: it misses the mission. ${where}; the mission is in ${lacking(area, [], plane).tiles}`,
      );
    }
    parts.push(...useful);
  }

  const finest = Math.min(...parts.map(({ raster, edge }) => spacingAt(raster, edge[0], plane)));
  const draft = draftOver(areaAround(parts.flatMap(({ edge }) => edge)), finest, cellSize);
  const rasters = parts.map(({ raster }) => raster);
  const [sources, warnings]: string[][] = [[], []];
  for (const raster of rasters) {
    const { name, doubt } = raster;
    if (await inFile(name, () => resample(raster, draft, plane))) sources.push(name);
    else warnings.push(`${name}: it is not used, as it has no height that those before it lack`);
    if (doubt) warnings.push(`${name}: ${doubt}`);
  }
  warnings.push(...complete(draft, mission, belowSea));
  const { share, tiles } = lacking(area, rasters, plane);
  if (share > 0) {
    const fate = 'The heights at the edge are carried on there, which is right only at sea';
    warnings.push(`no file covers ${percent(share)} of the mission, in ${tiles}. ${fate}`);
  }
  return { terrain: encodeTerrain(draft, mission.origin), warnings, sources };
}
