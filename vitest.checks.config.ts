import { defineConfig } from 'vitest/config';

// Checks that need the built package, outside data, PostgreSQL, nginx, Chromium or Python. `.ci/run` provides them.
export default defineConfig({
  test: {
    include: ['test/**/*.check.ts'],
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
