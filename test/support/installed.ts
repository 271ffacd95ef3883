import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, succeed } from './process.js';
import { scratch } from './service.js';
import { trained } from './store-suite.js';
import { PLATFORM, THREE } from './tracks.js';

/** The project's files as a fresh clone would have them, uncommitted changes included. */
export async function cleanCopy() {
  const folder = scratch();
  const files = (await succeed(['git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  return folder;
}

/** What any installation must do at its first start. */
export async function expectToWork(service) {
  await trained(service, 'example');
  const stream = await service.open('example/stream');
  await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE });
  // Large enough to be decoded on another thread.
  const tracks = THREE.map((track) => ({ ...track, padding: ' '.repeat(100_000) }));
  expect(await stream.ask({ type: 'tick', tracks })).toMatchObject({ type: 'decision', policy: 'trained' });
  await service.http.get('/').expect(200, /<div id="app">/);
  await service.http.get('/docs/static/swagger-ui-bundle.js').expect(200);
}
