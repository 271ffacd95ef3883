import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import tests from './vitest.config.js';

const shortened = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((file) => `test/${file}`)
  .filter((file) => file.endsWith('.test.ts') && readFileSync(file, 'utf8').includes('support/effort.js'));

// Checks that are long, or need the built package, outside data, PostgreSQL, nginx, Chromium or Python.
// `.ci/run` provides those.
export default defineConfig({
  ...tests,
  test: {
    ...tests.test,
    // With the tests that `npm test` runs only in part.
    include: ['test/**/*.check.ts', ...shortened],
    provide: { thorough: true },
    isolate: true,
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
