import { SingleBar } from 'cli-progress';

const WIDTH = 30;

type Report = (done: number, total: number) => void;

/** For a log: a line at each tenth of the work. */
function logLines(unit: string): Report {
  let printed = -1;
  return (done, total) => {
    const tenth = Math.floor((10 * done) / total);
    if (tenth === printed) return;
    printed = tenth;
    const bar = '#'.repeat((WIDTH * done) / total).padEnd(WIDTH, '-');
    console.error(`[${bar}] ${Math.floor((100 * done) / total)}% | ${done}/${total} ${unit}`);
  };
}

/** Runs `work` under a progress bar on standard error. */
export async function withProgress<Result>(unit: string, work: (report: Report) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work(logLines(unit));
  const bar = new SingleBar({
    format: `[{bar}] {percentage}% | {value}/{total} ${unit}`,
    barsize: WIDTH,
    linewrap: true,
  });
  try {
    return await work((done, total) => (bar.isActive ? bar.update(done) : bar.start(total, done)));
  } finally {
    bar.stop();
  }
}
