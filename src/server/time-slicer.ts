import type { Steps } from '../math/steps.js';

/** Sliced work gives way to the sockets after this long. */
const SLICE_MS = 2;

interface Job {
  steps: Steps<unknown>;
  abandoned?: () => boolean;
  resolve: (result: unknown) => void;
  reject: (error: unknown) => void;
}

/** Runs long computations on the main thread, a step of each in turn, so that ticks never wait behind them. */
export class TimeSlicer {
  private readonly jobs: Job[] = [];

  get waiting(): number {
    return this.jobs.length;
  }

  /** Rejects without finishing once `abandoned` says so. */
  run<Result>(steps: Steps<Result>, abandoned?: () => boolean): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.jobs.push({ steps, abandoned, resolve: resolve as Job['resolve'], reject }) === 1)
        setImmediate(this.slice);
    });
  }

  private readonly slice = (): void => {
    const deadline = performance.now() + SLICE_MS;
    do {
      const job = this.jobs[0];
      try {
        if (job.abandoned?.()) throw new Error('Nobody is waiting for this work any more.');
        const step = job.steps.next();
        if (step.done) job.resolve(step.value);
        else this.jobs.push(job);
      } catch (error) {
        job.reject(error);
      }
      this.jobs.shift();
    } while (this.jobs.length > 0 && performance.now() < deadline);
    if (this.jobs.length > 0) setImmediate(this.slice);
  };
}
