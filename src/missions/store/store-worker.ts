import { workerData } from 'piscina';
import { expose, type Call, type Outcome } from '../threads.js';
import type { StoreLocation } from './dialects.js';
import { SqlStore } from './sql-store.js';

let store: SqlStore | undefined;

// Made on first use, so that a location that cannot be opened fails a call rather than the thread.
export default (call: Call): Promise<Outcome> => expose((store ??= new SqlStore(workerData as StoreLocation)))(call);
