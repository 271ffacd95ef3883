import { once } from 'node:events';
import { connect } from 'node:net';
import { describe, expect, it } from 'vitest';
import { Problem, SchedulerClient } from '../../src/index.js';
import { freePort, FROM_SOURCE, run, spawnService } from '../support/process.js';
import { eventually, scratch, startService } from '../support/service.js';
import { SLOW } from '../support/store-suite.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const QUICK = config({ platform: FIXED });

it('SIGTERM ends readiness, closes streams with 1001 and exits within 5 s, whatever is stuck', async () => {
  const service = await spawnService({ DATA_DIR: scratch() });
  const waiting = service.put('slow', { ...SLOW, platform: { segments: 720 } }, '?wait=true').then(({ body }) => body);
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
});

it('a start that cannot work says why and exits', async () => {
  const { url } = await startService();
  for (const [env, message] of [
    [{ HOST: '0.0.0.0' }, /ALLOW_ANONYMOUS/],
    [{ PORT: new URL(url).port }, /address already in use/],
    [{ DATA_DIR: '/dev/null/data' }, /not a directory/],
    [
      { DATABASE_URL: `postgres://user:secret@127.0.0.1:${await freePort()}/db` },
      /database is unavailable.*ECONNREFUSED/,
    ],
  ]) {
    const { code, stdout, stderr } = await run([...FROM_SOURCE, 'serve'], { env: { DATA_DIR: scratch(), ...env } });
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(message) });
    expect(stdout + stderr).not.toContain('secret');
  }
});

describe('the client', () => {
  it('resumes with a new plan after the service is killed and started again', async () => {
    const env = { DATA_DIR: scratch(), PORT: String(await freePort()), API_KEYS: 'a-key-of-fair-length' };
    const first = await spawnService(env);
    const client = new SchedulerClient({ url: first.url, key: env.API_KEYS });
    await client.putMission('m', QUICK, { wait: true });
    let tracks = THREE;
    const stream = client.stream('m', { picture: () => ({ tracks }), retrySeconds: 60 });
    expect((await stream.plan()).queue).toEqual((await client.schedule('m', { tracks })).queue);
    expect(await stream.tick()).toMatchObject({ type: 'decision' });

    await first.kill();
    const resumed = stream.tick({ seq: 2 });
    tracks = THREE.slice(2);
    await spawnService(env);
    expect(await resumed).toMatchObject({ type: 'plan', seq: 2, next: 'c' });
    expect(await stream.tick()).toMatchObject({ type: 'decision', target: 'c' });

    await expect(stream.tick({ time: 'noon' })).rejects.toMatchObject({ code: 'invalid-request' });
    expect(await stream.tick()).toMatchObject({ type: 'decision' });
    await client.deleteMission('m');
    await expect(stream.tick()).rejects.toMatchObject({ code: 'mission-not-found' });
    await expect(
      new SchedulerClient({ url: first.url }).stream('m', { picture: () => ({}) }).plan(),
    ).rejects.toBeInstanceOf(Problem);
  });

  it('gives up on a service that stays away', async () => {
    const stream = new SchedulerClient({ url: `http://127.0.0.1:${await freePort()}` }).stream('m', {
      picture: () => ({}),
      retrySeconds: 0.2,
    });
    await expect(stream.plan()).rejects.toThrow(/Cannot reach.*ECONNREFUSED/);
  });
});
