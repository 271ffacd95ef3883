import type { MissionAndPolicy } from '../../manager/manager.js';
import { Threads } from '../../threads/threads.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { Answer, Frame, ResponderState } from '../stream/responder.js';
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

/** Stands in for a `Responder` that has moved to a thread. */
export class ThreadedResponder {
  private sent: MissionAndPolicy | undefined;

  constructor(
    private readonly worker: Thread['worker'],
    private readonly id: number,
    private state: ResponderState | undefined,
    private readonly onReleased: () => void,
  ) {}

  answer(frame: Frame, latest: MissionAndPolicy, watched: boolean): Promise<Answer> {
    const { mission, policy } = latest;
    const changed = mission !== this.sent?.mission || policy !== this.sent.policy;
    const update = changed ? { mission, bank: policy.bank, state: this.state } : undefined;
    this.sent = latest;
    this.state = undefined;
    return this.worker.call('answer', [this.id, frame, watched, update]);
  }

  watchFrame(source: Source): Promise<Uint8Array> {
    return this.worker.call('watchFrame', [this.id, source]);
  }

  async release(): Promise<void> {
    // It can fail only with its thread, and then nothing is left to release.
    await this.worker.call('release', [this.id]).catch(() => {});
    this.onReleased();
  }
}

/** The threads on which heavy streams live: one each, until there are `most`. */
export class StreamThreads {
  private threads: Thread[] = [];
  private adopted = 0;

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

  adopt(state: ResponderState, work: number): ThreadedResponder {
    if (this.idle.length === 0 && this.threads.length < this.most) this.start();
    const thread = this.threads.reduce((least, other) => (load(other) < load(least) ? other : least));
    const id = this.adopted++;
    thread.streams.set(id, work);
    this.startSpares();
    return new ThreadedResponder(thread.worker, id, state, () => {
      thread.streams.delete(id);
      setTimeout(() => void this.end(this.idle.slice(this.spare)), IDLE_MS).unref();
    });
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
