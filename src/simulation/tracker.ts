import { multiply, SYM4_INDEX } from '../math/sym4.js';
import { Look, LOOK_ROW } from '../model/measurement.js';
import type { RadarSettings } from '../model/mission.js';
import { motionOver, predictCovariance, predictTrack, type Motion } from '../model/motion.js';
import { ALTITUDE } from '../model/platform.js';
import { COVARIANCE, TRACK_SIZE, type TrackId } from '../model/track.js';
import type { Traits } from './array/variety.js';
import type { HeightFilter } from './height-filter.js';
import type { World } from './world.js';

/** An innovation of this many standard deviations is taken for a manoeuvre. */
const SURPRISE = 3;

export interface Detection {
  /** The tick of the look, and the tick on which the tracker hears of it. */
  tick: number;
  heardOn: number;
  radar: RadarSettings;
  /** Its altitude is that above the target, so an error of height never passes for one of range. */
  platform: Float64Array;
  /** The measurement variances are the radar's divided by this. */
  strength: number;
  /** The target's true state, and a standard normal error for each measurement. */
  state: Float64Array;
  errors: number[];
  snrDb?: number;
}

export interface Track extends Omit<Traits, 'rcs'> {
  id: TrackId;
  /** Its place in the order of starting. */
  serial: number;
  /** The state and packed covariance now, from all that has been heard. */
  estimate: Float64Array;
  /** The same as they stood after the latest detection heard, and that detection's tick. */
  measured: Float64Array;
  measuredOn: number;
  /** Of that detection, if an array made it. */
  snrDb?: number;
  /** The tick on which the tracker hears of the detection that started it. */
  knownFrom: number;
  /** Until this tick it is taken to be manoeuvring. */
  manoeuvreUntil: number;
  /** After its latest detection: the tracker's belief that it is turning. */
  turning: number;
  /** What a tracker that associates says of it: that it is not yet confirmed, and its chance of being real. */
  tentative?: boolean;
  existence?: number;
  /** Where targets fly, and a radar measures elevation. */
  height?: HeightFilter;
  /** Every detection from the oldest one not yet heard, each with the estimate that it starts from. */
  pending: (Detection & { prior: Float64Array })[];
}

/** Slant range, azimuth and range rate (2.7). */
export function measure(state: Float64Array, platform: Float64Array): number[] {
  const dx = state[0] - platform[0];
  const dy = state[2] - platform[2];
  const range = Math.max(Math.hypot(dx, dy, platform[ALTITUDE]), 1e-3);
  return [range, Math.atan2(dy, dx), (dx * (state[1] - platform[1]) + dy * (state[3] - platform[3])) / range];
}

