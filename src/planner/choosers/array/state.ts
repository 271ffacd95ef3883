import type { ArrayState } from '../../../model/array.js';
import type { CellView } from '../../beliefs/cell-view.js';

export interface Direction {
  azimuth: number;
  elevation: number;
}

/** Search cells that lie in much the same direction, and give much the same SNR. */
export interface Patch extends Direction {
  cells: number[];
  /** Of a look of one second, on boresight, at the size that is searched for. */
  snrRate: number;
}

/** An array's patches, and the place from which they were laid out. */
export interface Patches {
  from: CellView['platform'];
  all: Patch[];
}

/** What a stream keeps of an array from tick to tick. */
export interface KeptArray extends ArrayState {
  patches?: Patches;
  /** `neededShare`, and the tick on which it was worked out. */
  needs?: { tick: number; share: number; outOfReach: number };
}

/** What a look's length makes of its chance of detecting a track. */
export interface EchoForecast {
  /** The factor on the chance in `Coverage`, and the pd that it stands for once the beam's footprint is allowed for. */
  chance: number;
  pd: number;
  /** The mean SNR that it would get from 1 m², and the factor on the measurement variances. */
  unitSnr: number;
  noise: number;
}

/** What an array's look has besides. */
export interface ArrayChoice {
  timing: { startSeconds: number; seconds: number; mode?: string };
  /** The parts of the array's share that it takes, and that a promise took. */
  part: number;
  promisedPart: number;
  /** The search cells on which it is the strongest look. */
  patches: { cells: number[]; pd: number }[];
}
