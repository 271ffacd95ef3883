import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BaseLogger } from 'pino';
import type { TrainedSegment, TrainingSettings } from '../micro/training.js';
import { messageOf, type Problem } from '../wire/problem.js';
import { makeBank, type Bank } from '../training/bank.js';
import type { Checkpoint, Summary } from './sql-store.js';
import type { Store } from './store.js';
import type { TrainingPool } from '../training/training-pool.js';

/** How often a trainer stores its progress, which also shows that it is alive. */
const CHECKPOINT_MS = 250;

/** A lease whose row has stood still this long is taken over. Each replica times it on its own clock. */
const LEASE_MS = 3000;

const MOST_JOBS = 8;

export type Log = Pick<BaseLogger, 'info' | 'warn' | 'error'>;

export interface TrainerEvents {
  /** Progress has been stored. */
  stored(): void;
  /** It could not be. Training goes on, and storing is tried again. */
  storeFailed(problem: Problem): void;
  trained(family: string, seconds: number): void;
}

interface Job {
  fingerprint: string;
  lease: string;
  abort: AbortController;
  done: Promise<void>;
}

/** A damaged checkpoint costs only the work that it held. */
function finishedSegments(checkpoint: string | null): TrainedSegment[] {
  try {
    return checkpoint ? [...(JSON.parse(checkpoint) as Bank).segments] : [];
  } catch {
    return [];
  }
}

/** Trains the missions that no other replica is training. */
export class Trainer {
  private readonly jobs = new Map<string, Job>();
  private sightings = new Map<string, { version: number; at: number }>();
  private closed = false;

  constructor(
    private readonly store: Store,
    private readonly pool: TrainingPool,
    private readonly log: Log,
    private readonly events: TrainerEvents,
  ) {}

  /** Starts and cancels jobs to suit the missions that are now stored as being in training. */
  review(waiting: { row: Summary; settings: TrainingSettings }[]): void {
    for (const [id, job] of this.jobs) {
      if (!waiting.some(({ row }) => row.id === id && row.fingerprint === job.fingerprint)) job.abort.abort();
    }
    const now = performance.now();
    const earlier = this.sightings;
    this.sightings = new Map();
    for (const { row, settings } of waiting) {
      const last = earlier.get(row.id);
      const at = last?.version === row.version ? last.at : now;
      this.sightings.set(row.id, { version: row.version, at });
      const free = row.lease === null || now - at > LEASE_MS;
      if (free && !this.closed && !this.jobs.has(row.id) && this.jobs.size < MOST_JOBS) this.start(row, settings);
    }
  }

  /** Stops training and gives up the leases, so that another replica can go on at once. */
  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.jobs.values()) job.abort.abort();
    await Promise.all([...this.jobs.values()].map((job) => job.done));
    await this.pool.close();
  }

  private start(row: Summary, settings: TrainingSettings): void {
    const job: Job = {
      fingerprint: row.fingerprint,
      lease: randomUUID(),
      abort: new AbortController(),
      done: Promise.resolve(),
    };
    this.jobs.set(row.id, job);
    job.done = this.run(row, settings, job).then(
      () => {
        this.jobs.delete(row.id);
        this.events.stored();
      },
      (error: Problem) => {
        this.jobs.delete(row.id);
        this.events.storeFailed(error);
      },
    );
  }

  private async run(row: Summary, settings: TrainingSettings, { lease, abort }: Job): Promise<void> {
    const mission = row.id;
    const claimed = await this.store.call('claim', row, lease);
    if (!claimed) return;
    const finished = finishedSegments(claimed.bank);
    this.log.info({ mission, family: settings.policy.family, resumedSegments: finished.length }, 'training started');

    const startedAt = performance.now();
    const bankOf = (segments: TrainedSegment[]): string => JSON.stringify(makeBank(settings, segments));
    let latest = (): Checkpoint => ({});
    let outcome: Checkpoint | undefined;
    const onProgress = (segments: TrainedSegment[], total: number): void => {
      latest = () => ({ progress: segments.length / total, bank: bankOf(segments) });
      if (segments.length % Math.ceil(total / 4) !== 0) return;
      this.log.info({ mission, progress: segments.length / total }, 'training progress');
    };
    const training = this.pool.train(settings, { finished, onProgress, signal: abort.signal }).then(
      (bank) => {
        outcome = { status: 'ready', progress: 1, bank: JSON.stringify(bank), lease: null };
        const seconds = (performance.now() - startedAt) / 1000;
        this.log.info({ mission, seconds }, 'training finished');
        this.events.trained(bank.family, seconds);
      },
      (error: unknown) => {
        if (abort.signal.aborted) return this.log.info({ mission }, 'training cancelled');
        outcome = { status: 'failed', error: messageOf(error), lease: null };
        this.log.error({ mission, err: error }, 'training failed');
      },
    );

    while (!abort.signal.aborted) {
      await Promise.race([sleep(CHECKPOINT_MS), ...(outcome ? [] : [training])]);
      const checkpoint = outcome ?? (abort.signal.aborted ? { ...latest(), lease: null } : latest());
      try {
        const held = await this.store.call('checkpoint', mission, lease, checkpoint);
        if (!held || checkpoint.lease === null) abort.abort();
        else this.events.stored();
      } catch (error) {
        this.events.storeFailed(error as Problem);
      }
    }
  }
}
