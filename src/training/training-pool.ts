import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { TrainedSegment, TrainingSettings } from '../micro/training.js';
import { segmentCount } from '../model/platform.js';
import { makeBank, type Bank } from './bank.js';
import { BELOW_TICKS, Threads } from '../threads/threads.js';
import type { TrainingApi } from './training-worker.js';

export interface TrainingRun {
  /** Segments that an interrupted run had finished. */
  finished?: TrainedSegment[];
  /** Called after each segment with all that are finished. */
  onProgress?: (finished: TrainedSegment[], total: number) => void;
  signal?: AbortSignal;
}

/** Trains banks on worker threads, a segment to a task. */
export class TrainingPool {
  private readonly threads: Threads<TrainingApi>;

  constructor(size = Math.min(availableParallelism(), 8)) {
    const options = { maxThreads: size, niceIncrement: BELOW_TICKS, idleTimeout: 1000 };
    this.threads = new Threads(new URL('training-worker', import.meta.url), options);
  }

  async train(settings: TrainingSettings, { finished = [], onProgress, signal }: TrainingRun = {}): Promise<Bank> {
    const total = segmentCount(settings.platform);
    const segments = [...finished];
    const remaining = [...Array(total).keys()].filter((index) => !finished.some((segment) => segment.index === index));
    if (signal) setMaxListeners(0, signal);

    // One task a thread at a time, so that banks in training together take turns.
    const lane = async (): Promise<void> => {
      try {
        for (let index = remaining.shift(); index !== undefined; index = remaining.shift()) {
          const segment = await this.threads.call('trainSegment', [settings, index], signal);
          if (![segment.cost, segment.bestFixedCost, ...segment.parameters, ...segment.trace].every(Number.isFinite)) {
            throw new Error(`The costs of segment ${index} overflowed. The radar or dwell settings are too extreme.`);
          }
          segments.push(segment);
          onProgress?.(segments, total);
        }
      } finally {
        remaining.length = 0;
      }
    };
    await Promise.all(Array.from({ length: this.threads.size }, lane));
    return makeBank(settings, segments);
  }

  close(): Promise<void> {
    return this.threads.close();
  }
}
