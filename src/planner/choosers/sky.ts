import { clamp, TURN, wrap } from '../../math/angles.js';
import { PENCIL } from '../tuning.js';

/** Bins are half a beam each way, unless there would then be more than these. */
const MOST = { columns: 720, rows: 360 };

export interface Direction {
  bearing: number;
  elevation: number;
}

/** Worth spread coarsely over bearing and elevation. A look takes in two bins by two. Only bins in use cost time. */
export class Sky {
  private worth = new Float64Array(0);
  /** For each bin, the largest claim of a track in it, and the elevation of that. */
  private heaviest = new Float64Array(0);
  private elevation = new Float64Array(0);
  private readonly used: number[] = [];
  private columns = 0;
  private width = 0;
  private height = 0;
  private beamHeight = 0;
  /** The bearing at which the first column begins, and the elevation of the first row. That row and the last stay empty. */
  private left = 0;
  private bottom = 0;
  private inBars = false;

  /** Bins are laid so that `start` is one of the choices. `inBars`, the others are whole beams above and below it. */
  reset(beamWidth: number, beamHeight: number, start: Direction, inBars: boolean): void {
    for (const bin of this.used) this.worth[bin] = this.heaviest[bin] = 0;
    this.used.length = 0;
    this.columns = clamp(Math.round((2 * TURN) / beamWidth), 2, MOST.columns);
    this.width = TURN / this.columns;
    this.height = Math.max(beamHeight / 2, Math.PI / MOST.rows);
    this.beamHeight = beamHeight;
    this.inBars = inBars && this.height === beamHeight / 2;
    this.left = start.bearing;
    this.bottom = start.elevation - 2 * this.height * Math.ceil((start.elevation + Math.PI / 2) / this.height / 2 + 1);
    const size = this.columns * (Math.ceil(Math.PI / this.height) + 7);
    if (this.worth.length >= size) return;
    [this.worth, this.heaviest, this.elevation] = [0, 1, 2].map(() => new Float64Array(size));
  }

  add(azimuth: number, elevation: number, worth: number, isTrack: boolean): void {
    if (!(worth > 0)) return;
    const { columns } = this;
    const column = ((wrap(azimuth - this.left) / this.width + columns) | 0) % columns;
    const row = ((clamp(elevation, -Math.PI / 2, Math.PI / 2) - this.bottom) / this.height) | 0;
    const bin = row * columns + column;
    if (this.worth[bin] === 0) this.used.push(bin);
    this.worth[bin] += worth;
    // A beam lower than a bin must be told just where a cell is, too.
    if (worth <= this.heaviest[bin] || (!isTrack && this.inBars)) return;
    this.heaviest[bin] = worth;
    this.elevation[bin] = elevation;
  }

  /** The direction with the most worth for each tick that it takes, if any has some, and whether that is on a bar. */
  best(ticksTo: (bearing: number, elevation: number) => number): (Direction & { isBar: boolean }) | undefined {
    const { worth, heaviest, columns, inBars } = this;
    let best: ReturnType<Sky['best']>;
    let most = 0;
    for (const bin of this.used) {
      const column = bin % columns;
      const row = (bin - column) / columns;
      // Each of the bin's corners is the middle of a look.
      for (let corner = 0; corner < 4; corner++) {
        const east = corner & 1;
        const up = corner >> 1;
        if (inBars && (row + up) % 2) continue;
        const beside = bin - column + ((column + (east ? 1 : columns - 1)) % columns);
        const over = up ? columns : -columns;
        const sum = worth[bin] + worth[beside] + worth[bin + over] + worth[beside + over];
        if (sum <= most) continue;
        const bearing = this.left + (column + east) * this.width;
        const middle = this.bottom + (row + up) * this.height;
        const rate = sum / ticksTo(bearing, middle);
        if (rate <= most) continue;
        const top = [beside, bin + over, beside + over].reduce((a, b) => (heaviest[b] > heaviest[a] ? b : a), bin);
        const isBar = inBars && heaviest[top] < PENCIL.leavesBar * sum;
        const room = isBar ? Infinity : PENCIL.wellInside * this.beamHeight;
        best = {
          bearing,
          elevation: clamp(middle, this.elevation[top] - room, this.elevation[top] + room),
          isBar,
        };
        most = rate;
      }
    }
    return best;
  }
}
