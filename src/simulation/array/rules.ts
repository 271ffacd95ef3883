import { COVARIANCE } from '../../model/track.js';
import type { Track } from '../tracker.js';
import { DETECTION_THRESHOLD, type Place, type SimulatedArray } from './array.js';
import type { ArrayBaselineName, ArrayBaselineSettings } from './settings.js';

// The field's standard rules for which track an array looks at next, and for how long.

const RADIANS = Math.PI / 180;

/** A track as a baseline sees it before a tick. */
export interface Candidate {
  track: Track;
  place: Place;
  /** Its threat, over the mean of all. */
  weight: number;
  /** The variance of its acceleration. */
  agility: number;
  /** The SNR of a look of one second, at the size that has been learnt. */
  snrRate: number;
  /** Seconds since a look last lit it. */
  waited: number;
}

/** A look that a rule wants. The most urgent goes first. */
export interface Job {
  candidate: Candidate;
  seconds: number;
  urgency: number;
}

export type Rule = (candidates: Candidate[], time: number) => Job[];

type Maker<Name extends ArrayBaselineName> = (settings: ArrayBaselineSettings[Name], array: SimulatedArray) => Rule;

export const secondsFor = ({ snrRate }: Candidate, snrDb: number): number => 10 ** (snrDb / 10) / snrRate;

/** Those that have waited their interval, longest first. */
function byWait(intervalSeconds: number, length: (candidate: Candidate) => number): Rule {
  return (candidates) =>
    candidates
      .filter(({ waited }) => waited >= intervalSeconds - 1e-9)
      .map((candidate) => ({ candidate, seconds: length(candidate), urgency: candidate.waited }));
}

/** The σ of a track's bearing, in degrees. */
function bearingSigmaDeg({ track: { estimate: e }, place }: Candidate): number {
  const [sin, cos] = [Math.sin(place.bearingDeg * RADIANS), Math.cos(place.bearingDeg * RADIANS)];
  const across = cos * cos * e[COVARIANCE] - 2 * sin * cos * e[COVARIANCE + 2] + sin * sin * e[COVARIANCE + 7];
  return Math.sqrt(across) / place.range / RADIANS;
}

/** Van Keuk and Blackman (1993): long enough for a set SNR, once the error is a set part of the beam. */
const vanKeuk: Maker<'van-keuk'> =
  ({ snrDb, weightPower, sharpness }, { radar }) =>
  (candidates) =>
    candidates
      .map((candidate) => ({
        candidate,
        seconds: secondsFor(candidate, snrDb),
        urgency: (candidate.weight ** weightPower * bearingSigmaDeg(candidate)) / radar.settings.beamWidthDeg!,
      }))
      .filter(({ urgency }) => urgency >= sharpness);

/** A rate and a length for one track, with the radar time that they take and the weighted variance that they leave. */
interface Setpoint {
  seconds: number;
  interval: number;
  time: number;
  error: number;
}

/** In ticks. */
const INTERVALS = [1, 1.5, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 90];

function setpointsOf(
  { place, weight, agility, snrRate }: Candidate,
  array: SimulatedArray,
  marginDb: number,
): Setpoint[] {
  const { tickSeconds, azimuthSigmaDeg, rangeSigma } = array.radar.settings;
  const { lengths, overheadSeconds, share } = array.settings;
  const threeQuarters = (value: number): number => Math.sqrt(value * Math.sqrt(value));
  const sigmas = threeQuarters((place.range * azimuthSigmaDeg * RADIANS) ** 2) + threeQuarters(rangeSigma ** 2);
  const q = agility * tickSeconds;
  const all: Setpoint[] = [];
  for (const { seconds } of lengths) {
    if (seconds + overheadSeconds > share * tickSeconds + 1e-12) break;
    const snr = snrRate * seconds * 10 ** (-marginDb / 10);
    const pd = Math.exp(-DETECTION_THRESHOLD / (1 + snr));
    const noise = Math.SQRT2 * sigmas * threeQuarters(array.noiseFactor(snr));
    for (const ticks of INTERVALS) {
      const interval = ticks * tickSeconds;
      // On each axis, a filter's steady variance is √2 r^¾ (q Δ³)^¼, and a long gap adds about a fifth of q Δ³.
      const gap = interval / pd;
      const drift = q * gap * gap * gap;
      const error = weight * (noise * Math.sqrt(Math.sqrt(drift)) + 0.4 * drift);
      all.push({ seconds, interval, time: (seconds + overheadSeconds) / interval, error });
    }
  }
  return all;
}

function cheapest(setpoints: Setpoint[], price: number): Setpoint {
  let best = setpoints[0];
  for (const one of setpoints) if (one.error + price * one.time < best.error + price * best.time) best = one;
  return best;
}

/** Q-RAM: each second, a rate and a length for every track, at the one price of time that uses up the share. */
const qRam: Maker<'q-ram'> = ({ load, marginDb, earliest }, array) => {
  const plan = new WeakMap<Track, Setpoint>();
  let [plannedAt, price] = [-Infinity, NaN];
  const replan = (candidates: Candidate[]): void => {
    const menus = candidates.map((candidate) => setpointsOf(candidate, array, marginDb));
    // The price is sought in its logarithm, and near the last one.
    let [logPrice, step] = Number.isNaN(price) ? [15, 16] : [Math.log(price), 1];
    for (; step > 0.05; step /= 2) {
      const time = menus.reduce((sum, menu) => sum + cheapest(menu, Math.exp(logPrice)).time, 0);
      logPrice += time > load * array.settings.share ? step : -step;
    }
    price = Math.min(Math.max(Math.exp(logPrice), 1e-6), 1e30);
    candidates.forEach(({ track }, n) => plan.set(track, cheapest(menus[n], price)));
  };
  return (candidates, time) => {
    if (time - plannedAt >= 1 - 1e-9 && candidates.length > 0) {
      replan(candidates);
      plannedAt = time;
    }
    const jobs = candidates.map((candidate) => {
      const { track, waited } = candidate;
      if (!plan.has(track)) plan.set(track, cheapest(setpointsOf(candidate, array, marginDb), price));
      const { seconds, interval } = plan.get(track)!;
      return { candidate, seconds, urgency: waited / interval };
    });
    return jobs.filter(({ urgency }) => urgency >= earliest - 1e-9);
  };
};

export const RULES: { [Name in ArrayBaselineName]: Maker<Name> } = {
  'fixed-length': ({ seconds, intervalSeconds }, { settings }) =>
    byWait(intervalSeconds, () => seconds ?? settings.referenceSeconds),
  'van-keuk': vanKeuk,
  'q-ram': qRam,
  priority: ({ snrDb, intervalSeconds }) => byWait(intervalSeconds, (candidate) => secondsFor(candidate, snrDb)),
};
