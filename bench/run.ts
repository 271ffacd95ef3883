// npm run bench -- [--write] [name …]
// Every server is a process of its own on loopback, and every load is bounded.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { array } from './array.js';
import { interference, roads, training } from './background.js';
import { beams } from './beams.js';
import { consolePage } from './console.js';
import { heavy } from './heavy.js';
import { journal } from './journal.js';
import type { Row } from './measure.js';
import { recordings } from './recordings.js';
import { scaling, schedule } from './schedule.js';
import { path } from './servers.js';
import { start } from './start.js';
import { stoneSoup } from './stone-soup.js';
import { streams } from './streams.js';
import { tick } from './ticks.js';
import { views } from './views.js';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  // First, because it runs in this process, which the others leave full of garbage.
  beams,
  array,
  views,
  tick,
  streams,
  heavy,
  schedule,
  scaling,
  'stone-soup': stoneSoup,
  training,
  interference,
  roads,
  start,
  recordings,
  journal,
  console: consolePage,
};
const DEADLINE_MINUTES = 40;

const PAGE = path('../docs/performance.md');

const { values, positionals } = parseArgs({ options: { write: { type: 'boolean' } }, allowPositionals: true });
const names = positionals.length > 0 ? positionals : Object.keys(BENCHMARKS);
if (!names.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(`The benchmarks are ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}
setTimeout(() => {
  console.error(`Stopped after ${DEADLINE_MINUTES} minutes.`);
  process.exit(1);
}, DEADLINE_MINUTES * 60_000).unref();

function table(rows: Row[]): string {
  const lines = rows.map(({ work, measured, baseline = '', target = '', met }) => {
    return `| ${work} | ${measured} | ${baseline} | ${target}${met === false ? ': **missed**' : ''} |`;
  });
  return ['| Work | Measured | Baseline | Target |', '| --- | --- | --- | --- |', ...lines].join('\n');
}

/** Prints `text`, and with --write puts it between the page's marks for `name`. */
async function report(name: string, text: string): Promise<void> {
  console.log(`${text}\n`);
  if (!values.write) return;
  const marked = new RegExp(`(?<=<!-- ${name} -->)[^]*?(?=<!-- end -->)`);
  const page = readFileSync(PAGE, 'utf8');
  if (!marked.test(page)) return console.error(`docs/performance.md has no <!-- ${name} --> mark.`);
  const options = { ...(await resolveConfig(PAGE)), filepath: PAGE };
  writeFileSync(
    PAGE,
    await format(
      page.replace(marked, () => `\n\n${text}\n\n`),
      options,
    ),
  );
}

await report(
  'machine',
  `Measured on ${availableParallelism()} cores of ${cpus()[0].model}, with Node ${process.version}.`,
);
for (const name of names) {
  const startedAt = performance.now();
  const rows = await BENCHMARKS[name]();
  console.error(`${name} took ${Math.round((performance.now() - startedAt) / 1000)} s`);
  await report(name, table(rows));
  if (rows.some(({ met }) => met === false)) process.exitCode = 1;
}
