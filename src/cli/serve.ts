import { setFlagsFromString } from 'node:v8';
import pino from 'pino';
import { buildApp } from '../server/app.js';
import { readSettings, type Flags } from '../server/settings.js';
import { warmUp } from '../server/threads/warm-up.js';

/** Whatever is stuck, the process is gone this long after a signal. Every acknowledged write is already stored. */
const EXIT_DEADLINE_MS = 4000;

export async function serve(flags: Flags = {}): Promise<void> {
  const settings = readSettings(process.env, flags);
  // Each socket keeps a little from one message to the next, which V8 would take for long-lived and put in the old
  // space. The full collections that follow leave 1,000 streams no margin.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // A full disk or a stalled reader costs log lines, never a tick.
  const log = pino.destination({ sync: false, maxLength: 2 ** 22, retryEAGAIN: () => !stopping });
  log.on('error', () => {});
  let stopping = false;
  const app = await buildApp(settings, log);
  // A trial times compiled code, so this thread's must not be cold either.
  warmUp(8);

  const stop = (signal: string): void => {
    if (stopping) return;
    stopping = true;
    app.log.info({ signal }, 'shutting down');
    setTimeout(() => process.exit(0), EXIT_DEADLINE_MS).unref();
    void app.close();
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);

  try {
    await app.ready();
    // A signal may have come while the threads were starting.
    if (!stopping) await app.listen({ host: settings.host, port: settings.port });
  } catch (error) {
    await app.close();
    throw error;
  }
}
