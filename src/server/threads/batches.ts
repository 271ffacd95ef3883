/** A longer batch would leave one thread idle while the other works through it. */
const LONGEST = 48;

interface Waiting<Job, Result> {
  job: Job;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/** Gathers the jobs that come while a batch is under way into the next, since a call to a thread costs more than a tick. */
export class Batches<Job, Result> {
  private readonly waiting: Waiting<Job, Result>[] = [];
  private underWay = 0;

  /** `run` gives a result or an error for each job, in order. */
  constructor(private readonly run: (jobs: Job[]) => Promise<(Result | Error)[]>) {}

  add(job: Job): Promise<Result> {
    return new Promise((resolve, reject) => {
      const count = this.waiting.push({ job, resolve, reject });
      if (count === LONGEST) void this.send();
      // The other jobs of this turn come first.
      else if (count === 1 && this.underWay === 0) process.nextTick(() => void this.send());
    });
  }

  private async send(): Promise<void> {
    const batch = this.waiting.splice(0);
    if (batch.length === 0) return;
    this.underWay++;
    try {
      const results = await this.run(batch.map(({ job }) => job));
      results.forEach((result, n) => (result instanceof Error ? batch[n].reject(result) : batch[n].resolve(result)));
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.underWay--;
    void this.send();
  }
}
