import inPolygon from 'point-in-polygon-hao';
import { fieldAtHeight, threatAt, threatField } from '../../macro/threat.js';
import { RADIANS, wrap } from '../../math/angles.js';
import { boundsOf } from '../../math/polygon.js';
import { surfaceAt, type Site } from '../../model/mask.js';
import type { Mission, SearchRegion, SearchSettings, Sensor } from '../../model/mission.js';
import type { BearingProfile } from '../choosers/bearing-profile.js';
import { CellView, surveyCells } from './cell-view.js';
import { halfHeight } from './elevation.js';
import type { Sky } from '../choosers/sky.js';
import { CLUTTER, UNWATCHED_TICKS } from '../tuning.js';

/** E exp(c / speedScale) for a closing speed c with a σ of speedScale: an unknown target is not at rest. */
const MOVING = Math.exp(0.5);

/** The R2 sequence, which sets each cell's point off its middle, so that no row of them lines up with a beam. */
const SCATTER = [0.7548776662466927, 0.5698402909980532];
const GOLDEN = 0.6180339887498949;

/** One point for each cell of a region, or its corners if it is too thin to hold any. */
export function cellPoints({ polygon }: SearchRegion, cellSize: number): number[][] {
  const { west, east, south, north } = boundsOf(polygon);
  const [columns, rows] = [Math.ceil((east - west) / cellSize), Math.ceil((north - south) / cellSize)];
  const ring = [[...polygon, polygon[0]]];
  const points = Array.from({ length: columns * rows }, (_, cell) => [
    west + (((cell % columns) + ((0.5 + cell * SCATTER[0]) % 1)) * (east - west)) / columns,
    south + ((Math.floor(cell / columns) + ((0.5 + cell * SCATTER[1]) % 1)) * (north - south)) / rows,
  ]).filter((point) => inPolygon(point, ring) !== false);
  return points.length > 0 ? points : polygon;
}

/** The altitude of a region's nth point, over ground of this height. Together they fill the region's `altitudes` evenly. */
export function altitudeOver({ altitudes }: SearchRegion, ground: number, nth: number): number {
  if (!altitudes) return ground;
  const [low, high] = altitudes.map((altitude) => Math.max(altitude, ground));
  return low + ((0.5 + nth * GOLDEN) % 1) * (high - low);
}

export const keyOf = (x: number, y: number, side: number): string => `${Math.floor(x / side)} ${Math.floor(y / side)}`;

const NONE: Float64Array = new Float64Array(0);

const NO_SEARCH: SearchSettings = { regions: [], cells: 0, cellSize: 1, missDistance: 0, minShare: 0 };

/** The targets that nobody has found yet: how many are expected in each cell. Arrivals add to them, and looks thin them. */
export class SearchGrid {
  x = NONE;
  y = NONE;
  z = NONE;
  undetected = NONE;
  settings = NO_SEARCH;
  /** How long a target that a look finds has lately gone unfound. */
  sweepSeconds = 0;
  /** Of late: how often each cell has been looked at, and the sum of those. */
  private looks = NONE;
  cellLooks = 0;
  /** The targets that each cell's last look was expected to find. */
  private found = NONE;
  /** The cells in each of the squares that false tracks are counted by. */
  private readonly places = new Map<string, number[]>();
  /** Each cell's place in the mission's regions. */
  private region = new Uint8Array(0);
  /** Targets a second. */
  private arrivals = NONE;
  /** Of an undetected target in the cell, each second: threat × missDistance². */
  private cost = NONE;
  /** The part of each cell's worth that the coming tick's other looks leave. */
  private left = NONE;
  private readonly views = new Map<string, CellView>();

