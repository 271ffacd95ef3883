import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { satisfies } from 'semver';
import { expect, it } from 'vitest';
import { cleanCopy, expectToWork } from '../support/installed.js';
import { brokenLinks, pagesIn } from '../support/manual.js';
import { ROOT, spawnService, succeed } from '../support/process.js';
import { scratch } from '../support/service.js';

it('every locked package runs on the oldest Node that we name, so that `npm ci` warns of none', () => {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const oldest = `${packages[''].engines.node.replace('>=', '')}.0`;
  expect(Object.keys(packages).filter((path) => !satisfies(oldest, packages[path].engines?.node ?? '*'))).toEqual([]);
});

async function tarball() {
  const folder = scratch();
  await succeed(['npm', 'pack', '--pack-destination', folder]);
  return join(folder, readdirSync(folder)[0]);
}

async function gitUrl() {
  const cwd = await cleanCopy();
  const git = (...args) =>
    succeed(['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], { cwd });
  await git('init', '-q');
  await git('add', '-A');
  await git('commit', '-qm', 'Copy');
  return `git+file://${cwd}`;
}

/** Compiles only if `handle` gives exactly the reply that suits each message, or an error. */
const REPLY_TYPES = `
import { Scheduler, type Decision, type PlanReply, type Reply } from 'radar-scheduler';
type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? false : true) : false) : false;
type Refusal = Extract<Reply, { type: 'error' }>;
const manager = new Scheduler({}).createManager();
const plan = manager.handle({ type: 'plan' });
const tick = manager.handle({ type: 'tick' });
true satisfies Same<typeof plan, PlanReply | Refusal>;
true satisfies Same<typeof tick, Decision | Refusal>;
`;

function expectWholeManual(root) {
  for (const page of pagesIn(root)) {
    // Only the pages about the code link to it, and the package has no sources.
    const broken = brokenLinks(join(root, page)).filter((link) => !/^\.\.\/(src|test|bench)\//.test(link));
    const examples = readFileSync(join(root, page), 'utf8').match(/examples\/[\w.]*\w/g) ?? [];
    expect([...broken, ...examples.filter((file) => !existsSync(join(root, file)))], page).toEqual([]);
  }
  const client = (folder) => readdirSync(join(folder, 'clients/python/src/radar_scheduler'), { recursive: true });
  expect(client(root).sort()).toEqual(
    client(ROOT)
      .filter((file) => !file.includes('__pycache__'))
      .sort(),
  );
}

it.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed from %s, it serves, and its manual, types and client work', async (_name, source) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  await succeed(['npm', 'install', '--prefer-offline', await source(), '@types/node@20'], { cwd });
  const command = [join(cwd, 'node_modules/.bin/radar-scheduler')];
  const service = await spawnService({}, { command, cwd });
  await expectToWork(service);
  expect(await succeed([...command, 'simulate', 'fly-by', '--runs', '2'], { cwd })).toMatch(/^revisit/m);

  expectWholeManual(join(cwd, 'node_modules/radar-scheduler'));
  symlinkSync('node_modules/radar-scheduler/examples', join(cwd, 'examples'));
  const queues = await succeed([...command, 'schedule', 'examples/mission.json', 'examples/tracks.jsonl'], { cwd });
  expect(
    queues
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).queue.length),
  ).toEqual([2, 2]);
  await service.put('coast', JSON.parse(readFileSync(join(cwd, 'examples/coast.json'), 'utf8'))).expect(201);
  expect(await succeed(['node', 'examples/coast.mjs', service.url, '40'], { cwd })).toMatch(/found boat-1/);

  const exported = await succeed(
    ['node', '-e', 'import("radar-scheduler").then((all) => console.log(Object.keys(all).join()))'],
    { cwd },
  );
  expect(exported.trim()).toBe('Problem,Scheduler,SchedulerClient');
  cpSync(join(cwd, 'examples/tracker.ts'), join(cwd, 'tracker.ts'));
  writeFileSync(join(cwd, 'types.ts'), REPLY_TYPES);
  await succeed(
    [
      join(ROOT, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'tracker.ts',
      'types.ts',
    ],
    { cwd },
  );
  expect(await succeed(['node', 'tracker.js', service.url, '70'], { cwd })).toMatch(
    /left \w+ after \d+ ticks[^]*Looks: lorry [1-9]/,
  );
});
