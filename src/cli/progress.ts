import { SingleBar } from 'cli-progress';

/** Runs `work` under a progress bar on standard error. Where that is no terminal, a line every two seconds. */
export async function withProgress<Result>(
  unit: string,
  work: (report: (done: number, total: number) => void) => Promise<Result>,
): Promise<Result> {
  const bar = new SingleBar({
    format: `[{bar}] {percentage}% | {value}/{total} ${unit}`,
    noTTYOutput: true,
    barsize: 30,
  });
  let started = false;
  try {
    return await work((done, total) => {
      if (started) bar.update(done);
      else bar.start(total, done);
      started = true;
    });
  } finally {
    bar.stop();
  }
}
