import { parentPort, workerData } from 'node:worker_threads';
import { itemsOf } from './batch.js';
import { JournalFile } from './file.js';
import { Folder, type FolderSettings } from './folder.js';

export interface Setup {
  folder?: FolderSettings;
  /** One number in shared memory: the bytes that have been posted here and not yet dealt with. */
  backlog: Int32Array;
}

/** When it `isDue`, every journal is brought up to date on disk. */
export interface Post {
  filled: Uint8Array;
  isDue: boolean;
}

/** Nothing more will be written to a journal. */
export interface Done {
  journal: number;
  fault?: string;
}

const setup = workerData as Setup;
const files = new Map<number, JournalFile>();
const folder = setup.folder && new Folder(setup.folder, () => [...files.values()].map(({ path }) => path));

function finish(done: Done): void {
  if (files.delete(done.journal)) parentPort!.postMessage(done);
}

/** A journal with a gap could not be replayed, so the first failure ends it. */
function attempt(journal: number, work: (file: JournalFile) => void): void {
  const file = files.get(journal);
  try {
    if (file) work(file);
  } catch (error) {
    finish({ journal, fault: (error as Error).message });
  }
}

parentPort!.on('message', ({ filled, isDue }: Post) => {
  for (const [journal, kind, content] of itemsOf(filled)) {
    if (kind === 'open') files.set(journal, new JournalFile(content.toString(), folder));
    else attempt(journal, (file) => file[kind](content));
    if (kind === 'end') finish({ journal });
  }
  if (isDue) for (const journal of files.keys()) attempt(journal, (file) => file.writeBlock());
  Atomics.sub(setup.backlog, 0, filled.buffer.byteLength);
});
