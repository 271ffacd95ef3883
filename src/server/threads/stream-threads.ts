import { availableParallelism } from 'node:os';
import type { Warning } from '../../model/track.js';
import { Threads } from '../../threads/threads.js';
import { Problem } from '../../wire/problem.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import type { ViewOrders } from '../../wire/schemas/view.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { Metrics } from '../metrics.js';
import type { Answer, Frame } from '../stream/responder.js';
import { Batches } from './batches.js';
import type { LightJob, LightOutcome, StreamTasks, Update } from './stream-worker.js';

const WORKER = new URL('stream-worker', import.meta.url);

/** Room to parse the worst frame within the limits. A thread that needs more dies, and the service lives. */
const MEMORY = { maxOldGenerationSizeMb: 1024, maxYoungGenerationSizeMb: 48 };

/** Calls are taken in order. Several are posted at once, so that the next batch does not wait for the main thread. */
const POOL = { minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: 32, resourceLimits: MEMORY };

/** A thread beyond the spare ones ends this long after its last stream. */
const IDLE_MS = 30_000;

/** What a stream is taken to need until it has been seen to need more. */
const LEAST_MS = 5;

/** A frame still in hand this long after its client has gone is stopped, at the cost of its thread. */
const GRACE_MS = 100;

/** Sockets take about half of a light tick's time, so past this many light streams the rest is done on a shared thread. */
const MOST_ON_MAIN = availableParallelism() > 1 ? 100 : Infinity;

interface Thread {
  /** A pool of one. If its thread dies, the next knows none of the streams, so each fails at its next frame. */
  worker: Threads<StreamTasks>;
  streams: Set<Place>;
  /** Only while light streams share it. It then takes no heavy one. */
  batches?: Batches<LightJob, LightOutcome>;
}

/** Where a stream lives, if not on the main thread: a thread, and the number by which that thread knows it. */
export interface Place {
  thread: Thread;
  id: number;
  /** The longest wait for an answer, but for the first, which may include the thread's start. */
  longestMs: number;
  ended?: boolean;
  /** Settles once it has arrived from the shared thread. */
  moving?: Promise<void>;
  /** Its latest frame on the shared thread, which may still be waiting for a batch. */
  answering?: Promise<LightOutcome>;
}

function load({ streams }: Thread): number {
  return [...streams].reduce((sum, { longestMs }) => sum + longestMs, 0);
}

/** The threads on which streams live: one for each heavy stream until there are `most`, and one that light ones share. */
export class StreamThreads {
  private threads: Thread[] = [];
  private readonly onMain = new Set<object>();
  private placed = 0;
  private closed = false;

  constructor(
    private readonly most: number,
    private readonly spare: number,
    private readonly metrics: Metrics,
  ) {}

  /** Starting a thread takes several ticks, so it is done before a stream needs one. */
  async startSpares(): Promise<void> {
    const starting: Promise<void>[] = [];
    while (!this.closed && this.idle.length < this.spare && this.unshared.length < this.most) {
      starting.push(this.start().worker.call('warmUp', []));
    }
    // A thread that cannot start fails its first stream, which logs the cause.
    await Promise.allSettled(starting);
  }

  place(): Place {
    return this.join(this.leastLoaded());
  }

  /** The place of a light stream, or undefined if it is to stay on the main thread until `leaveMain`. */
  placeLight(stream: object): Place | undefined {
    if (this.onMain.size < MOST_ON_MAIN) return void this.onMain.add(stream);
    const thread = this.threads.find(({ batches }) => batches) ?? this.idle[0] ?? this.start();
    thread.batches ??= new Batches(async (jobs) => {
      const { outcomes, tally } = await thread.worker.call('answerAll', [jobs]);
      this.metrics.count(tally);
      return outcomes;
    });
    return this.join(thread);
  }

  leaveMain(stream: object): void {
    this.onMain.delete(stream);
  }

  /** Takes a stream that has turned heavy off the shared thread. */
  moveOut(place: Place): Promise<void> {
    const move = async (): Promise<void> => {
      const update = await place.thread.worker.call('take', [place.id]);
      this.vacate(place);
      this.join((place.thread = this.leastLoaded()), place);
      await place.thread.worker.call('put', [place.id, update]);
    };
    return (place.moving = move());
  }

  answerLight(place: Place, frame: Frame, watched: boolean, tracks: number, update?: Update): Promise<LightOutcome> {
    const text = frame instanceof Uint8Array ? (frame as Buffer).toString('latin1') : frame;
    return (place.answering = place.thread.batches!.add([place.id, text, watched, tracks, update]));
  }

  async answer(place: Place, frame: Frame, watched: boolean, update?: Update): Promise<Answer> {
    const startedAt = performance.now();
    const answer = await place.thread.worker.call('answer', [place.id, frame, watched, update]);
    this.metrics.count(answer.tally);
    if (!update?.first) place.longestMs = Math.max(place.longestMs, performance.now() - startedAt);
    return answer;
  }

  async watchFrame(place: Place, source: Source): Promise<Uint8Array> {
    await place.moving;
    return place.thread.worker.call('watchFrame', [place.id, source]);
  }

  async obey(place: Place, orders: ViewOrders): Promise<Warning[]> {
    await place.moving;
    return place.thread.worker.call('obey', [place.id, orders]);
  }

  async explain(place: Place, track: string): Promise<Explanation | undefined> {
    await place.moving;
    return place.thread.worker.call('explain', [place.id, track]);
  }

  async release(place: Place): Promise<void> {
    place.ended = true;
    await Promise.allSettled([place.moving, place.answering]);
    const { thread, id } = place;
    const stopIfUnwanted = setTimeout(() => {
      if ([...thread.streams].every(({ ended }) => ended)) void this.end([thread]).then(() => this.startSpares());
    }, GRACE_MS).unref();
    // It waits behind the frame in hand. It can fail only with its thread, and then nothing is left to release.
    await thread.worker.call('release', [id]).catch(() => {});
    clearTimeout(stopIfUnwanted);
    this.vacate(place);
  }

  close(): Promise<void> {
    this.closed = true;
    return this.end(this.threads);
  }

  private get idle(): Thread[] {
    return this.threads.filter(({ streams }) => streams.size === 0);
  }

  private get unshared(): Thread[] {
    return this.threads.filter(({ batches }) => !batches);
  }

  private leastLoaded(): Thread {
    if (this.idle.length === 0 && this.unshared.length < this.most) this.start();
    return this.unshared.reduce((least, other) => (load(other) < load(least) ? other : least));
  }

  private join(thread: Thread, place: Place = { thread, id: this.placed++, longestMs: LEAST_MS }): Place {
    thread.streams.add(place);
    void this.startSpares();
    return place;
  }

  private vacate(place: Place): void {
    const { thread } = place;
    thread.streams.delete(place);
    if (thread.streams.size > 0) return;
    thread.batches = undefined;
    setTimeout(() => void this.end(this.idle.slice(this.spare)), IDLE_MS).unref();
  }

  private start(): Thread {
    if (this.closed) throw new Problem('shutting-down', 'The service is shutting down.');
    const worker = new Threads<StreamTasks>(WORKER, POOL);
    const thread = { worker, streams: new Set<Place>() };
    this.threads.push(thread);
    return thread;
  }

  private async end(ending: Thread[]): Promise<void> {
    this.threads = this.threads.filter((thread) => !ending.includes(thread));
    await Promise.all(ending.map(({ worker }) => worker.close()));
  }
}
