/** Altitudes of the surface at the points of a square grid on the plane. */
export interface Grid {
  /** The x and y of the first point. */
  west: number;
  south: number;
  cellSize: number;
  columns: number;
  rows: number;
  /** Row by row from the south, each from the west. */
  heights: ArrayLike<number>;
}

export interface Terrain extends Grid {
  heights: Int16Array;
  /** For each block, the greatest height in it and in the blocks around it. */
  tops: Int16Array;
  lowest: number;
}

/** In metres: how far a terrain should reach around a sensor that has no `maxRange`. */
export const USUAL_REACH = 25_000;

/** The side of a block, in cells. A ray that clears a block's top skips twice this many. */
const BLOCK = 8;

const blocksOver = (points: number): number => Math.ceil(points / BLOCK);

export function withTops(grid: Grid & { heights: Int16Array }): Terrain {
  const { columns, rows, heights } = grid;
  const [across, down] = [blocksOver(columns), blocksOver(rows)];
  const [own, tops] = [0, 1].map(() => new Int16Array(across * down).fill(-(2 ** 15)));
  let lowest = Infinity;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const block = Math.floor(row / BLOCK) * across + Math.floor(column / BLOCK);
      own[block] = Math.max(own[block], heights[row * columns + column]);
      lowest = Math.min(lowest, heights[row * columns + column]);
    }
  }
  for (let row = 0; row < down; row++) {
    for (let column = 0; column < across; column++) {
      for (let j = Math.max(row - 1, 0); j <= Math.min(row + 1, down - 1); j++) {
        for (let i = Math.max(column - 1, 0); i <= Math.min(column + 1, across - 1); i++) {
          tops[row * across + column] = Math.max(tops[row * across + column], own[j * across + i]);
        }
      }
    }
  }
  return { ...grid, tops, lowest };
}

const clamp = (value: number, most: number): number => (value > 0 ? (value < most ? value : most) : 0);

/** Bilinear, at a column and row that need not be whole. */
function interpolate({ columns, rows, heights }: Terrain, column: number, row: number): number {
  const u = clamp(column, columns - 1);
  const v = clamp(row, rows - 1);
  const i = Math.min(u | 0, columns - 2);
  const j = Math.min(v | 0, rows - 2);
  const at = j * columns + i;
  const south = heights[at] + (u - i) * (heights[at + 1] - heights[at]);
  const north = heights[at + columns] + (u - i) * (heights[at + columns + 1] - heights[at + columns]);
  return south + (v - j) * (north - south);
}

/** The altitude of the surface. Outside the grid it is that of the nearest edge. */
export function heightAt(terrain: Terrain, x: number, y: number): number {
  return interpolate(terrain, (x - terrain.west) / terrain.cellSize, (y - terrain.south) / terrain.cellSize);
}

/** The altitude of the smooth surface whose bulge makes the horizon. Over land below the sea, it is no higher than that. */
export function levelOf({ terrain, surfaceAltitude = 0 }: { terrain?: Terrain; surfaceAltitude?: number }): number {
  return terrain ? Math.min(terrain.lowest, 0) : surfaceAltitude;
}

export function covers({ west, south, cellSize, columns, rows }: Terrain, x: number, y: number): boolean {
  return x >= west && x <= west + (columns - 1) * cellSize && y >= south && y <= south + (rows - 1) * cellSize;
}

/** The altitude that no target is under. Outside the grid nothing is known of it. */
export function groundUnder(terrain: Terrain, x: number, y: number): number {
  return covers(terrain, x, y) ? heightAt(terrain, x, y) : -Infinity;
}

/**
 * The lowest altitude over (x, y) that a sensor sees past the terrain between them. It is exact only from `floor` to
 * `ceiling`, and quicker the closer those are. Nothing hides outside the grid, or within a cell of either end, so the
 * answer may be under the ground. `curvature` is from `curvatureOf`.
 */
export function lowestVisible(
  terrain: Terrain,
  curvature: number,
  sensorX: number,
  sensorY: number,
  sensorAltitude: number,
  x: number,
  y: number,
  floor = -Infinity,
  ceiling = Infinity,
): number {
  const { west, south, cellSize, columns, rows, tops } = terrain;
  // From here on, distances are in cells, and the ray is at (u + s du, v + s dv).
  const length = Math.sqrt((x - sensorX) ** 2 + (y - sensorY) ** 2) / cellSize;
  if (!(length >= 2)) return floor;
  const u = (sensorX - west) / cellSize;
  const v = (sensorY - south) / cellSize;
  const du = (x - sensorX) / cellSize / length;
  const dv = (y - sensorY) / cellSize / length;
  const first = Math.ceil(Math.max(1, entry(u, du, columns - 1), entry(v, dv, rows - 1)));
  const last = Math.min(length - 1, -entry(u, -du, columns - 1), -entry(v, -dv, rows - 1));
  if (!(first <= last)) return floor;

  // Ground of height h is seen at the slope (h − sensorAltitude) / s − drop × s. The steepest hides the most.
  const drop = (curvature * cellSize * cellSize) / 2;
  let steepest = Math.max(
    (floor - sensorAltitude) / length - drop * length,
    (interpolate(terrain, u + last * du, v + last * dv) - sensorAltitude) / last - drop * last,
  );
  const across = blocksOver(columns);
  const enough = (ceiling - sensorAltitude) / length - drop * length;
  // What hides a target is most often near it, so the ray is followed back from there.
  for (let far = Math.floor(last); far >= first && steepest <= enough; far -= 2 * BLOCK - 1) {
    const near = Math.max(far - 2 * BLOCK + 2, first);
    const middle = (near + far) / 2;
    const block = (((v + middle * dv) / BLOCK) | 0) * across + (((u + middle * du) / BLOCK) | 0);
    const top = tops[block] - sensorAltitude;
    if (top <= near * (steepest + drop * near) && top <= far * (steepest + drop * near)) continue;
    for (let s = near; s <= far; s++) {
      const height = interpolate(terrain, u + s * du, v + s * dv) - sensorAltitude;
      if (height > s * (steepest + drop * s)) steepest = height / s - drop * s;
    }
  }
  return Math.max(floor, sensorAltitude + (steepest + drop * length) * length);
}

/** The s from which `start + s × step` is within 0 to `most`. */
function entry(start: number, step: number, most: number): number {
  if (step === 0) return start >= 0 && start <= most ? -Infinity : Infinity;
  return ((step > 0 ? 0 : most) - start) / step;
}
