import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { replay } from '../../src/cli/replay/replay.js';
import { Scheduler } from '../../src/library/scheduler.js';
import { inProcess, lines } from '../cli/in-process.js';
import { eventually, scratch } from '../support/service.js';

/** Read with no code of the product's. */
export const entriesOf = (path) => lines(gunzipSync(readFileSync(path)).toString());

export const journalsIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

/** The journal of the stream with this label, once that is complete. */
export const journalOf = (service, folder, label) =>
  eventually(() => {
    const { stream } = service.logs.find((line) => line.label === label);
    const path = journalsIn(folder).find((name) => name.includes(stream));
    if (!entriesOf(path).at(-1).end) throw new Error('not complete');
    return path;
  });

export const replayed = (path, options = {}) => inProcess(() => replay(path, options));

export const verdictOf = async (path) => JSON.parse((await replayed(path, { json: true })).stdout);

/** Records what `talk` says to a library's manager, and returns the file. */
export async function recorded(mission, talk) {
  const record = join(scratch(), 'run.jsonl.gz');
  const manager = new Scheduler(mission).createManager({ record });
  talk(manager);
  await manager.close();
  return record;
}
