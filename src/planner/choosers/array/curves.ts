import { clamp } from '../../../math/angles.js';
import { fromDecibels } from '../../../model/array.js';
import { detectionFor } from '../../../model/sensor.js';
import { PD } from './tuning.js';

/*
 * What a look brings, against its SNR, for a target whose size is known to some σ. A tick weighs some 100,000 looks at
 * targets, so this is tabled. A `level` is an SNR in the table's steps, and adding levels multiplies SNRs.
 */

const STEPS_PER_DB = 4;
const [WEAKEST_DB, STRONGEST_DB] = [-10, 70];
const WIDEST_SIGMA_DB = 16;

/** Up to this level, no look is counted. */
export const SILENT = 0;
export const TOP = (STRONGEST_DB - WEAKEST_DB) * STEPS_PER_DB;

/** The steps in a factor of e. */
export const STEPS_PER_LN = (10 * STEPS_PER_DB) / Math.LN10;

export const stepsIn = (ratio: number): number => STEPS_PER_LN * Math.log(ratio);
export const levelOf = (snr: number): number => stepsIn(snr) - WEAKEST_DB * STEPS_PER_DB;
export const snrAt = (level: number): number => fromDecibels(level / STEPS_PER_DB + WEAKEST_DB);

/** By level. */
export interface Curve {
  pd: Float64Array;
  /** What a worth is multiplied by. For a track that is its pd. */
  gain: Float64Array;
  /** 1 / the SNR to expect, if there is a detection. */
  noise: Float64Array;
  /** Up to this level, pd is too small to be worth adding up. */
  unnoticed: number;
}

/** A normal variable, out to 3 σ. */
const POINTS = Array.from({ length: 25 }, (_, n) => (n - 12) / 4).map((z) => ({ z, weight: Math.exp((-z * z) / 2) }));
const TOTAL = POINTS.reduce((sum, { weight }) => sum + weight, 0);

function tabulate(sigmaDb: number): Curve {
  const [pd, noise] = [0, 1].map(() => new Float64Array(TOP + 1));
  for (let level = 0; level <= TOP; level++) {
    let meanLevel = 0;
    for (const { z, weight } of POINTS) {
      const own = level + z * sigmaDb * STEPS_PER_DB;
      const chance = (weight / TOTAL) * detectionFor(snrAt(own));
      pd[level] += chance;
      meanLevel += chance * own;
    }
    noise[level] = 1 / snrAt(meanLevel / pd[level]);
  }
  return {
    pd,
    gain: pd,
    noise,
    unnoticed: Math.max(
      pd.findIndex((chance) => chance >= PD.noticed),
      SILENT,
    ),
  };
}

const curves: Curve[] = [];

export function trackCurve(sigmaDb: number): Curve {
  const whole = clamp(Math.round(sigmaDb), 0, WIDEST_SIGMA_DB);
  return (curves[whole] ??= tabulate(whole));
}

const EXACT = trackCurve(0);

/** For a target of just the size that is searched for. A cell's worth goes as pd (2 − pd). */
export const SEARCH_CURVE: Curve = {
  pd: EXACT.pd,
  gain: EXACT.pd.map((pd) => pd * (2 - pd)),
  noise: EXACT.noise,
  unnoticed: EXACT.unnoticed,
};
