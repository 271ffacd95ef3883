import { Worker } from 'node:worker_threads';
import { workerFile } from '../threads/threads.js';
import { messageOf } from '../wire/problem.js';
import { Batch, type Content, type Kind } from './batch.js';
import type { FolderSettings } from './folder.js';
import { CLOSED, type Subject } from './format.js';
import { Journal } from './journal.js';
import type { Done, Post, Setup } from './recorder-worker.js';

/** The most that a killed process loses. */
const DUE_MS = 1000;

/** Memory that may wait for the disk. */
const BACKLOG_BYTES = 64 * 2 ** 20;

const TOO_SLOW = 'the disk did not keep up';

interface Open {
  /** Set once its end has been posted. */
  end?: string;
  onStop: (cause: string) => void;
  done: Promise<void>;
  settle: () => void;
}

/** Writes journals on a thread of its own. A tick pays for one copy of its bytes, and never waits for the disk. */
export class Recorder {
  private readonly worker: Worker;
  private readonly backlog = new Int32Array(new SharedArrayBuffer(4));
  private readonly journals = new Map<number, Open>();
  private opened = 0;
  private ending = 0;
  private batch: Batch | undefined;
  private due: { at: number; timer: NodeJS.Timeout } | undefined;
  private failure: string | undefined;

  constructor(folder?: FolderSettings) {
    const { file, execArgv } = workerFile(new URL('recorder-worker', import.meta.url));
    const workerData: Setup = { folder, backlog: this.backlog };
    this.worker = new Worker(file, { execArgv, workerData, resourceLimits: { maxYoungGenerationSizeMb: 3 } });
    this.worker.on('message', (done: Done) => this.finish(done));
    this.worker.on('error', (error) => {
      this.failure = `the thread that writes journals failed: ${messageOf(error)}`;
      for (const journal of this.journals.keys()) this.finish({ journal, fault: this.failure });
    });
    this.worker.unref();
  }

  /** `onStop` is called, once, if the journal will not hold its whole stream. The file is made with its first entry. */
  open(path: string, subject: Subject, onStop: (cause: string) => void): Journal {
    let id: number | undefined;
    const begin = (): number => {
      const [journal, fault] = [this.opened++, this.fault];
      if (fault) onStop(fault);
      else this.register(journal, path, onStop);
      return journal;
    };
    return new Journal(subject, {
      add: (kind, content) => this.add((id ??= begin()), kind, content),
      end: async (cause) => this.end((id ??= this.opened++), cause),
    });
  }

  /** Ends every journal, and resolves when they are on disk. */
  async endAll(): Promise<void> {
    await Promise.all([...this.journals.keys()].map(async (journal) => this.end(journal, CLOSED)));
  }

  async close(): Promise<void> {
    await this.endAll();
    clearTimeout(this.due?.timer);
    await this.worker.terminate();
  }

  /** Why nothing can be recorded just now. */
  private get fault(): string | undefined {
    return this.failure ?? (Atomics.load(this.backlog, 0) > BACKLOG_BYTES ? TOO_SLOW : undefined);
  }

  private register(journal: number, path: string, onStop: Open['onStop']): void {
    let settle!: () => void;
    const done = new Promise<void>((resolve) => (settle = resolve));
    this.journals.set(journal, { onStop, done, settle });
    this.append(journal, 'open', path);
  }

  private add(journal: number, kind: Kind, content: Content): void {
    const open = this.journals.get(journal);
    if (!open || open.end) return;
    const { fault } = this;
    if (fault) void this.end(journal, fault);
    else this.append(journal, kind, content);
  }

  private end(journal: number, cause: string): Promise<void> | undefined {
    const open = this.journals.get(journal);
    if (!open || open.end) return open?.done;
    open.end = cause;
    if (cause !== CLOSED) open.onStop(cause);
    this.append(journal, 'end', cause);
    // The process stays for as long as a file is being finished.
    if (this.ending++ === 0) this.worker.ref();
    setImmediate(() => this.post(false));
    return open.done;
  }

  private finish({ journal, fault }: Done): void {
    const open = this.journals.get(journal);
    if (!open) return;
    this.journals.delete(journal);
    if (open.end && --this.ending === 0) this.worker.unref();
    if (fault && (open.end ?? CLOSED) === CLOSED) open.onStop(fault);
    open.settle();
  }

  private append(journal: number, kind: Kind, content: Content): void {
    if (this.batch?.fits(content) === false) this.post(false);
    (this.batch ??= new Batch(content)).add(journal, kind, content);
    const now = performance.now();
    this.due ??= { at: now + DUE_MS, timer: setTimeout(() => this.post(true), DUE_MS).unref() };
    // A library's caller may tick in a loop that gives no timer a turn.
    if (now > this.due.at) this.post(true);
  }

  private post(isDue: boolean): void {
    if (!this.batch && !isDue) return;
    const filled = this.batch?.filled ?? new Uint8Array();
    this.batch = undefined;
    Atomics.add(this.backlog, 0, filled.buffer.byteLength);
    this.worker.postMessage({ filled, isDue } satisfies Post, [filled.buffer]);
    if (!isDue) return;
    clearTimeout(this.due?.timer);
    this.due = undefined;
  }
}
