import { messageOf, Problem } from '../wire/problem.js';
import { Threads } from '../threads/threads.js';
import type { StoreLocation } from './engine.js';
import type { SqlStore } from './sql-store.js';

/** The store, on a thread of its own: neither a slow disk nor a large map may hold up a tick. */
export class Store {
  private readonly thread: Threads<SqlStore>;

  constructor(location: StoreLocation) {
    const options = { minThreads: 1, maxThreads: 1, concurrentTasksPerWorker: 1000, workerData: location };
    this.thread = new Threads(new URL('store-worker', import.meta.url), options);
  }

  /** Calls a method of SqlStore. Whatever goes wrong below it becomes `storage-unavailable`. */
  async call<Name extends keyof SqlStore>(
    name: Name,
    ...args: Parameters<SqlStore[Name]>
  ): Promise<Awaited<ReturnType<SqlStore[Name]>>> {
    try {
      return await this.thread.call(name, args);
    } catch (error) {
      if (error instanceof Problem) throw error;
      throw new Problem('storage-unavailable', `The database is unavailable: ${messageOf(error)}.`);
    }
  }

  async close(): Promise<void> {
    await this.call('close').catch(() => {});
    await this.thread.close();
  }
}