  /** Lays out a mission's cells. What is known of them stays if they are the same as before. */
  adopt(mission: Mission): void {
    const { regions, cellSize, missDistance } = (this.settings = mission.search ?? NO_SEARCH);
    const cells = regions.flatMap((region, index) => {
      const points = cellPoints(region, cellSize);
      return points.map(([x, y]) => ({ x, y, index, arrivals: region.arrivalsPerMinute / 60 / points.length }));
    });
    const same = this.x.length === cells.length && cells.every(({ x, y }, n) => x === this.x[n] && y === this.y[n]);
    this.views.clear();
    this.x = Float64Array.from(cells, ({ x }) => x);
    this.y = Float64Array.from(cells, ({ y }) => y);
    this.z = Float64Array.from(cells, ({ x, y, index }, n) =>
      altitudeOver(regions[index], surfaceAt(mission, x, y), n),
    );
    this.region = Uint8Array.from(cells, ({ index }) => index);
    this.arrivals = Float64Array.from(cells, ({ arrivals }) => arrivals);
    const field = threatField(mission);
    const scale = (mission.assets.length > 0 ? MOVING : 1) * missDistance ** 2;
    this.cost = Float64Array.from(
      cells,
      ({ x, y }, n) => scale * threatAt(fieldAtHeight(field, this.z[n], 0), Float64Array.of(x, 0, y, 0), 0),
    );
    this.left = new Float64Array(cells.length).fill(1);
    const unwatched = UNWATCHED_TICKS * mission.radar.tickSeconds;
    if (same) return;
    this.undetected = this.arrivals.map((rate) => rate * unwatched);
    [this.found, this.looks] = [this.undetected.slice(), new Float64Array(cells.length)];
    [this.sweepSeconds, this.cellLooks] = [unwatched, 0];
    this.places.clear();
    cells.forEach(({ x, y }, cell) => {
      const key = keyOf(x, y, CLUTTER.placeCells * cellSize);
      if (!this.places.get(key)?.push(cell)) this.places.set(key, [cell]);
    });
  }

  /** The targets that the look which began a track here was expected to find in its cell. Undefined outside the regions. */
  findableAt(x: number, y: number): number | undefined {
    const distance = (cell: number): number => (this.x[cell] - x) ** 2 + (this.y[cell] - y) ** 2;
    const cell = this.cellsAround(x, y)?.reduce((nearest, one) => (distance(one) < distance(nearest) ? one : nearest));
    return cell === undefined ? undefined : this.found[cell] + this.undetected[cell];
  }

  cellLooksAround(x: number, y: number): number {
    return this.cellsAround(x, y)?.reduce((sum, cell) => sum + this.looks[cell], 0) ?? 0;
  }

  fadeLooks(kept: number): void {
    for (let cell = 0; cell < this.looks.length; cell++) this.looks[cell] *= kept;
    this.cellLooks *= kept;
  }

  grow(seconds: number): void {
    const { undetected, arrivals } = this;
    for (let cell = 0; cell < undetected.length; cell++) undetected[cell] += arrivals[cell] * seconds;
  }

  /** Begins the choice of a tick's looks. */
  release(): void {
    this.left.fill(1);
  }

  /** Brings a sensor's view up to date, and says which regions it can see any of. */
  survey(site: Site, sensor: Sensor, platform: Float64Array): boolean[] {
    if (!this.views.has(sensor.id)) this.views.set(sensor.id, new CellView(this.x.length));
    const view = this.views.get(sensor.id)!;
    if (surveyCells(view, this, site, sensor.radar, platform)) {
      view.regions = this.settings.regions.map(() => false);
      for (let cell = 0; cell < this.x.length; cell++)
        if (view.chance[cell] > 0) view.regions[this.region[cell]] = true;
    }
    return view.regions;
  }

  /**
   * Adds every cell's worth to a sensor's profile, and returns their sum. `health` is the factor on its pd. Here and
   * below, a pencil beam has the elevation `beamElevation`.
   */
  offer({ id, radar }: Sensor, health: number, profile: BearingProfile, beamElevation?: number): number {
    const { azimuth, elevation, chance } = this.views.get(id)!;
    const halfUp = halfHeight(radar);
    let total = 0;
    for (let cell = 0; cell < azimuth.length; cell++) {
      if (chance[cell] === 0 || (beamElevation !== undefined && Math.abs(elevation[cell] - beamElevation) > halfUp))
        continue;
      const worth = this.worthOf(cell, health * chance[cell]);
      profile.add(azimuth[cell], 0, worth);
      total += worth;
    }
    return total;
  }

  /** The middle of one of a pencil beam's bars. They begin at the edge of the cells that is nearer to level, where most lie. */
  firstBar({ id, radar }: Sensor): number | undefined {
    const { lowest, highest } = this.views.get(id)!;
    if (lowest > highest) return undefined;
    const inward = Math.min(halfHeight(radar) * (1 - 1e-6), (highest - lowest) / 2);
    return Math.abs(lowest) < Math.abs(highest) ? lowest + inward : highest - inward;
  }

