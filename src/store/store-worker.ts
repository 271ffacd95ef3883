import { workerData } from 'piscina';
import { expose } from '../threads/threads.js';
import type { StoreLocation } from './engine.js';
import { SqlStore } from './sql-store.js';

export default expose(new SqlStore(workerData as StoreLocation));
