import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { describe, expect, it } from 'vitest';
import { FROM_SOURCE, ROOT, run, spawnService } from '../support/process.js';
import { scratch, startService } from '../support/service.js';
import { describeStore, expectToRideOut } from '../support/store-suite.js';
import { expectFormatOne, fixture } from '../support/format-one.js';

describeStore('SQLite', () => ({ DATA_DIR: scratch() }));

it.skipIf(process.platform === 'win32')(
  'a disk that takes no more gives 503 for writes while streams go on',
  async () => {
    // No file of this process may pass 512 blocks of 512 bytes.
    const command = ['sh', '-c', 'ulimit -f 512 && exec "$@"', 'sh', ...FROM_SOURCE];
    const service = await spawnService({ DATA_DIR: scratch(), TSX_DISABLE_CACHE: '1' }, { command });
    await expectToRideOut(service, () => () => {});
  },
);

describe('what format version 1 stored', () => {
  function copyOfDatabase() {
    const folder = scratch();
    cpSync(join(ROOT, 'test/fixtures/v1/radar-scheduler.db'), join(folder, 'radar-scheduler.db'));
    return folder;
  }

  it('opens whole from its database', async () => {
    await expectFormatOne(await startService({ DATA_DIR: copyOfDatabase() }, { keepExample: true }));
  });

  it('installs from its bank file', async () => {
    const service = await startService();
    await service.put('harbour', fixture('mission'));
    const { body } = await service
      .put('harbour/policy', readFileSync(join(ROOT, 'test/fixtures/v1/bank.json'), 'utf8'))
      .expect(200);
    expect(body).toMatchObject({ status: 'ready', segments: fixture('bank').segments });
  });

  it('is left alone, with a clear message, once a newer release has migrated it', async () => {
    const DATA_DIR = copyOfDatabase();
    new Database(join(DATA_DIR, 'radar-scheduler.db')).exec(
      "insert into kysely_migration values ('9999-future', '2100-01-01T00:00:00.000Z')",
    );
    expect(await run([...FROM_SOURCE, 'serve'], { env: { DATA_DIR } })).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('newer release'),
    });
  });
});
