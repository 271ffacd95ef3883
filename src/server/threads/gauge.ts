import type { FastifyBaseLogger } from 'fastify';
import type { Mission } from '../../model/mission.js';
import { Threads } from '../../threads/threads.js';
import type { GaugeTasks } from './gauge-worker.js';
import { pack } from './packed-mission.js';
import type { Job } from './samples.js';

/** A message must be parsed before its job is known. Up to this size, even the worst text is soon parsed. */
export const SMALL_BYTES = 128 * 1024;

/** Jobs are tried at these sizes, and a real one goes by the next. A larger one is heavy untried. */
const SIZES = { tracks: [8, 16, 32, 64, 128, 256, 512], ticks: [1, 4, 16, 64] };

/** A job may have been slow only because the machine was busy, so it is tried again after this long. */
const HEAVY_FOR_MS = 10_000;

const WORKER = new URL('gauge-worker', import.meta.url);

/** Whether a job is light, or the trial that will tell. */
export type Verdict = boolean | Promise<boolean>;

function roundUp({ kind, tracks, ticks = 1 }: Job): Job | undefined {
  const rounded = {
    tracks: SIZES.tracks.find((size) => size >= tracks),
    ticks: SIZES.ticks.find((size) => size >= ticks),
  };
  return rounded.tracks && rounded.ticks ? { kind, tracks: rounded.tracks, ticks: rounded.ticks } : undefined;
}

const keyOf = ({ kind, tracks, ticks }: Job): string => `${kind} ${tracks} ${ticks}`;

/** Says which jobs may run on the main thread: those whose like, for the same mission, was timed on another and was quick. */
export class Gauge {
  private readonly thread: Threads<GaugeTasks>;
  private readonly verdicts = new WeakMap<Mission, Map<string, Verdict>>();
  /** Calls under way on the thread. */
  private calls = 0;
  private closed = false;

  constructor(
    keepWarm: boolean,
    private readonly log: FastifyBaseLogger,
  ) {
    const resourceLimits = { maxYoungGenerationSizeMb: 3 };
    const idleTimeout = keepWarm ? Infinity : 30_000;
    this.thread = new Threads(WORKER, { maxThreads: 1, idleTimeout, resourceLimits });
  }

  /** Starts its thread before the first trial needs it. */
  async start(): Promise<void> {
    if (this.closed) return;
    this.calls++;
    // A thread that cannot start fails its first trial, which logs the cause.
    await this.thread.call('start', []).catch(() => {});
    this.calls--;
  }

  isLight(mission: Mission, job: Job): Verdict {
    const sample = roundUp(job);
    if (!sample || this.closed) return false;
    // A request loses little by going to a thread this once, so only a stream queues for its trial.
    const known = this.verdictsOf(mission).get(keyOf(sample));
    return known ?? ((job.kind === 'stream' || this.calls === 0) && this.try(mission, sample));
  }

  /** Tries a mission's replacement at the sizes of its light streams, so that their next ticks need not wait for that. */
  async prepare(replacement: Mission, mission: Mission | undefined): Promise<void> {
    for (const tracks of SIZES.tracks) {
      const job = { kind: 'stream', tracks, ticks: 1 } as const;
      if (mission && this.verdictsOf(mission).get(keyOf(job))) await this.isLight(replacement, job);
    }
  }

  /** Takes a job to be heavy for a while, whatever its trial said. */
  overrule(mission: Mission, job: Job): void {
    const [verdicts, key] = [this.verdictsOf(mission), keyOf(roundUp(job) ?? job)];
    verdicts.set(key, false);
    setTimeout(() => verdicts.delete(key), HEAVY_FOR_MS).unref();
  }

  close(): Promise<void> {
    this.closed = true;
    return this.thread.close();
  }

  private verdictsOf(mission: Mission): Map<string, Verdict> {
    let verdicts = this.verdicts.get(mission);
    if (!verdicts) this.verdicts.set(mission, (verdicts = new Map<string, Verdict>()));
    return verdicts;
  }

  private try(mission: Mission, sample: Job): Promise<boolean> {
    const verdicts = this.verdictsOf(mission);
    this.calls++;
    const trial = this.thread
      .call('isLight', [pack(mission), sample])
      .catch((error: unknown) => {
        if (!this.closed) this.log.warn({ err: error }, 'a job could not be timed, and counts as heavy');
        return false;
      })
      .then((light) => {
        this.calls--;
        if (light) verdicts.set(keyOf(sample), true);
        else this.overrule(mission, sample);
        return light;
      });
    verdicts.set(keyOf(sample), trial);
    return trial;
  }
}