  /** Adds every cell's worth by both its angles. */
  chart(sensor: string, health: number, sky: Sky): void {
    const { azimuth, elevation, chance } = this.views.get(sensor)!;
    for (let cell = 0; cell < azimuth.length; cell++) {
      if (chance[cell] > 0) sky.add(azimuth[cell], elevation[cell], this.worthOf(cell, health * chance[cell]), false);
    }
  }

  /** Adds the worth of the cells along a bearing to a profile of elevations. */
  offerElevations(sensor: Sensor, health: number, bearing: number, profile: BearingProfile): void {
    const { elevation } = this.views.get(sensor.id)!;
    this.eachLit(sensor, health, bearing, undefined, (cell, pd) =>
      profile.add(elevation[cell], 0, this.worthOf(cell, pd)),
    );
  }

  /** What a look along a bearing is worth to the search, and the cell that adds most to that. */
  appraise(sensor: Sensor, health: number, bearing: number, beamElevation?: number): { worth: number; cell?: number } {
    const appraisal: { worth: number; cell?: number } = { worth: 0 };
    let most = 0;
    this.eachLit(sensor, health, bearing, beamElevation, (cell, pd) => {
      const worth = this.worthOf(cell, pd);
      appraisal.worth += worth;
      if (worth > most) [appraisal.cell, most] = [cell, worth];
    });
    return appraisal;
  }

  /** A look has been chosen, which leaves less for the tick's others. */
  claim(sensor: Sensor, health: number, bearing: number, beamElevation?: number): void {
    this.eachLit(sensor, health, bearing, beamElevation, (cell, pd) => this.claimCell(cell, pd));
  }

  /** A look has been made. Whatever it found is now a track. */
  thin(sensor: Sensor, health: number, bearing: number, beamElevation?: number): void {
    this.eachLit(sensor, health, bearing, beamElevation, (cell, pd) => this.thinCell(cell, pd));
  }

  thinCell(cell: number, pd: number): void {
    const { undetected, found, arrivals, looks } = this;
    const unfoundSeconds = undetected[cell] / arrivals[cell];
    this.sweepSeconds +=
      (unfoundSeconds - this.sweepSeconds) * Math.min((pd * unfoundSeconds) / this.sweepSeconds / looks.length, 1);
    undetected[cell] -= found[cell] = pd * undetected[cell];
    looks[cell]++;
    this.cellLooks++;
  }

  claimCell(cell: number, pd: number): void {
    this.left[cell] *= (1 - pd) ** 2;
  }

  viewOf({ id }: Sensor): CellView {
    return this.views.get(id)!;
  }

  /** The size that an array searches a cell for, in m². */
  rcsIn(cell: number): number {
    return this.settings.regions[this.region[cell]].rcs ?? 1;
  }

  private cellsAround(x: number, y: number): number[] | undefined {
    return this.places.get(keyOf(x, y, CLUTTER.placeCells * this.settings.cellSize));
  }

  /**
   * In m² s, like a track's. Looked at every T seconds, a cell holds λ = a T / pd before a look and a T (2 − pd) / 2 pd
   * on average. T² times the slope of that mean in T is what one more look saves: pd (2 − pd) λ² / 2a.
   */
  worthOf(cell: number, pd: number): number {
    const expected = this.undetected[cell];
    return (this.left[cell] * this.cost[cell] * pd * (2 - pd) * expected * expected) / (2 * this.arrivals[cell]);
  }

  private eachLit(
    { id, radar }: Sensor,
    health: number,
    bearing: number,
    beamElevation: number | undefined,
    visit: (cell: number, pd: number) => void,
  ): void {
    const view = this.views.get(id);
    if (!view) return;
    const { azimuth, elevation, chance } = view;
    const [half, halfUp] = [(radar.beamWidthDeg! * RADIANS) / 2, halfHeight(radar)];
    const middle = wrap(bearing);
    for (let cell = 0; cell < azimuth.length; cell++) {
      const apart = Math.abs(azimuth[cell] - middle);
      if ((apart > half && apart < 2 * Math.PI - half) || chance[cell] === 0) continue;
      if (beamElevation === undefined || Math.abs(elevation[cell] - beamElevation) <= halfUp)
        visit(cell, health * chance[cell]);
    }
  }
}
