import { run } from './process.js';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';

let stoneSoup;

/** Skips the test, and says so, unless Stone Soup can be imported. */
export async function needStoneSoup({ skip, task }) {
  stoneSoup ??= run([PYTHON, '-c', 'import stonesoup.types.track']);
  if ((await stoneSoup).code === 0) return;
  console.log(`SKIPPED "${task.name}": ${PYTHON} cannot import Stone Soup. Set PYTHONPATH or PYTHON.`);
  skip();
}
