import { clamp } from '../../math/angles.js';
import { quickExp } from '../../math/quick-exp.js';
import { fromDecibels, toDecibels } from '../../model/array.js';
import { THRESHOLD } from '../../model/sensor.js';
import { SIZE } from '../tuning.js';

/* How large is the target? A belief about its mean radar cross-section, from an array's looks. */

/** In dBsm, from an insect to a ship. */
const GRID = { least: -40, most: 50, step: 2.5 };

const DECIBELS = Array.from({ length: (GRID.most - GRID.least) / GRID.step + 1 }, (_, n) => GRID.least + n * GRID.step);
const AREAS = DECIBELS.map(fromDecibels);

/** `quickExp` goes no further. */
const LARGEST_EXPONENT = 300;

export interface Size {
  /** Of each size of the grid, before any look and now. */
  prior: number[];
  chances: number[];
  /** Their mean and σ, in dBsm. */
  meanDb: number;
  sigmaDb: number;
  /** The moment of its last look, if it has had one, and the `rcs` that they started from. */
  at: number;
  stated: number | undefined;
}

/** What a look at a target was, and what came of it. */
export interface Echo {
  /** The mean SNR that it would have had from 1 m². */
  unitSnr: number;
  /** That nothing but a weak echo kept the target from being detected, and that nothing else would have detected it. */
  lit: number;
  unaided: number;
  hit: boolean;
  snrDb?: number;
}

function bell(mean: number, sigma: number): number[] {
  const weights = DECIBELS.map((decibels) => Math.exp(-(((decibels - mean) / sigma) ** 2) / 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

const UNKNOWN = bell(SIZE.prior.mean, SIZE.prior.sigma);

function normalise(size: Size): Size {
  const { chances } = size;
  let total = 0;
  let sum = 0;
  let squares = 0;
  for (let n = 0; n < chances.length; n++) {
    total += chances[n];
    sum += chances[n] * DECIBELS[n];
    squares += chances[n] * DECIBELS[n] * DECIBELS[n];
  }
  for (let n = 0; n < chances.length; n++) chances[n] /= total;
  size.meanDb = sum / total;
  size.sigmaDb = Math.sqrt(Math.max(squares / total - size.meanDb ** 2, 0));
  return size;
}

/** `known`, unless there is none or the track has since stated another `rcs`. */
export function sizeFor(known: Size | undefined, stated: number | undefined): Size {
  if (known && (stated === undefined || stated === known.stated)) return known;
  const { sigma, wrong } = SIZE.stated;
  const near = stated === undefined ? undefined : bell(clamp(toDecibels(stated), GRID.least, GRID.most), sigma);
  const prior = near?.map((chance, n) => (1 - wrong) * chance + wrong * UNKNOWN[n]) ?? UNKNOWN;
  return normalise({ prior, chances: prior.slice(), meanDb: NaN, sigmaDb: NaN, at: Infinity, stated });
}

function drift(size: Size, now: number): void {
  const { chances, prior } = size;
  const seconds = Math.max(now - size.at, 0);
  const moved = Math.min((SIZE.drift * seconds) / (2 * GRID.step ** 2), 1 / 3);
  const changed = -Math.expm1(-seconds / SIZE.changeSeconds);
  for (let n = 0, below = chances[0]; n < chances.length; n++) {
    const here = chances[n];
    const above = n + 1 < chances.length ? chances[n + 1] : here;
    chances[n] = (1 - changed) * (here + moved * (below + above - 2 * here)) + changed * prior[n];
    below = here;
  }
  size.at = now;
}

/** Bayes' rule. A Swerling 1 echo of mean SNR S has a power, over the noise's, that is exponential with the mean 1 + S. */
export function weighSize(size: Size, { unitSnr, lit, unaided, hit, snrDb }: Echo, now: number): void {
  drift(size, now);
  const { chances } = size;
  // The tracker does not say whose SNR it is.
  const power = hit && snrDb !== undefined && unaided > 0.5 ? fromDecibels(snrDb) : undefined;
  for (let n = 0; n < chances.length; n++) {
    const perMean = 1 / (1 + unitSnr * AREAS[n]);
    if (power !== undefined) {
      const ratio = Math.min(power * perMean, LARGEST_EXPONENT);
      chances[n] *= ratio * quickExp(-ratio) + SIZE.outlier;
    } else {
      const missed = 1 - lit * quickExp(-THRESHOLD * perMean);
      chances[n] *= 1e-9 + (hit ? 1 - unaided * missed : missed);
    }
  }
  normalise(size);
}
