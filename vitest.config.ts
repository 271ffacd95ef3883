import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { useCompiled } from './test/support/compile.js';

export default defineConfig({
  plugins: [useCompiled],
  test: {
    // `test/**/*.check.ts` need more than Node; vitest.checks.config.ts runs those.
    include: ['test/**/*.test.ts'],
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
