import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { Threads } from '../../src/threads/threads.js';
import { atEnd, scratch } from '../support/service.js';

it.each([0, 1])('a worker that cannot be loaded fails every call with the cause (%i kept)', async (minThreads) => {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  writeFileSync(join(folder, 'worker.js'), "import 'not-installed';");
  const threads = new Threads(pathToFileURL(join(folder, 'worker')), { minThreads, maxThreads: 1 });
  atEnd(() => threads.close());
  for (const name of ['first', 'later']) await expect(threads.call(name, [])).rejects.toThrow(/not-installed/);
});
