import { expose } from '../missions/threads.js';
import { tasks } from './tasks.js';

export default expose(tasks);
