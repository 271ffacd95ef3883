import type { Face } from '../../../model/array.js';
import type { RadarSettings } from '../../../model/mission.js';
import { ALTITUDE } from '../../../model/platform.js';
import { snrRate } from '../../../model/sensor.js';
import type { CellView } from '../../beliefs/cell-view.js';
import type { SearchGrid } from '../../beliefs/search-grid.js';
import { levelOf, SEARCH_CURVE } from './curves.js';
import { binsOf, prospectAt, type Prospect } from './prospect.js';
import type { ArrayChoice, Patch, Patches } from './state.js';
import { PATCHES } from './tuning.js';

function layOut(grid: SearchGrid, view: CellView, radar: RadarSettings): Patch[] {
  const { x, y, z } = grid;
  const { azimuth, elevation, inReach, platform } = view;
  const keyOf = binsOf(radar, PATCHES.beams);
  const columns = new Map<number, { azimuth: number; elevation: number; count: number; bands: Map<number, Patch> }>();
  for (let cell = 0; cell < x.length; cell++) {
    if (inReach[cell] === 0) continue;
    const key = keyOf(azimuth[cell], elevation[cell]);
    if (!columns.has(key)) columns.set(key, { azimuth: 0, elevation: 0, count: 0, bands: new Map() });
    const column = columns.get(key)!;
    column.azimuth += azimuth[cell];
    column.elevation += elevation[cell];
    column.count++;

    const range = Math.sqrt(
      (x[cell] - platform![0]) ** 2 + (y[cell] - platform![2]) ** 2 + (z[cell] - platform![ALTITUDE]) ** 2,
    );
    const snr = grid.rcsIn(cell) * snrRate(radar, Math.max(range, 1));
    const band = Math.round(Math.log(snr) / Math.log(PATCHES.snrRatio));
    if (!column.bands.has(band)) column.bands.set(band, { azimuth: 0, elevation: 0, cells: [], snrRate: 0 });
    const patch = column.bands.get(band)!;
    patch.snrRate += (snr - patch.snrRate) / patch.cells.push(cell);
  }
  return [...columns.values()].flatMap(({ azimuth, elevation, count, bands }) =>
    Array.from(bands.values(), (patch) =>
      Object.assign(patch, { azimuth: azimuth / count, elevation: radar.beamHeightDeg ? elevation / count : 0 }),
    ),
  );
}

/** `known`, unless the sensor's view of the cells has changed since. */
export function patchesFor(
  known: Patches | undefined,
  grid: SearchGrid,
  view: CellView,
  radar: RadarSettings,
): Patches {
  return known && known.from === view.platform ? known : { from: view.platform, all: layOut(grid, view, radar) };
}

/** The patches that the face can look at in the coming tick. `health` is the factor on the sensor's pd. */
export function searchProspects(
  { all }: Patches,
  grid: SearchGrid,
  { chance }: CellView,
  radar: RadarSettings,
  face: Face,
  health: number,
): Prospect[] {
  const prospects: Prospect[] = [];
  for (const patch of all) {
    const prospect = prospectAt(radar, face, patch, 0, 0);
    if (!prospect) continue;
    prospect.patch = patch;
    prospect.level += levelOf(patch.snrRate);
    prospect.curve = SEARCH_CURVE;
    for (const cell of patch.cells) prospect.worth += grid.worthOf(cell, health * chance[cell]);
    prospects.push(prospect);
  }
  return prospects;
}

/** Visits each cell that an array's look searches, with its pd. */
export function eachSearched(
  { patches }: ArrayChoice,
  { chance }: CellView,
  health: number,
  visit: (cell: number, pd: number) => void,
): void {
  for (const { cells, pd } of patches) for (const cell of cells) if (chance[cell] > 0) visit(cell, health * pd);
}
