import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { readSettings } from '../../src/server/settings.js';
import { THOROUGH } from '../support/effort.js';
import { freePort, FROM_SOURCE, run, spawnService } from '../support/process.js';
import { atEnd, eventually, handleFor, scratch } from '../support/service.js';
import { SLOW } from '../support/store-suite.js';

it.runIf(THOROUGH)(
  'SIGTERM ends readiness, closes streams with 1001 and exits within 5 s, whatever is stuck',
  async () => {
    const service = await spawnService({ DATA_DIR: scratch() });
    const waiting = service
      .put('slow', { ...SLOW, platform: { segments: 720 } }, '?wait=true')
      .then(({ body }) => body);
    await eventually(() => service.get('slow').expect(200));
    const [polite, stuck] = [await service.open('example/stream'), await service.open('example/stream')];
    stuck.socket.pause();
    const upload = connect(new URL(service.url).port, '127.0.0.1').on('error', () => {});
    await once(upload, 'connect');
    upload.write(
      'PUT /v1/missions/x HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: 99\r\n\r\n{',
    );

    const signalledAt = Date.now();
    const exited = service.kill('SIGTERM');
    expect((await polite.closed).code).toBe(1001);
    expect(
      await service.http.get('/readyz').then(
        ({ status }) => status,
        ({ code }) => code,
      ),
    ).toBeOneOf([503, 'ECONNREFUSED']);
    expect(await waiting).toMatchObject({ status: 503, code: 'shutting-down' });
    expect(await exited).toBe(0);
    expect(Date.now() - signalledAt).toBeLessThan(5000);
  },
);

/** Has `require` fail for the packages whose names start so, on every thread, as if they were not installed. */
function without(name) {
  const file = join(scratch(), 'without.cjs');
  writeFileSync(
    file,
    `const Module = require('node:module'), resolve = Module._resolveFilename;
     Module._resolveFilename = (request, ...rest) => resolve(request.replace(/^${name}/, 'missing-$&'), ...rest);`,
  );
  return { NODE_OPTIONS: `--require ${JSON.stringify(file)}` };
}

const busy = createServer().listen(0, '127.0.0.1');
await once(busy, 'listening');
atEnd(() => busy.close());
const nowhere = `127.0.0.1:${await freePort()}`;

const FAILED_STARTS = [
  [without('@libsql'), /libsql, cannot be loaded \(Cannot find module.*DATABASE_URL/],
  [{ HOST: '0.0.0.0' }, /ALLOW_ANONYMOUS/],
  [{ PORT: String(busy.address().port) }, /address already in use/],
  [{ DATA_DIR: '/dev/null/data' }, /not a directory/],
  [
    { DATABASE_URL: `postgres://user:secret@${nowhere}/db`, ...without('@libsql') },
    /database is unavailable.*ECONNREFUSED/,
  ],
  [{ DATABASE_URL: `postgres://user:secret/x@${nowhere}/db` }, /Percent-encode the password/],
  [{ DATABASE_URL: `postgres://user:secret@${nowhere}/db`, ...without('pg-') }, /Cannot find module/],
];

it.each(FAILED_STARTS.slice(0, THOROUGH ? undefined : 1))(
  'a start that cannot work says why and exits with 1 (%#)',
  async (env, message) => {
    const { code, stdout, stderr } = await run([...FROM_SOURCE, 'serve'], { env: { DATA_DIR: scratch(), ...env } });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
    expect(stdout + stderr).not.toContain('secret');
  },
);

describe('the flags of serve', () => {
  it('take the place of their variables', () => {
    const variables = { PORT: '1', HOST: '0.0.0.0', DATA_DIR: 'a' };
    const settings = readSettings(variables, { port: '0', host: '::1', dataDir: 'b' });
    expect(settings).toMatchObject({ port: 0, host: '::1', store: { dataDir: 'b' } });
    expect(readSettings(variables, { host: '::1' })).toMatchObject({ port: 1, store: { dataDir: 'a' } });
  });

  it.each([
    [{}, { port: '80a' }, /--port: must be a whole number/],
    [{}, { host: '' }, /--host is empty/],
    [{}, { host: '0.0.0.0' }, /--host reaches beyond loopback/],
    [{ DATABASE_URL: 'postgres://localhost' }, { dataDir: 'b' }, /--data-dir is for SQLite/],
  ])('are refused by name (%#)', (variables, flags, message) => {
    expect(() => readSettings(variables, flags)).toThrow(message);
  });

  it.runIf(THOROUGH)('reach the service', async () => {
    const [folder, port] = [scratch(), String(await freePort())];
    const flags = ['--port', port, '--host', '127.0.0.1', '--data-dir', folder];
    const child = spawn(FROM_SOURCE[0], [FROM_SOURCE[1], 'serve', ...flags], {
      env: { HOST: '0.0.0.0' },
      stdio: 'ignore',
    });
    onTestFinished(() => child.kill('SIGKILL') && once(child, 'exit'));
    await eventually(() => handleFor(`http://127.0.0.1:${port}`).get('example').expect(200));
    expect(readdirSync(folder)).toContain('radar-scheduler.db');
  });
});