function wrapAngle(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

/** A state with the covariance of a new track. */
export function firstEstimate({ initialError: { position, velocity } }: World, state: ArrayLike<number>): Float64Array {
  const estimate = new Float64Array(TRACK_SIZE);
  estimate.set(state);
  estimate[COVARIANCE] = estimate[COVARIANCE + 7] = position * position;
  estimate[COVARIANCE + 4] = estimate[COVARIANCE + 9] = velocity * velocity;
  return estimate;
}

/**
 * An extended Kalman filter. As a `covariance` tracker its estimates are the true states, and only the covariances are
 * filtered, which takes the measurement noise out of a comparison.
 */
export class Tracker {
  protected readonly look = new Look();
  private readonly quietSigma: number;
  private readonly quietStep: Motion;
  private serials = 0;

  constructor(protected readonly world: World) {
    this.quietSigma = world.habits?.accelerationSigma ?? world.mission.targets.accelerationSigma;
    this.quietStep = this.motion(this.quietSigma, 1);
  }

  start(id: TrackId, state: ArrayLike<number>, tick: number, knownFrom = tick): Track {
    const estimate = firstEstimate(this.world, state);
    const serial = this.serials++;
    const measured = estimate.slice();
    return { id, serial, estimate, measured, measuredOn: tick, knownFrom, manoeuvreUntil: 0, turning: 0, pending: [] };
  }

  accelerationSigma(track: Track, tick: number): number {
    if (tick < track.manoeuvreUntil) return this.world.manoeuvres!.accelerationSigma;
    return track.accelerationSigma ?? this.quietSigma;
  }

  /** Moves the track on to this tick from the one before. */
  predict(track: Track, tick: number): void {
    this.coast(track, tick - 1, tick);
  }

  /** Takes a detection made on this tick. It counts once `hear` has reached its `heardOn`. */
  expect(track: Track, detection: Detection): void {
    track.pending.push({ prior: track.estimate.slice(), ...detection });
  }

  /**
   * Uses the detections heard on this tick, and returns whether there were any. Radars with different delays are heard
   * out of order, so the filter goes back to the oldest one that was outstanding and runs forward again.
   */
  hear(track: Track, tick: number): boolean {
    const { pending, estimate } = track;
    if (!pending.some(({ heardOn }) => heardOn === tick)) return false;
    estimate.set(pending[0].prior);
    let at = pending[0].tick;
    for (const detection of pending) {
      this.coast(track, at, detection.tick);
      at = detection.tick;
      detection.prior.set(estimate);
      if (detection.heardOn > tick) continue;
      this.update(track, detection);
      track.measured.set(estimate);
      track.measuredOn = at;
      track.snrDb = detection.snrDb;
    }
    this.coast(track, at, tick);
    while (pending.length > 0 && pending[0].heardOn <= tick) pending.shift();
    return true;
  }

  protected motion(accelerationSigma: number, ticks: number): Motion {
    const { radar } = this.world.mission;
    return motionOver({ radar, targets: { accelerationSigma } }, ticks * radar.tickSeconds);
  }

  protected coast(track: Track, from: number, to: number): void {
    if (to === from) return;
    const sigma = this.accelerationSigma(track, from);
    const usual = to === from + 1 && sigma === this.quietSigma;
    predictTrack(track.estimate, 0, usual ? this.quietStep : this.motion(sigma, to - from));
  }

  private update(track: Track, detection: Detection): void {
    const { estimate } = track;
    if (this.world.tracker === 'covariance') estimate.set(detection.state);
    const innovations = this.innovate(estimate, detection);
    if (this.world.manoeuvres && this.surprises(estimate, innovations)) this.startManoeuvre(track, detection.tick);
    track.turning = Number(detection.tick < track.manoeuvreUntil);
    this.correct(estimate, innovations);
  }

  /** The update for the look last aimed. */
  protected correct(estimate: Float64Array, innovations: number[]): void {
    const { look } = this;
    look.update(estimate, COVARIANCE);

    // ŝ ← ŝ + K (z − h(ŝ)), with K = P⁺ Hᵀ R⁻¹
    innovations.forEach((innovation, k) => {
      const variance = look.rows[k * LOOK_ROW + 4];
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) {
          const P = estimate[COVARIANCE + SYM4_INDEX[4 * i + j]];
          estimate[i] += (P * look.rows[k * LOOK_ROW + j] * innovation) / variance;
        }
      }
    });
  }

  /** Aims the look at the estimate, and returns z − h(ŝ). */
  protected innovate(estimate: Float64Array, { radar, strength, state, platform, errors }: Detection): number[] {
    this.look.aim(estimate, 0, platform, 0);
    this.look.setNoise(radar, 1 / (strength * radar.looksPerTick));
    if (this.world.tracker === 'covariance') return [];
    const predicted = measure(estimate, platform);
    return measure(state, platform).map((exact, k) => {
      const difference = exact + Math.sqrt(this.look.rows[k * LOOK_ROW + 4]) * errors[k] - predicted[k];
      return k === 1 ? wrapAngle(difference) : difference;
    });
  }

  private surprises(estimate: Float64Array, innovations: number[]): boolean {
    const { rows } = this.look;
    const Ph = new Float64Array(4);
    return innovations.some((innovation, k) => {
      multiply(estimate, COVARIANCE, rows, k * LOOK_ROW, Ph, 0);
      const variance = Ph.reduce((sum, value, i) => sum + value * rows[k * LOOK_ROW + i], rows[k * LOOK_ROW + 4]);
      return innovation ** 2 > SURPRISE ** 2 * variance;
    });
  }

  /** The turn began some time after the last detection, so that gap gets the manoeuvre's process noise too. */
  private startManoeuvre(track: Track, tick: number): void {
    const { accelerationSigma, holdSeconds } = this.world.manoeuvres!;
    const noise = this.motion(accelerationSigma, Math.max(tick - track.measuredOn, 0));
    predictCovariance(track.estimate, COVARIANCE, { ...noise, seconds: 0 });
    track.manoeuvreUntil = tick + holdSeconds / this.world.mission.radar.tickSeconds;
  }
}
