import type { Step } from '../../drive/drive.js';
import type { Purpose } from '../../model/sensor-look.js';
import type { Lit } from '../coverage.js';
import type { ArrayChoice } from './array/state.js';

/** A look, and the grounds for it. */
export interface LookChoice extends Partial<Step> {
  purpose: Purpose;
  /** The claim that won it, and whether that is a promise. */
  why: string;
  isPromised?: boolean;
  /** A pencil beam's step in elevation. */
  tilt?: Step;
  lit: Lit[];
  /** The row, or else the search cell, that it is mainly for. */
  main?: number;
  cell?: number;
  /** The row that it is on its way to. */
  sought?: number;
  /** The sum of the bids that it serves, and each track's bid. */
  worth: number;
  bids?: Float64Array;
  array?: ArrayChoice;
}

export const NO_LOOK: LookChoice = { purpose: 'idle', why: 'none', lit: [], worth: 0 };

/** On the way to another bearing, a look is a track's only if that is likely to be in the beam. */
export const LIKELY_IN_BEAM = 0.5;
