import { boundsOf, polygonArea } from '../../math/polygon.js';
import { cellPoints, type SearchGrid } from '../../planner/beliefs/search-grid.js';
import type { CoarseGrid } from '../../wire/schemas/watch.js';

/** Over all regions. */
const MOST_CELLS = 1600;

const M2_IN_KM2 = 1e6;

/** How a region's coarse cells are read from the planner's. */
interface Layout extends Omit<CoarseGrid, 'unseen'> {
  /** For each coarse cell, the planner's cells whose mean it shows. */
  sources: number[][];
  /** The planner's cells in a km². */
  density: number;
}

const layouts = new WeakMap<SearchGrid['settings'], Layout[]>();

/** The planner's cells come region by region, each with a point somewhere in it. */
function layOut({ settings: { regions, cellSize: finest } }: SearchGrid): Layout[] {
  const side = Math.floor(Math.sqrt(MOST_CELLS / regions.length));
  let first = 0;
  return regions.map((region) => {
    const { west, east, south, north } = boundsOf(region.polygon);
    const cellSize = Math.max(finest, (east - west) / side, (north - south) / side);
    const [columns, rows] = [east - west, north - south].map((span) => Math.min(Math.ceil(span / cellSize), side));
    const step = (offset: number, steps: number): number => Math.min(Math.floor(offset / cellSize), steps - 1);
    const points = cellPoints(region, finest);
    const own = Array.from({ length: columns * rows }, (): number[] => []);
    for (const [x, y] of points) own[step(y - south, rows) * columns + step(x - west, columns)].push(first++);
    // One that no point fell in would pass for searched, so it takes after those beside it.
    const sources = own.map((cells, at) => {
      const beside = [at - columns, at + columns, at % columns > 0 ? at - 1 : -1, (at + 1) % columns > 0 ? at + 1 : -1];
      return cells.length > 0 ? cells : beside.flatMap((other) => own[other] ?? []);
    });
    const density = (M2_IN_KM2 * points.length) / polygonArea(region.polygon);
    return { region: region.id, corner: [west, south], cellSize, columns, sources, density };
  });
}

/** The density of unfound targets over each search region, coarse enough to send ten times a second. */
export function describeSearch(grid: SearchGrid): CoarseGrid[] {
  if (!layouts.has(grid.settings)) layouts.set(grid.settings, layOut(grid));
  return layouts.get(grid.settings)!.map(({ sources, density, ...layout }) => ({
    ...layout,
    unseen: sources.map((cells) => {
      const mean = cells.reduce((sum, cell) => sum + grid.undetected[cell], 0) / (cells.length || 1);
      return Number((mean * density).toPrecision(2));
    }),
  }));
}
