import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { emptyTally, type Tally } from './tally.js';

const LATENCY_BUCKETS = [
  0.000025, 0.00005, 0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5,
];

/** Sensor ids beyond the first so many share one label. */
const MOST_SENSORS = 64;

/** The only label that holds a client's text is `sensor`, so the number of series is bounded. */
export class Metrics {
  readonly registry = new Registry();
  private uncounted = emptyTally();
  private readonly shared = { registers: [this.registry], collect: () => this.catchUp() };

  readonly openStreams = new Gauge({
    name: 'radar_scheduler_open_streams',
    help: 'Tracker streams now open.',
    ...this.shared,
  });

  readonly tracksOutsideGoal = new Gauge({
    name: 'radar_scheduler_tracks_outside_goal',
    help: 'Tracks outside their accuracy goal, summed over the latest decision of each open stream.',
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

  readonly decisionSeconds = new Histogram({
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

  private readonly sensors = new Set<string>();
  private readonly looks = new Counter({
    name: 'radar_scheduler_looks_total',
    help: 'Looks sent, on streams and by the looks route.',
    labelNames: ['sensor', 'purpose'],
    ...this.shared,
  });

  private readonly lookSeconds = new Counter({
    name: 'radar_scheduler_look_seconds_total',
    help: "The lengths of an array's looks, without their overhead.",
    labelNames: ['sensor', 'purpose'],
    ...this.shared,
  });

  private readonly claimsWon = new Counter({
    name: 'radar_scheduler_claims_won_total',
    help: 'The same looks, by the claim that won each.',
    labelNames: ['sensor', 'why'],
    ...this.shared,
  });

  private readonly falseTracks = new Counter({
    name: 'radar_scheduler_false_tracks_total',
    help: "Tracks that a sensor's looks began and the tracker dropped unconfirmed, each by its chance of being false.",
    labelNames: ['sensor'],
    ...this.shared,
  });

  private readonly detections = new Counter({
    name: 'radar_scheduler_detections_total',
    help: "Detections that answered a sensor's looks at known tracks.",
    labelNames: ['sensor'],
    ...this.shared,
  });

  private readonly expectedDetections = new Counter({
    name: 'radar_scheduler_expected_detections_total',
    help: 'Detections that those looks should have brought, by the mission.',
    labelNames: ['sensor'],
    ...this.shared,
  });

  private readonly travel = new Counter({
    name: 'radar_scheduler_travel_degrees_total',
    help: "How far a sensor's drive has turned, by its orders while it followed them.",
    labelNames: ['sensor'],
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

  /** Where this thread counts its streams' replies. The counters take it up when they are read, or if it grows large. */
  get tally(): Tally {
    if (this.uncounted.sensors.size > MOST_SENSORS) this.catchUp();
    return this.uncounted;
  }

  count({ errors, rejected, decisions, sensors }: Tally): void {
    errors.forEach((count, code) => this.streamErrors.inc({ code }, count));
    rejected.forEach((count, code) => this.rejectedTracks.inc({ code }, count));
    for (const [action, reasons] of Object.entries(decisions))
      reasons.forEach((count, reason) => this.decisions.inc({ action, reason }, count));
    for (const [id, { looks, whys, seconds, falseTracks, detected, expected, travelDeg }] of sensors) {
      const sensor = this.labelOf(id);
      looks.forEach((count, purpose) => this.looks.inc({ sensor, purpose }, count));
      seconds.forEach((sum, purpose) => this.lookSeconds.inc({ sensor, purpose }, sum));
      whys.forEach((count, why) => this.claimsWon.inc({ sensor, why }, count));
      if (falseTracks > 0) this.falseTracks.inc({ sensor }, falseTracks);
      if (travelDeg > 0) this.travel.inc({ sensor }, travelDeg);
      if (expected === 0) continue;
      this.detections.inc({ sensor }, detected);
      this.expectedDetections.inc({ sensor }, expected);
    }
  }

  private labelOf(sensor: string): string {
    if (this.sensors.size < MOST_SENSORS) this.sensors.add(sensor);
    return this.sensors.has(sensor) ? sensor : '(other)';
  }

  private catchUp(): void {
    this.count(this.uncounted);
    this.uncounted = emptyTally();
  }
}
