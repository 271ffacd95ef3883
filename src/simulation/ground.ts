import type { Grid } from '../model/terrain.js';

// The ground as it really is. It shares no code with the scheduler's terrain, so that it can judge that.

/** How the true ground departs from the mission's: its heights are so many times the map's, and it lies so far from it. */
export interface MapError {
  scale: number;
  shift: number[];
}

export const TRUE_MAP: MapError = { scale: 1, shift: [0, 0] };

/** A target on the surface reflects from this many metres above it. */
const VEHICLE_HEIGHT = 2;

export interface Point {
  x: number;
  y: number;
  altitude: number;
}

export class Ground {
  private readonly highest: number = 0;

  constructor(
    private readonly grid: Grid | undefined,
    private readonly error = TRUE_MAP,
    /** Of the smooth surface whose bulge makes the horizon. With no grid, it is the ground. */
    readonly level = 0,
  ) {
    for (let k = 0; grid && k < grid.heights.length; k++) {
      this.highest = Math.max(this.highest, error.scale * grid.heights[k]);
      this.level = Math.min(this.level, error.scale * grid.heights[k]);
    }
  }

  heightAt(x: number, y: number): number {
    if (!this.grid) return this.level;
    const { west, south, cellSize, columns, rows, heights } = this.grid;
    const { scale, shift } = this.error;
    const u = Math.min(Math.max((x - shift[0] - west) / cellSize, 0), columns - 1.000001);
    const v = Math.min(Math.max((y - shift[1] - south) / cellSize, 0), rows - 1.000001);
    const corner = Math.floor(v) * columns + Math.floor(u);
    const [east, north] = [u % 1, v % 1];
    const below = (1 - east) * heights[corner] + east * heights[corner + 1];
    const above = (1 - east) * heights[corner + columns] + east * heights[corner + columns + 1];
    return scale * ((1 - north) * below + north * above);
  }

  /** Walks from the target to the sensor, half a cell at a time, under a chord of an earth of this `radius`. */
  blocks(sensor: Point, { x, y, altitude }: Point, radius: number): boolean {
    if (!this.grid) return false;
    const start = Math.max(altitude, this.heightAt(x, y) + VEHICLE_HEIGHT);
    const distance = Math.hypot(sensor.x - x, sensor.y - y);
    const steps = Math.ceil((2 * distance) / this.grid.cellSize);
    for (let step = 1, last = start; step < steps; step++) {
      const part = step / steps;
      const ray = start + part * (sensor.altitude - start) - (part * (1 - part) * distance * distance) / (2 * radius);
      if (ray > this.highest && ray > last) return false;
      if (ray < this.heightAt(x + part * (sensor.x - x), y + part * (sensor.y - y))) return true;
      last = ray;
    }
    return false;
  }
}
