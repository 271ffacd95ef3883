import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cleanCopy, expectToWork } from '../support/installed.js';
import { ROOT, spawnService, succeed } from '../support/process.js';
import { scratch } from '../support/service.js';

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

it.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed from %s, it serves, and its types and client work', async (_name, source) => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'package.json'), '{"type": "module"}');
  await succeed(['npm', 'install', '--prefer-offline', await source(), '@types/node@20'], { cwd });
  const command = [join(cwd, 'node_modules/.bin/radar-scheduler')];
  const service = await spawnService({}, { command, cwd });
  await expectToWork(service);
  expect(await succeed([...command, 'simulate', 'fly-by', '--runs', '2'], { cwd })).toMatch(/^revisit/m);

  const exported = await succeed(
    ['node', '-e', 'import("radar-scheduler").then((all) => console.log(Object.keys(all).join()))'],
    { cwd },
  );
  expect(exported.trim()).toBe('Problem,Scheduler,SchedulerClient');
  cpSync(join(ROOT, 'examples/tracker.ts'), join(cwd, 'tracker.ts'));
  await succeed(
    [join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'tracker.ts'],
    { cwd },
  );
  expect(await succeed(['node', 'tracker.js', service.url, '70'], { cwd })).toMatch(
    /left \w+ after \d+ ticks[^]*Looks: lorry [1-9]/,
  );
});
