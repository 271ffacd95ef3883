import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // `test/**/*.check.ts` need more than Node; vitest.checks.config.ts runs those.
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
