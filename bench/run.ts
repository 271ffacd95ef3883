// npm run bench [name …]     Every server is a process of its own on loopback, and every load is bounded.
import { availableParallelism, cpus } from 'node:os';
import { interference, roads, training } from './background.js';
import { consolePage } from './console.js';
import type { Row } from './measure.js';
import { scaling, schedule } from './schedule.js';
import { streams, tick } from './ticks.js';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  tick,
  streams,
  schedule,
  scaling,
  training,
  interference,
  roads,
  console: consolePage,
};
const DEADLINE_MINUTES = 20;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
setTimeout(() => {
  console.error(`Stopped after ${DEADLINE_MINUTES} minutes.`);
  process.exit(1);
}, DEADLINE_MINUTES * 60_000).unref();

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log('| Work | Measured | Baseline | Target | Met |\n| --- | --- | --- | --- | --- |');
for (const name of names) {
  for (const { work, measured, baseline = '', target = '', met } of await BENCHMARKS[name]()) {
    console.log(`| ${work} | ${measured} | ${baseline} | ${target} | ${met === undefined ? '' : met ? 'yes' : 'NO'} |`);
    if (met === false) process.exitCode = 1;
  }
}
