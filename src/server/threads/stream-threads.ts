import { Threads } from '../../threads/threads.js';
import type { StreamTasks } from './stream-worker.js';

const WORKER = new URL('stream-worker', import.meta.url);

/** Room to parse the worst frame within the limits. A thread that needs more dies, and the service lives. */
const MEMORY = { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 24 };

/** A thread beyond the spare ones ends this long after its last stream. */
const IDLE_MS = 30_000;

interface Thread {
  /** A pool of one. If its thread dies, the next knows none of the streams, so each fails at its next frame. */
  worker: Threads<StreamTasks>;
  /** The estimated work of each stream that lives here. */
  streams: Map<number, number>;
}

function load({ streams }: Thread): number {
  return [...streams.values()].reduce((sum, work) => sum + work, 0);
}

/** Where a heavy stream lives: a thread, and the number by which that thread knows it. */
export interface Place {
  thread: Thread;
  id: number;
}

/** The threads on which heavy streams live: one each, until there are `most`. */
export class StreamThreads {
  private threads: Thread[] = [];
  private placed = 0;

  constructor(
    private readonly most: number,
    private readonly spare: number,
  ) {}

  /** Starting a thread takes several ticks, so it is done before a stream needs one. */
  startSpares(): void {
    while (this.idle.length < this.spare && this.threads.length < this.most) {
      // A thread that cannot start fails its first stream, which logs the cause.
      this.start()
        .call('warmUp', [])
        .catch(() => {});
    }
  }

  place(work: number): Place {
    if (this.idle.length === 0 && this.threads.length < this.most) this.start();
    const thread = this.threads.reduce((least, other) => (load(other) < load(least) ? other : least));
    const id = this.placed++;
    thread.streams.set(id, work);
    this.startSpares();
    return { thread, id };
  }

  async release({ thread, id }: Place): Promise<void> {
    // It can fail only with its thread, and then nothing is left to release.
    await thread.worker.call('release', [id]).catch(() => {});
    thread.streams.delete(id);
    setTimeout(() => void this.end(this.idle.slice(this.spare)), IDLE_MS).unref();
  }

  close(): Promise<void> {
    return this.end(this.threads);
  }

  private get idle(): Thread[] {
    return this.threads.filter(({ streams }) => streams.size === 0);
  }

  private start(): Thread['worker'] {
    const worker = new Threads<StreamTasks>(WORKER, { minThreads: 1, maxThreads: 1, resourceLimits: MEMORY });
    this.threads.push({ worker, streams: new Map() });
    return worker;
  }

  private async end(ending: Thread[]): Promise<void> {
    this.threads = this.threads.filter((thread) => !ending.includes(thread));
    await Promise.all(ending.map(({ worker }) => worker.close()));
  }
}
