import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, it, vi } from 'vitest';
import { Problem, SchedulerClient } from '../../src/index.js';
import { THOROUGH } from '../support/effort.js';
import { freePort, spawnService } from '../support/process.js';
import { atEnd, scratch, startService } from '../support/service.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const QUICK = config({ platform: FIXED });

describe('a stream', () => {
  it.runIf(THOROUGH)('resumes with a new plan after the service is killed and started again', async () => {
    const env = { DATA_DIR: scratch(), PORT: String(await freePort()), API_KEYS: 'a-key-of-fair-length' };
    const first = await spawnService(env);
    const client = new SchedulerClient({ url: first.url, key: env.API_KEYS });
    await client.deleteMission('example');
    expect((await client.putMission('m', QUICK, { wait: true })).policy.status).toBe('ready');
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

it("gets several sensors' looks, from a request and on a stream", async () => {
  const client = new SchedulerClient({ url: (await startService()).url });
  const sensors = [{ id: 'east' }, { id: 'south', platform: { position: [0, -30_000] } }];
  await client.putMission('m', { ...QUICK, radar: { beamWidthDeg: 2 }, sensors });
  const picture = { tracks: THREE, platforms: { south: { available: false } } };
  const looks = [
    { sensor: 'east', purpose: 'track' },
    { sensor: 'south', purpose: 'idle' },
  ];
  expect((await client.looks('m', { ...picture, ticks: 2 })).ticks).toMatchObject([{ looks }, { looks }]);

  const stream = client.stream('m', { picture: () => picture });
  expect(await stream.plan()).toMatchObject({ looks });
  expect(await stream.tick({ tracks: THREE.slice(2), complete: true })).toMatchObject({
    looks: [{ targets: ['c'] }, {}],
  });
  stream.close();

  const shadow = client.stream('m', { shadow: true, picture: () => picture });
  await shadow.plan();
  expect(await shadow.tick({ looked: [{ sensor: 'east', target: 'c' }] })).toMatchObject({
    shadow: [
      { sensor: 'east', targets: ['c'] },
      { sensor: 'south', agreement: 1 },
    ],
  });
  shadow.close();
});

describe('waiting for training', () => {
  const policy = (status, fingerprint = 'f') => [200, { status, fingerprint }];
  const mission = (status) => [200, { policy: { status } }];
  const refusal = (status, code) => [status, { code, detail: code }];

  /** Against a server that gives these answers in turn, on a clock that moves `seconds` with each. */
  async function put(seconds, ...answers) {
    const asked = [];
    const server = createServer((request, response) => {
      const [status, body] = [mission('training'), ...answers][Math.min(asked.length, answers.length)];
      asked.push(`${request.method} ${request.url} ${request.headers['if-match'] ?? ''}`.trim());
      response.writeHead(status, { etag: '"r"' }).end(JSON.stringify(body));
    }).listen(0, '127.0.0.1');
    atEnd(() => server.close());
    await once(server, 'listening');
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => asked.length * seconds * 1000);
    const client = new SchedulerClient({ url: `http://127.0.0.1:${server.address().port}` });
    return { asked, status: await client.putMission('m', QUICK, { wait: true }).finally(() => clock.mockRestore()) };
  }

  it('takes short requests only, however long it lasts', async () => {
    const { asked, status } = await put(
      400,
      policy('training'),
      policy('training'),
      policy('failed'),
      mission('failed'),
    );
    expect(status.policy.status).toBe('failed');
    expect(asked.slice(0, 3)).toEqual([
      'PUT /v1/missions/m',
      'GET /v1/missions/m/policy "r"',
      'GET /v1/missions/m/policy',
    ]);
  });

  it('rides out a replica that is behind or stopping', async () => {
    const behind = [refusal(404, 'mission-not-found'), refusal(412, 'precondition-failed')];
    const answers = [...behind, policy('training'), refusal(503, 'shutting-down'), policy('ready', 'old')];
    const { status } = await put(1, ...answers, policy('ready'), mission('ready'));
    expect(status.policy.status).toBe('ready');
  });

  it.each([
    ['deleted', refusal(404, 'mission-not-found'), 'mission-changed'],
    ['replaced', policy('ready', 'other'), 'mission-changed'],
    ['out of reach', refusal(503, 'shutting-down'), 'shutting-down'],
  ])('ends when the mission stays %s', async (_name, answer, code) => {
    await expect(put(3, policy('training'), answer)).rejects.toMatchObject({ code });
  });
});
