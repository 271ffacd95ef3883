// The shipped configuration in front of two real replicas, each with a loopback address of its own as in Docker.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { SchedulerClient } from '../../src/index.js';
import { readSettings } from '../../src/server/settings.js';
import { startNginx } from '../support/nginx.js';
import { freePort, spawnService } from '../support/process.js';
import { eventually, scratch } from '../support/service.js';
import { logged, trained } from '../support/store-suite.js';
import { config, FIXED, THREE } from '../support/tracks.js';

const port = await freePort();
const env = { DATA_DIR: scratch(), PORT: String(port), TRUST_PROXY: 'true' };
const NAMES = ['replica-1', 'replica-2'];
const [addresses, replicas] = [{}, {}];
let created = 0;

/** A recreated container gets a new address, and has its name before it listens. */
async function create(name) {
  addresses[name] = `127.0.1.${++created}`;
  replicas[name] = await spawnService({ ...env, HOST: addresses[name] });
}

/** nginx may keep the old address for up to 2 s, so the other replica must stay up that long. */
const recreate = (name) => Promise.all([create(name), sleep(2000)]);

/** A replica sees the other's change only at its next poll. */
const trainedOnBoth = (mission) => Promise.all(NAMES.map((name) => trained(replicas[name], mission)));

await create(NAMES[0]);
await replicas[NAMES[0]].delete('example');
await create(NAMES[1]);
const front = await startNginx(addresses, port);
const client = new SchedulerClient({ url: front.url });
await client.putMission('m', config({ platform: FIXED }), { wait: true });
await trainedOnBoth('m');

/** The status and duration of each schedule request that four clients make while `action` runs. */
async function schedulesDuring(action) {
  const answers = [];
  let done = false;
  const ask = async () => {
    while (!done) {
      const sentAt = performance.now();
      const { status } = await front.schedule('m', { tracks: THREE });
      answers.push({ status, seconds: (performance.now() - sentAt) / 1000 });
      await sleep(20);
    }
  };
  await Promise.all([ask(), ask(), ask(), ask(), action().finally(() => (done = true))]);
  return answers;
}

const failures = (answers) => answers.filter(({ status }) => status !== 200);

it("passes on the service's own answers, refusals of large bodies included", async () => {
  const large = `${' '.repeat(2 ** 23)}${JSON.stringify(config({ platform: FIXED }))}`;
  await front.put('large', large, '?wait=true').set('origin', front.url).expect(201);
  expect((await front.put('large', large).set('host', 'other.example')).body.code).toBe('foreign-host');
  expect((await front.get('absent')).body.code).toBe('mission-not-found');
  expect((await front.get('a%2Fb%20c')).body.code).toBe('invalid-request');
  await expect(front.open('absent/stream')).rejects.toMatchObject({ code: 'mission-not-found' });
});

it("gives the service the client's address, whatever the client claims", async () => {
  await trainedOnBoth('large');
  const headers = { 'x-forwarded-for': '127.9.9.9' };
  const stream = await front.open('large/stream', { localAddress: '127.0.2.1', headers });
  const opened = () => Object.values(replicas).flatMap((one) => logged(one, 'stream opened', 'large'));
  await eventually(() => expect(opened()).toMatchObject([{ address: '127.0.2.1' }]));
  stream.socket.close();
  await stream.closed;
});

it('a stream carries on when the replica it is using is killed', async () => {
  const stream = client.stream('m', { picture: () => ({ tracks: THREE }) });
  const replies = [await stream.plan()];
  const serving = await eventually(
    () => NAMES.find((name) => logged(replicas[name], 'stream opened', 'm').length > 0) ?? expect.fail(),
  );
  for (let tick = 0; tick < 200; tick++) {
    if (tick === 100) await replicas[serving].kill();
    replies.push(await stream.tick({ tracks: THREE }));
    if (tick % 20 === 0) expect((await client.schedule('m', { tracks: THREE })).queue).toHaveLength(3);
  }
  stream.close();
  expect(replies.flatMap(({ type }, n) => (type === 'plan' ? [n] : []))).toEqual([0, 101]);
  expect(replies.at(-1)).toMatchObject({ type: 'decision', policy: 'trained' });
  await recreate(serving);
});

it('a rolling restart, to new addresses, loses no schedule request', async () => {
  const answers = await schedulesDuring(async () => {
    for (const name of NAMES) {
      // A client that does not answer its close draws the stop out, and requests meanwhile get 503.
      (await replicas[name].open('m/stream')).socket.pause();
      expect(await replicas[name].kill('SIGTERM')).toBe(0);
      delete addresses[name];
      await recreate(name);
    }
  });
  expect(answers.length).toBeGreaterThan(50);
  expect(failures(answers)).toEqual([]);
});

it.each(NAMES)('with %s frozen, requests and new streams go to the other', async (name) => {
  replicas[name].child.kill('SIGSTOP');
  const answers = await schedulesDuring(async () => {
    for (let n = 0; n < 4; n++) {
      await front.get('m').expect(200);
      const stream = await front.open('m/stream');
      expect(await stream.ask({ type: 'plan', tracks: THREE })).toMatchObject({ type: 'plan' });
      stream.socket.close();
    }
  }).finally(() => replicas[name].child.kill('SIGCONT'));
  expect(failures(answers)).toEqual([]);
  // The probe gives up after 2 s; the route's own timeout is 15 s.
  expect(Math.max(...answers.map(({ seconds }) => seconds))).toBeLessThan(10);
});

it('carries as many streams as both replicas hold, and the next is told the limit', async () => {
  const streams = [];
  while (streams.length < 2 * readSettings({}).maxStreams)
    streams.push(...(await Promise.all(Array.from({ length: 50 }, () => front.open('m/stream')))));
  // After the first refusal, nginx is avoiding both replicas.
  for (let n = 0; n < 3; n++)
    await expect(front.open('m/stream')).rejects.toMatchObject({ code: 'too-many-connections' });
  await front.schedule('m', { tracks: THREE }).expect(200);
  for (const stream of streams) expect((await stream.ask({ type: 'tick' })).code).toBe('not-started');
  for (const { socket } of streams) socket.terminate();
});
