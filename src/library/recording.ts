import { resolve } from 'node:path';
import type { Latest } from '../journal/journal.js';
import { Recorder } from '../journal/recorder.js';
import type { Manager } from '../manager/manager.js';
import { messageOf } from '../wire/problem.js';
import type { Reply } from '../wire/replies.js';

/** One thread serves every manager of the process. */
let shared: Recorder | undefined;

function recorder(): Recorder {
  if (!shared) process.on('beforeExit', () => void shared!.endAll());
  return (shared ??= new Recorder());
}

/** The manager, with all that happens to it written to a journal at `path`. */
export function recording(
  manager: Manager,
  latest: () => Latest,
  path: string,
): { handle(message: unknown): Reply; close(): Promise<void> } {
  let failure: Error | undefined;
  const journal = recorder().open(resolve(path), {}, (cause) => {
    failure = new Error(`The journal ${path} has stopped: ${cause}`);
    process.emitWarning(failure.message, { code: 'journal-stopped' });
  });
  return {
    handle(message) {
      let json: string;
      try {
        json = JSON.stringify(message) ?? 'null';
      } catch (error) {
        void journal.end(`a message cannot be written as JSON: ${messageOf(error)}`);
        return manager.handle(message);
      }
      journal.message(json, latest());
      // What a replay will be given: JSON has no −0, for one.
      const reply = manager.handle(JSON.parse(json));
      journal.reply(JSON.stringify(reply));
      return reply;
    },
    async close() {
      await journal.end();
      if (failure) throw failure;
    },
  };
}
