import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';
import { useCompiled } from './test/support/compile.js';

/** Files of sweeps, simulations and upgrades. `npm test` leaves them to the checks, and `npx vitest run` does not. */
export const LONG = [
  'cli/commands',
  'drive/drive',
  'manager/habits',
  'planner/evidence',
  'planner/motion',
  'server/arbitrary-input',
  'server/main-thread',
  'simulation/habits',
  'simulation/simulation',
  'store/sqlite',
  'views/simulation',
].map((name) => `test/${name}.test.ts`);

export default defineConfig({
  plugins: [useCompiled],
  test: {
    // `test/**/*.check.ts` need more than Node; vitest.checks.config.ts runs those.
    include: ['test/**/*.test.ts'],
    exclude: process.env.npm_lifecycle_event === 'test' ? LONG : configDefaults.exclude,
    globalSetup: 'test/support/compile.ts',
    setupFiles: 'test/support/each-file.ts',
    forceRerunTriggers: ['**/src/**'],
    // Files share a process, so that each library is loaded once.
    isolate: false,
    // One more than the cores, since a test of the service spends much of its time waiting.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
