// `npm run test:checks` runs every test file that imports this one, even through another, again in full.
import { inject } from 'vitest';

/** For `it.runIf`, where a test is too long for `npm test`. */
export const THOROUGH = inject('thorough') ?? false;

/** How many random cases to try: all of them in the checks, and a fifth in `npm test`. */
export const runs = (count) => (THOROUGH ? count : Math.ceil(count / 5));
