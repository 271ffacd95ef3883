import type { Catalog } from '../missions/catalog.js';
import type { Batcher } from './batcher.js';
import type { Connections } from './connections.js';
import type { Metrics } from './metrics.js';
import type { WatchHub } from './watch/hub.js';
import type { Workshop } from './workshop.js';

/** What the routes work with. */
export interface Services {
  catalog: Catalog;
  workshop: Workshop;
  connections: Connections;
  batcher: Batcher;
  watchers: WatchHub;
  metrics: Metrics;
  /** Shutdown has begun. */
  closing: boolean;
}
