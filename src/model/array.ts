import { clamp, RADIANS, wrap } from '../math/angles.js';
import type { RadarSettings } from './mission.js';
import { HEADING, NORTH } from './platform.js';

/* A phased array: what a look of some length brings, and where its face can point. docs/arrays.md has the equations. */

/** What a stream's client has told of an array. */
export interface ArrayState {
  /** Of the coming tick, in place of the mission's. */
  share?: number;
  /** Where a turning face is now, in radians from the sector's `from`. */
  boresight?: number;
}

/** However strong the echo, this part of the reference variances is left. */
export const NOISE_FLOOR = 0.1;

/** Further from boresight than this, a face does not look: under 1% of its SNR is left. */
export const WIDEST_SCAN = 80 * RADIANS;

/** The two-way gain of a Gaussian beam is exp(−this × (δ / its width)²). */
export const PATTERN = 8 * Math.LN2;

export const toDecibels = (ratio: number): number => 10 * Math.log10(ratio);
export const fromDecibels = (decibels: number): number => Math.exp((decibels * Math.LN10) / 10);

export function isArray({ radar }: { radar: { array?: object } }): boolean {
  return radar.array !== undefined;
}

/** Radians a second, clockwise. */
export function turnRateOf({ array }: RadarSettings): number {
  return 6 * (array?.rpm ?? 0) * RADIANS;
}

/** The bearing on the plane from which a radar's sector and boresight are measured. */
export function datumOf({ sector }: RadarSettings, platform: Float64Array): number {
  return platform[sector?.from === 'heading' ? HEADING : NORTH];
}

/** The beam's gain g along one axis, for a target that is only known to within a σ. */
export interface MeanGain {
  /** That the beam takes the target in, when it points at the estimate. */
  inBeam: number;
  /** If it does, g = peak × exp(−falloff × δ²), with δ from the estimate. */
  peak: number;
  falloff: number;
}

/**
 * A long look cannot make up for a target that is not in the beam, so the mean of g would not do. The beam is taken to
 * be on or off instead, with the chance and the gain that give g its mean and, at δ = 0, its mean square.
 */
export function meanGain(width: number, sigma: number): MeanGain {
  const k = PATTERN / (width * width);
  const once = 1 + 2 * k * sigma * sigma;
  const twice = 2 * once - 1;
  return { inBeam: Math.sqrt(twice) / once, peak: Math.sqrt(once / twice), falloff: k / once };
}

/** In seconds from the start of the tick: when a look may start, and when its scan loss is least. */
export interface Window {
  opens: number;
  closes: number;
  best: number;
}

/** An array's face through one tick. Bearings are on the plane. */
export class Face {
  readonly turnRate: number;
  /** As the tick begins. */
  readonly boresight: number | undefined;
  /** Its sector, which turns with it: the middle as the tick begins, and half the width. */
  readonly center: number;
  readonly half: number;
  private readonly tickSeconds: number;

  constructor(radar: RadarSettings, platform: Float64Array, state: ArrayState) {
    const { sector, array } = radar;
    const datum = datumOf(radar, platform);
    const written = array!.boresightDeg === undefined ? undefined : array!.boresightDeg * RADIANS;
    this.turnRate = turnRateOf(radar);
    this.tickSeconds = radar.tickSeconds;
    const turned = this.turnRate === 0 ? 0 : (state.boresight ?? written!) - written!;
    this.boresight = written === undefined ? undefined : datum + written + turned;
    this.center = datum + (sector?.centerDeg ?? 0) * RADIANS + turned;
    this.half = ((sector?.widthDeg ?? 360) * RADIANS) / 2;
  }

  /** cos θ of a look that starts so many seconds into the tick. It takes θ's cube from the SNR, and widens the beam. */
  cosine(bearing: number, elevation: number, seconds: number): number {
    if (this.boresight === undefined) return 1;
    const cosine = Math.cos(bearing - this.boresight - this.turnRate * seconds) * Math.cos(elevation);
    return Math.max(cosine, Math.cos(WIDEST_SCAN));
  }

  /** Undefined if the face cannot look along this bearing at any time in the tick. */
  windowFor(bearing: number): Window | undefined {
    const { boresight, center, half, turnRate, tickSeconds } = this;
    if (turnRate === 0) {
      const isAhead = boresight === undefined || Math.abs(wrap(bearing - boresight)) <= WIDEST_SCAN;
      return isAhead && Math.abs(wrap(bearing - center)) <= half
        ? { opens: 0, closes: tickSeconds, best: 0 }
        : undefined;
    }
    const { opens, closes, best } = this.passOver(bearing);
    const [from, to] = [Math.max(opens, 0), Math.min(closes, tickSeconds)];
    return from <= to ? { opens: from, closes: to, best: clamp(best, from, to) } : undefined;
  }

  /** The pass of a turning face over this bearing that is nearest to the middle of the tick. */
  passOver(bearing: number): Window {
    const { boresight, center, half, turnRate, tickSeconds } = this;
    const best = tickSeconds / 2 + wrap(bearing - boresight! - (turnRate * tickSeconds) / 2) / turnRate;
    const middle = half < Math.PI ? best - wrap(center - boresight!) / turnRate : best;
    const [scan, sector] = [WIDEST_SCAN / Math.abs(turnRate), half / Math.abs(turnRate)];
    return { opens: Math.max(best - scan, middle - sector), closes: Math.min(best + scan, middle + sector), best };
  }
}
