import { turn } from '../drive.js';
import type { Gnn } from '../world.js';
import { assign } from './assignment.js';
import { initiate, predict, update } from './ekf.js';
import type { Detection, Estimate, LookReport, TrackReport } from './messages.js';

const DEGREES = 180 / Math.PI;

interface Held {
  /** As its latest detection left it. */
  report: TrackReport;
  hits: number;
  /** The looks that have missed it: all of them while it is tentative, and then those in a row. */
  misses: number;
}

/** The filter's model of a target. */
export interface TargetModel {
  /** The spectral density of its acceleration, in m²/s³. */
  q: number;
  /** The σ of a new track's velocity, on each axis. */
  velocitySigma: number;
}

/** Whether the look was on the place where the track is expected, and whether its gate may reach into the beam. */
function exposure(estimate: Estimate, look: LookReport, gate: number, q: number): { lit: boolean; near: boolean } {
  const { state, covariance: P } = estimate;
  const t = look.time - estimate.time;
  const dx = state[0] + t * state[1] - look.state[0];
  const dy = state[2] + t * state[3] - look.state[2];
  const ground2 = dx * dx + dy * dy;
  const range = Math.sqrt(ground2 + look.altitude ** 2);
  const outsideDeg = Math.abs(turn(look.bearingDeg, Math.atan2(dx, dy) * DEGREES)) - look.beamWidthDeg / 2;
  // The predicted variances in x and y together are no less than that across the beam.
  const variance = P[0][0] + P[2][2] + t * (2 * (P[0][1] + P[2][3]) + t * (P[1][1] + P[3][3] + (2 * q * t) / 3));
  const near = look.detections.some(
    ({ bearingDeg, bearingSigmaDeg }) =>
      turn(bearingDeg, Math.atan2(dx, dy) * DEGREES) ** 2 <
      gate * ((variance / ground2) * DEGREES ** 2 + bearingSigmaDeg ** 2),
  );
  return { lit: outsideDeg <= 0 && range >= look.minRange && range <= (look.maxRange ?? Infinity), near };
}

/**
 * A global-nearest-neighbour tracker that confirms at M of N. It knows only looks and detections. Confirmed tracks
 * choose first, tentative ones choose from what is left, and each detection left after that begins a track.
 */
export class GnnTracker {
  private held: Held[] = [];
  private serials = 0;

  constructor(
    private readonly settings: Gnn,
    private readonly model: TargetModel,
  ) {}

  /** Takes any number of looks, in order of time, and returns every track as its latest detection left it. */
  update(time: number, looks: LookReport[]): TrackReport[] {
    for (const look of looks) this.take(look);
    const { unseenSeconds, tentativeSeconds } = this.settings;
    this.held = this.held.filter(
      ({ report }) => time - report.time <= (report.tentative ? tentativeSeconds : unseenSeconds),
    );
    return this.held.map(({ report }) => report);
  }

  private take(look: LookReport): void {
    const { gate, confirmHits, confirmLooks, misses } = this.settings;
    const near: Held[] = [];
    const missed = new Set<Held>();
    for (const track of this.held) {
      const exposed = exposure(track.report, look, gate, this.model.q);
      if (exposed.near) near.push(track);
      if (look.sought?.includes(track.report.id) ?? exposed.lit) missed.add(track);
    }
    const unused = new Set(look.detections);
    const ranks = [false, true].map((tentative) => near.filter(({ report }) => report.tentative === tentative));
    for (const tracks of ranks) for (const track of this.associate(tracks, look, unused)) missed.delete(track);

    for (const track of missed) track.misses++;
    this.held = this.held.filter((track) =>
      track.report.tentative ? track.misses <= confirmLooks - confirmHits : track.misses < misses,
    );
    for (const detection of unused) {
      const estimate = initiate(look, detection, this.model.velocitySigma);
      const report = { id: `t${++this.serials}`, ...estimate, tentative: confirmHits > 1 };
      this.held.push({ report, hits: 1, misses: 0 });
    }
  }

  /** Updates the tracks that get one of the `unused` detections, and returns them. */
  private associate(tracks: Held[], look: LookReport, unused: Set<Detection>): Held[] {
    const pairs = tracks.flatMap((track) => {
      const prior = predict(track.report, look.time, this.model.q);
      return [...unused].map((detection) => {
        const { posterior, distance } = update(prior, look, detection);
        return { row: track, column: detection, cost: distance, posterior };
      });
    });
    return assign(pairs, this.settings.gate).map(({ row: track, column: detection, posterior }) => {
      unused.delete(detection);
      const tentative = ++track.hits < this.settings.confirmHits;
      if (!tentative) track.misses = 0;
      track.report = { id: track.report.id, ...posterior, tentative, snrDb: detection.snrDb };
      return track;
    });
  }
}
