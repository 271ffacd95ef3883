import type { TrackId } from '../../model/track.js';
import type { Exposure } from './exposure.js';
import { LOW_PD, SILENCE } from '../tuning.js';

/** Looks at a track, each counted for its chance of taking it in; the detections that the mission promised; and those made. */
export interface Hits {
  looks: number;
  expected: number;
  detected: number;
}

/** What one sensor's looks have brought, as plain counts that an operator can check. */
export class HitRate {
  /** Since the last reply; of late; and of late at a track that had not just missed, since a hidden one says little of pd. */
  readonly latest = noHits();
  readonly recent = noHits();
  fair = noHits();
  /** Page's cumulative sum: the log odds that it is dead, since when they have been positive, and against which tracks. */
  readonly silence = { logOdds: 0, at: -1, from: 0, suspectFrom: 0, tracks: [] as TrackId[], isProven: false };
  silent = false;
  low = false;
}

/**
 * What a look brought. `unaided` is the chance that nothing else would have, `real` that its track is then real, and
 * `falseHit` that a false alarm would have.
 */
type Outcome = Record<'hit' | 'fair', boolean> & Record<'unaided' | 'real' | 'falseHit', number>;

const noHits = (): Hits => ({ looks: 0, expected: 0, detected: 0 });

/** P(hit) = 1 − unaided (1 − real × pd), so hit − (1 − unaided) has the mean unaided × real × pd. */
function add(hits: Hits, { inBeam, moving, chance }: Exposure, { unaided, real, hit }: Outcome): void {
  hits.looks += unaided * real * inBeam * moving;
  hits.expected += unaided * real * inBeam * moving * chance;
  hits.detected += Number(hit) - (1 - unaided);
}

function forgetOld(hits: Hits): void {
  const kept = Math.min(LOW_PD.looks / hits.looks, 1);
  hits.looks *= kept;
  hits.expected *= kept;
  hits.detected *= kept;
}

/** Whether its misses call for a trial: looks at other tracks, to tell a dead sensor from a few hidden targets. */
export function isSuspect({ silent, silence }: HitRate): boolean {
  return silent || silence.logOdds > SILENCE.logOdds / 2;
}

function isLow({ looks, expected, detected }: Hits, wasLow: boolean): boolean {
  const bar = LOW_PD.part * expected;
  const margin = wasLow ? 0 : LOW_PD.sigmas * Math.sqrt(bar * (1 - bar / looks));
  return looks > LOW_PD.fewest && detected < bar - margin;
}

/** The sensor can see `inView` tracks. */
export function countOutcome(rate: HitRate, look: Exposure, outcome: Outcome, now: number, inView: number): void {
  const { unaided, real, hit } = outcome;
  const { silence } = rate;
  // A tick's hits are counted before its misses, so sums are judged and cut only between ticks.
  if (now > silence.at) {
    // While it may be dead, it is not yet said to be weak.
    if (!isSuspect(rate)) rate.low = isLow(rate.fair, rate.low);
    forgetOld(rate.fair);
    forgetOld(rate.recent);
    if (silence.logOdds <= 0) [silence.logOdds, silence.from, silence.tracks.length] = [0, now, 0];
    silence.at = now;
  }
  // Some trackers answer every share of a tick, and others only whole looks, so shares give no rate.
  if (look.share === 1) {
    add(rate.latest, look, outcome);
    add(rate.recent, look, outcome);
    if (outcome.fair) add(rate.fair, look, outcome);
  }

  if (!isSuspect(rate)) silence.suspectFrom = now;
  if (silence.tracks.length < 2 && silence.tracks[0] !== look.track.id) silence.tracks.push(look.track.id);
  const missed = 1 - real * look.share * look.inBeam * look.moving * Math.min(look.chance, SILENCE.weakestPd);
  const isProof = unaided > 0.99 && real > 0.5 && outcome.falseHit === 0;
  const ratio = hit ? (isProof ? 0 : (1 - unaided) / (1 - unaided * missed)) : 1 / missed;
  // Until the verdict, all the evidence is kept, since false alarms may follow. After it, a cap makes recovery quick.
  silence.logOdds = Math.min(silence.logOdds + Math.log(ratio), rate.silent ? SILENCE.logOdds : Infinity);
  // One hidden target proves nothing, unless it is the only one.
  silence.isProven = silence.logOdds >= SILENCE.logOdds && silence.tracks.length >= Math.min(inView, 2);
  judgeSilence(rate, now);
}

/** Call it on every tick too, since a tracker may have deleted every track before the sensor's time is up. */
export function judgeSilence(rate: HitRate, now: number): void {
  const { logOdds, isProven, suspectFrom } = rate.silence;
  rate.silent = rate.silent ? logOdds > 0 : isProven && now - suspectFrom >= SILENCE.seconds;
  // Its silence is no measure of the pd that it comes back with.
  if (rate.silent) [rate.fair, rate.low] = [noHits(), false];
}
