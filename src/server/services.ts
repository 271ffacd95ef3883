import type { Catalog } from '../store/catalog.js';
import type { Connections } from './stream/connections.js';
import type { Journals } from './stream/journals.js';
import type { Metrics } from './metrics.js';
import type { WatchHub } from './watch/hub.js';
import type { Gauge } from './threads/gauge.js';
import type { StreamThreads } from './threads/stream-threads.js';
import type { TaskRunner } from './threads/task-runner.js';

/** What the routes work with. */
export interface Services {
  catalog: Catalog;
  gauge: Gauge;
  taskRunner: TaskRunner;
  connections: Connections;
  streamThreads: StreamThreads;
  watchers: WatchHub;
  metrics: Metrics;
  /** If streams are recorded. */
  journals?: Journals;
  /** Shutdown has begun. */
  closing: boolean;
}
