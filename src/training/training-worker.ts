import { trainSegment } from '../micro/training.js';
import { expose } from '../threads/threads.js';

const api = { trainSegment };

export type TrainingApi = typeof api;
export default expose(api);
