import { expose } from '../../threads/threads.js';
import { tasks } from './tasks.js';

export default expose(tasks);
