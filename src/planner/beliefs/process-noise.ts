import type { Mission } from '../../model/mission.js';
import { COVARIANCE } from '../../model/track.js';
import { NOISE } from '../tuning.js';

/** What a track's detections have shown of its motion. */
export class Agility {
  /** Its process noise over the stream's. */
  ratio = 1;
  /** After its last detection, if it has had one: the moment, the velocity, and the sum of the velocity variances. */
  at = NaN;
  vx = NaN;
  vy = NaN;
  variance = NaN;
}

/**
 * Measures how fast errors really grow. Between two detections t apart, any consistent filter with any sensors has
 *
 *     E |Δv|² + Δ(Pvx + Pvy) = 2 σ² T t
 *
 * for a white acceleration σ drawn every T seconds: what the noise adds is either seen or left in the covariance.
 */
export class ProcessNoise {
  /** The stream's σ², once a detection has told of it, and the inverse variance of that. */
  private learnt: number | undefined;
  private weight = 0;
  /** For how many whole measurements it has stayed within a factor of 2 of `steadyAt`. */
  samples = 0;
  private steadyAt = 0;
  /** The mean square of the measurements' errors, in their σ. White noise gives up to 2, and turns far more. */
  private scatter = 0;
  private surprises = NOISE.trackSamples;

  /** σ² of the stream's usual target. */
  variance({ targets }: Mission): number {
    return this.learnt ?? targets.accelerationSigma ** 2;
  }

  /** Where targets turn, true errors have fatter tails than a covariance says. This factor on it allows for them. */
  get margin(): number {
    return Math.min(Math.max(this.scatter / NOISE.whiteScatter, 1), NOISE.widestMargin);
  }

  /** Takes the track at `data[at]`, as a detection has just left it. One with its `own` σ² tells only of turns. */
  learn(agility: Agility, data: Float64Array, at: number, now: number, mission: Mission, own?: number): void {
    const seconds = now - agility.at;
    const change = (data[at + 1] - agility.vx) ** 2 + (data[at + 3] - agility.vy) ** 2;
    const before = agility.variance;
    const variance = (agility.variance = data[at + COVARIANCE + 4] + data[at + COVARIANCE + 9]);
    agility.at = now;
    agility.vx = data[at + 1];
    agility.vy = data[at + 3];
    // A tracker that never corrects a velocity is filtering covariances alone.
    if (!(seconds > 0) || change === 0) return;

    const scale = 2 * mission.radar.tickSeconds * seconds;
    const measured = (change + variance - before) / scale;
    // The measurement's σ is about the change that was to be expected, which is large while a track is settling.
    const settling = Math.max(before - variance, 0) / scale;
    const usual = Math.max(own ?? this.variance(mission), NOISE.leastSigma ** 2);
    const trust = (noise: number): number => (noise / (noise + NOISE.settling * settling)) ** 2;
    const surprise = Math.min(((measured - usual) / (usual + settling)) ** 2, NOISE.largestSurprise);
    this.surprises = Math.min(this.surprises + 1, NOISE.streamSamples);
    this.scatter += (surprise - this.scatter) / this.surprises;
    if (own !== undefined) return;

    const weight = trust(usual) / usual ** 2;
    // What was measured before the estimate last moved far is soon forgotten.
    const memory = Math.min(NOISE.trackSamples + 2 * this.samples, NOISE.streamSamples);
    this.weight = Math.min(this.weight || NOISE.missionSamples / usual ** 2, memory / usual ** 2) + weight;
    this.learnt = Math.max(usual + (weight / this.weight) * (measured - usual), usual / 2, NOISE.leastSigma ** 2);
    this.samples += trust(usual);
    if (Math.abs(Math.log2(this.learnt / this.steadyAt)) > 1) [this.steadyAt, this.samples] = [this.learnt, 0];

    const noise = usual * (1 + (agility.ratio - 1) * Math.exp(-seconds / NOISE.trackSeconds));
    const ratio = (noise + (trust(noise) * (measured - noise)) / NOISE.trackSamples) / this.learnt;
    agility.ratio = Math.min(Math.max(ratio, NOISE.calmest), NOISE.wildest);
  }
}
