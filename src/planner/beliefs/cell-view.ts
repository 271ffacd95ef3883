import { RADIANS } from '../../math/angles.js';
import { hasMask, Mask, type Site } from '../../model/mask.js';
import type { RadarSettings } from '../../model/mission.js';
import { sectorOf, Sighting } from '../../model/sensor.js';
import { RAYS, STALE_VIEW } from '../tuning.js';

type Cells = Record<'x' | 'y' | 'z', Float64Array> & { settings: { cellSize: number } };

/** How the search cells stand to one sensor. */
export class CellView {
  /** Where the sensor was when this was worked out. */
  platform: Float64Array | undefined;
  sectorCenter = 0;
  readonly azimuth: Float64Array;
  readonly elevation: Float64Array;
  /** Of detecting a target there if the beam takes it in: were nothing in the way, and by the map. */
  readonly inReach: Float64Array;
  readonly chance: Float64Array;
  /** 1 where the map hides the cell. So many lines of sight have been traced, and so many are yet to be since it moved. */
  readonly hidden: Uint8Array;
  traced = 0;
  untraced = 0;
  /** The elevations of the cells in reach. */
  lowest = Infinity;
  highest = -Infinity;
  /** Whether any of each region can be seen. */
  regions: boolean[] = [];

  constructor(cells: number) {
    [this.azimuth, this.elevation, this.inReach, this.chance] = [0, 1, 2, 3].map(() => new Float64Array(cells));
    this.hidden = new Uint8Array(cells);
  }
}

/** Brings a view up to date, and returns whether it may have changed. */
export function surveyCells(
  view: CellView,
  cells: Cells,
  site: Site,
  radar: RadarSettings,
  platform: Float64Array,
): boolean {
  const { x, y, z } = cells;
  const { platform: old, azimuth, elevation, inReach, chance, hidden } = view;
  const sectorCenter = sectorOf(radar, platform)?.center ?? 0;
  const moved = old ? Math.hypot(...[0, 2, 4].map((k) => platform[k] - old[k])) : Infinity;
  const hasMoved = moved > STALE_VIEW.cells * cells.settings.cellSize;
  const isStale = hasMoved || Math.abs(sectorCenter - view.sectorCenter) > STALE_VIEW.turnDeg * RADIANS;
  if (isStale) {
    const sighting = new Sighting(radar, platform, site.origin);
    [view.lowest, view.highest] = [Infinity, -Infinity];
    for (let cell = 0; cell < x.length; cell++) {
      inReach[cell] = sighting.ofPlace(x[cell], y[cell], z[cell]);
      chance[cell] = hidden[cell] ? 0 : inReach[cell];
      azimuth[cell] = sighting.azimuth;
      elevation[cell] = sighting.elevation;
      if (inReach[cell] === 0) continue;
      view.lowest = Math.min(view.lowest, sighting.elevation);
      view.highest = Math.max(view.highest, sighting.elevation);
    }
    [view.platform, view.sectorCenter] = [platform.slice(), sectorCenter];
    if (hasMask(site, radar)) view.untraced = x.length;
  }
  if (view.untraced === 0) return isStale;

  // Tracing them all would fill a tick, so after the first time they take turns.
  const mask = new Mask(site, radar);
  mask.moveTo(platform);
  const count = Math.min(view.untraced, old ? Math.ceil(RAYS.cellsPerSecond * radar.tickSeconds) : Infinity);
  for (let n = 0; n < count; n++) {
    const cell = view.traced++ % x.length;
    hidden[cell] = Number(mask.clearChance(x[cell], y[cell], z[cell]) < 0.5);
    chance[cell] = hidden[cell] ? 0 : inReach[cell];
  }
  view.untraced -= count;
  return true;
}
