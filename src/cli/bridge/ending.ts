import { untilStopped } from '../live.js';
import { outliveOutput } from '../output.js';

/** Those by which people, terminals and supervisors end a process. SIGBREAK is Windows's. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'];

/** After a signal, output that nobody reads keeps the process for no longer than this. */
const LINGER_MS = 1000;

/**
 * Runs `work` with a signal that aborts after `seconds`, and at whatever would otherwise end the process: a signal, a
 * closed output or an uncaught error. So `work` gets to stop its drives, even if Ctrl-C is pressed again.
 */
export async function untilEnded<Result>(
  seconds: number | undefined,
  work: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let isInterrupted = false;
  let uncaught: Error | undefined;
  const interrupt = (): void => {
    isInterrupted = true;
    controller.abort();
  };
  const crash = (error: Error): void => {
    uncaught ??= error;
    interrupt();
  };
  for (const name of SIGNALS) process.on(name, interrupt);
  process.on('uncaughtException', crash);
  outliveOutput(interrupt);
  try {
    const result = await untilStopped(seconds, (stopped) => {
      stopped.addEventListener('abort', () => controller.abort());
      return work(controller.signal);
    });
    if (uncaught) throw uncaught;
    return result;
  } finally {
    for (const name of SIGNALS) process.off(name, interrupt);
    process.off('uncaughtException', crash);
    if (isInterrupted) setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}

/** Waits for `work`, but not past an abort: an input, a reader or the service may never answer. */
export function unlessAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(undefined);
    if (signal.aborted) giveUp();
    signal.addEventListener('abort', giveUp);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', giveUp));
  });
}
