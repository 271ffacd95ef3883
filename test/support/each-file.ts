// Test files share a process and its modules. This one alone is run again for each.
import { afterAll } from 'vitest';
import { cleanUp } from './clean-up.js';

afterAll(cleanUp);
