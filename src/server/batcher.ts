import type { WebsocketPluginOptions } from '@fastify/websocket';
import { WebSocket } from 'ws';
import type { Steps } from '../math/steps.js';

const LARGEST_BATCH = 32;

/**
 * Takes the frames of one turn of the event loop through their stages together: all are decoded, then all decided, then
 * all sent. Each stage's code then stays in the processor's caches, so a tick costs less the busier the service is.
 */
export class Batcher {
  private jobs: Steps<void>[] = [];

  /** `job` pauses between its stages, and must not throw. */
  add(job: Steps<void>): void {
    const count = this.jobs.push(job);
    if (count === 1) setImmediate(this.run);
    else if (count === LARGEST_BATCH) this.run();
  }

  readonly run = (): void => {
    let { jobs } = this;
    this.jobs = [];
    while (jobs.length > 0) jobs = jobs.filter((job) => !job.next().done);
  };
}

/** The plugin sees ws through its CommonJS types, which differ from ours in their statics. */
type SocketClass = NonNullable<WebsocketPluginOptions['options']>['WebSocket'];

/** ws answers a close the moment it reads it. This lets a message that came just before get its reply first. */
export function closingAfter(batcher: Batcher): SocketClass {
  return class extends WebSocket {
    override close(code?: number, reason?: string | Buffer): void {
      batcher.run();
      super.close(code, reason);
    }
  } as unknown as SocketClass;
}
