import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Rejection, Reply } from '../wire/replies.js';
import { REASONS, type Reason } from '../wire/schemas/stream.js';

const LATENCY_BUCKETS = [
  0.000025, 0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5,
];

function tally(): Record<Reason, number> {
  return Object.fromEntries(REASONS.map((reason) => [reason, 0])) as Record<Reason, number>;
}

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

  private readonly decisionSeconds = new Histogram({
    name: 'radar_scheduler_decision_seconds',
    help: 'Time from taking up a tick to sending its decision.',
    buckets: LATENCY_BUCKETS,
    registers: this.registers,
    collect: () => this.observeLatencies(),
  });

  /** Handed over in batches, in which prom-client takes a fraction of the time for each. */
  private readonly latencies = new Float64Array(256);
  private latencyCount = 0;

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

  /** Counted here and handed over at each scrape, because prom-client builds a string for every labelled increment. */
  private decisions = { stop: tally(), continue: tally() };

  constructor() {
    collectDefaultMetrics({ register: this.registry });
    const counter: Counter = new Counter({
      name: 'radar_scheduler_decisions_total',
      help: 'Decisions sent.',
      labelNames: ['action', 'reason'],
      registers: this.registers,
      collect: () => {
        for (const [action, counts] of Object.entries(this.decisions)) {
          for (const reason of REASONS) if (counts[reason] > 0) counter.inc({ action, reason }, counts[reason]);
        }
        this.decisions = { stop: tally(), continue: tally() };
      },
    });
  }

  countReply(reply: Reply, seconds: number): void {
    if (reply.type === 'error') return this.streamErrors.inc({ code: reply.code });
    if (reply.rejected) this.countRejected(reply.rejected.map(({ code }) => code));
    if (reply.type !== 'decision') return;
    this.decisions[reply.action][reply.reason]++;
    this.latencies[this.latencyCount++] = seconds;
    if (this.latencyCount === this.latencies.length) this.observeLatencies();
  }

  countRejected(codes: Rejection['code'][]): void {
    for (const code of codes) this.rejectedTracks.inc({ code });
  }

  private observeLatencies(): void {
    for (let n = 0; n < this.latencyCount; n++) this.decisionSeconds.observe(this.latencies[n]);
    this.latencyCount = 0;
  }
}
