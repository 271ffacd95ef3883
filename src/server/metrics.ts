import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Tally } from './tally.js';

const LATENCY_BUCKETS = [
  0.000025, 0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5,
];

/** Replies are counted this many at a time. One by one, prom-client takes a tick past 1.5 × a bare server's. */
const BATCH = 64;

/** No label holds a client's text, so the number of series is fixed. */
export class Metrics {
  readonly registry = new Registry();
  private readonly uncounted: [tally: Tally, seconds: number][] = [];
  private readonly shared = { registers: [this.registry], collect: () => this.catchUp() };

  readonly openStreams = new Gauge({
    name: 'radar_scheduler_open_streams',
    help: 'Tracker streams now open.',
    ...this.shared,
  });

  readonly trainingSeconds = new Histogram({
    name: 'radar_scheduler_training_seconds',
    help: 'Time to train a policy bank.',
    labelNames: ['family'],
    buckets: [0.5, 1, 2, 5, 10, 30, 60, 300, 1800],
    ...this.shared,
  });

  readonly scheduleSeconds = new Histogram({
    name: 'radar_scheduler_schedule_seconds',
    help: 'Time from the body of a schedule request to its reply.',
    buckets: LATENCY_BUCKETS,
    ...this.shared,
  });

  private readonly decisionSeconds = new Histogram({
    name: 'radar_scheduler_decision_seconds',
    help: 'Time from taking up a tick to sending its decision.',
    buckets: LATENCY_BUCKETS,
    ...this.shared,
  });

  private readonly decisions = new Counter({
    name: 'radar_scheduler_decisions_total',
    help: 'Decisions sent.',
    labelNames: ['action', 'reason'],
    ...this.shared,
  });

  private readonly rejectedTracks = new Counter({
    name: 'radar_scheduler_rejected_tracks_total',
    help: 'Tracks that could not be used.',
    labelNames: ['code'],
    ...this.shared,
  });

  private readonly streamErrors = new Counter({
    name: 'radar_scheduler_stream_errors_total',
    help: 'Stream messages that were answered with an error.',
    labelNames: ['code'],
    ...this.shared,
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  count(tally: Tally, seconds: number): void {
    if (this.uncounted.push([tally, seconds]) >= BATCH) this.catchUp();
  }

  private catchUp(): void {
    for (const [{ error, decision, rejected }, seconds] of this.uncounted.splice(0)) {
      if (error) this.streamErrors.inc({ code: error });
      rejected?.forEach((count, code) => this.rejectedTracks.inc({ code }, count));
      if (!decision) continue;
      this.decisions.inc(decision);
      this.decisionSeconds.observe(seconds);
    }
  }
}
