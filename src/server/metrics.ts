import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Tally } from './tally.js';

const LATENCY_BUCKETS = [
  0.000025, 0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5,
];

/** No label holds a client's text, so the number of series is fixed. */
export class Metrics {
  readonly registry = new Registry();
  private readonly registers = [this.registry];

  readonly openStreams = new Gauge({
    name: 'radar_scheduler_open_streams',
    help: 'Tracker streams now open.',
    registers: this.registers,
  });

  readonly trainingSeconds = new Histogram({
    name: 'radar_scheduler_training_seconds',
    help: 'Time to train a policy bank.',
    labelNames: ['family'],
    buckets: [0.5, 1, 2, 5, 10, 30, 60, 300, 1800],
    registers: this.registers,
  });

  readonly scheduleSeconds = new Histogram({
    name: 'radar_scheduler_schedule_seconds',
    help: 'Time from the body of a schedule request to its reply.',
    buckets: LATENCY_BUCKETS,
    registers: this.registers,
  });

  readonly decisionSeconds = new Histogram({
    name: 'radar_scheduler_decision_seconds',
    help: 'Time from taking up a tick to sending its decision.',
    buckets: LATENCY_BUCKETS,
    registers: this.registers,
  });

  private readonly decisions = new Counter({
    name: 'radar_scheduler_decisions_total',
    help: 'Decisions sent.',
    labelNames: ['action', 'reason'],
    registers: this.registers,
  });

  private readonly rejectedTracks = new Counter({
    name: 'radar_scheduler_rejected_tracks_total',
    help: 'Tracks that could not be used.',
    labelNames: ['code'],
    registers: this.registers,
  });

  private readonly streamErrors = new Counter({
    name: 'radar_scheduler_stream_errors_total',
    help: 'Stream messages that were answered with an error.',
    labelNames: ['code'],
    registers: this.registers,
  });

  constructor() {
    collectDefaultMetrics({ register: this.registry });
  }

  count({ error, decision, rejected }: Tally): void {
    if (error) this.streamErrors.inc({ code: error });
    if (decision) this.decisions.inc(decision);
    rejected?.forEach((count, code) => this.rejectedTracks.inc({ code }, count));
  }
}
