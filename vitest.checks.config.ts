import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { defineConfig } from 'vitest/config';
import tests, { LONG } from './vitest.config.js';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => `test/${file}`);

/** The files that import a module of test/support, directly or through others. */
function importersOf(module: string): string[] {
  const direct = files.filter((file) => readFileSync(file, 'utf8').includes(`/${basename(module, '.ts')}.js'`));
  return direct.flatMap((file) => (file.startsWith('test/support') ? importersOf(file) : file));
}

const shortened = importersOf('effort.ts').filter((file) => file.endsWith('.test.ts'));

// Checks that are long, or need the built package, outside data, PostgreSQL, nginx, Chromium or Python.
// `.ci/run` provides those.
export default defineConfig({
  ...tests,
  test: {
    ...tests.test,
    // With the tests that `npm test` runs only in part, or not at all.
    include: ['test/**/*.check.ts', ...shortened, ...LONG],
    provide: { thorough: true },
    isolate: true,
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
