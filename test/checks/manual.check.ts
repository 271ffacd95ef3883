import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/wire/limits.js';
import { PROBLEM_STATUS } from '../../src/wire/problem.js';
import { BUILT, ROOT, spawnService, succeed } from '../support/process.js';
import { scratch } from '../support/service.js';

const service = await spawnService({ DATA_DIR: scratch() }, { command: BUILT });
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const text = (page) => readFileSync(join(ROOT, page), 'utf8');

describe('the manual', () => {
  const blocks = PAGES.flatMap((page) =>
    [...text(page).matchAll(/```sh\n((?:curl|node --input-type)[^]*?)```/g)].map(([, block]) => [page, block]),
  );

  it.each(blocks)('has a command in %s that works as printed (%#)', async (_page, block) => {
    const script = block
      .replaceAll('127.0.0.1:8080', new URL(service.url).host)
      .replaceAll('bank.json', join(scratch(), 'bank.json'));
    const output = await succeed(['bash', '-ec', script]);
    expect(output).not.toBe('');
    expect(output).not.toMatch(/"status":[45]|type"?: ?["']error|"rejected":\[\{/);
  });

  it.each(PAGES)('links only to files that exist, in %s', (page) => {
    const targets = [...text(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });

  it('lists every limit and every error code', () => {
    const manual = PAGES.map(text).join('');
    expect(
      [...Object.keys(LIMITS), ...Object.keys(PROBLEM_STATUS)].filter((name) => !manual.includes(`\`${name}\``)),
    ).toEqual([]);
  });
});

describe('the examples', () => {
  it('files are scheduled', async () => {
    const output = await succeed([...BUILT, 'schedule', 'examples/mission.json', 'examples/tracks.jsonl']);
    expect(
      output
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).queue.length),
    ).toEqual([2, 2]);
  });

  it('TypeScript tracker is steered', async () => {
    expect(await succeed(['npx', 'tsx', 'examples/tracker.ts', service.url, '70'])).toMatch(/Looks: lorry [1-9]/);
  });
});
