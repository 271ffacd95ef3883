import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { readScenario } from '../../src/simulation/scenario.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { THOROUGH } from '../support/effort.js';
import { eventually, startService } from '../support/service.js';
import { unshared } from '../support/sharing.js';
import { trained } from '../support/store-suite.js';
import { config, expectFinite, FIXED, randomTracks, THREE } from '../support/tracks.js';

const service = await startService({ STREAM_THREADS: '1' }, { keepExample: THOROUGH });
await service.put('m', config({ platform: FIXED }), '?wait=true');
const sendAll = ({ socket }, messages) => messages.forEach((message) => socket.send(JSON.stringify(message)));

/** A stream of three tracks, and the service's end of its socket. Padding moves it to a thread. */
async function planned(place, fields = {}) {
  const stream = await service.open('m/stream');
  const served = [...service.app.websocketServer.clients].at(-1);
  const padding = place === 'a thread' ? 2 ** 18 : 0;
  await stream.ask(JSON.stringify({ type: 'plan', tracks: THREE, ...fields }).padEnd(padding));
  return { ...stream, served };
}
const PLACES = ['the main thread', 'a thread'];

describe('the stream', () => {
  it.runIf(THOROUGH)(
    'runs a whole orbit of the example mission through all 72 segments, and never passes a cap',
    async () => {
      await trained(service, 'example');
      const traffic = { count: 6, halfWidth: 1500, meanLifeSeconds: 100 };
      const simulation = new Simulation(readScenario({ mission: config(), traffic }), 0);
      const stream = await service.open('example/stream');
      let reply = await stream.ask({ type: 'plan', ...simulation.picture() });
      let { queue } = reply;
      let firstDwell;
      const [segments, reasons] = [new Set(), new Set()];

      for (let seq = 1; seq <= 7540; seq++) {
        const target = reply.next;
        reply = await stream.ask({ ...simulation.tick(reply), seq });
        expect(reply).toMatchObject({ type: 'decision', seq, target, policy: 'trained' });
        expectFinite(reply);
        const cap = firstDwell ? Math.ceil(queue.find(({ id }) => id === target).timeRatio * firstDwell) : 50;
        expect(reply.dwellTicks + (reply.action === 'continue' ? 1 : 0)).toBeLessThanOrEqual(cap);
        segments.add(reply.segment);
        reasons.add(reply.reason);
        if (reply.action === 'stop') firstDwell ??= reply.dwellTicks;
        if (reply.queue) [queue, firstDwell] = [reply.queue, undefined];
      }
      expect(segments.size).toBe(72);
      expect([...reasons]).toEqual(expect.arrayContaining(['policy', 'time-ratio']));
    },
  );

  it('answers in order and as the library does, when large frames are among small ones', async () => {
    const tracks = randomTracks(new Random(1), 1000);
    const messages = [
      { type: 'plan', tracks },
      { type: 'tick' },
      { type: 'tick', tracks },
      { type: 'nonsense', tracks },
      // Half are rejected and half floored.
      { type: 'tick', tracks: tracks.map((track, n) => ({ ...track, covariance: [1, 0, 1, n % 2 ? 1 : -1] })) },
      { type: 'plan', strategy: 'allocation', tracks: tracks.slice(0, 300) },
      { type: 'tick', dropped: ['t1'] },
    ].map((message, seq) => ({ ...message, seq }));
    const manager = new Scheduler(config({ platform: FIXED }), {
      bank: (await service.get('m/policy')).body,
    }).createManager();
    const stream = await service.open('m/stream');
    sendAll(stream, messages);
    for (const message of messages)
      expect(unshared(JSON.stringify(await stream.next()))).toBe(JSON.stringify(manager.handle(message)));
  });

  it("gives many streams at once each its own replies, as the library's JSON to the byte", async () => {
    const scheduler = new Scheduler(config({ platform: FIXED }), { bank: (await service.get('m/policy')).body });
    const names = ['t', '', 'a"b', 'a\\b', 'line\n', '\x7f', 'Åland', '目標', '\ud800', 'x'.repeat(254)];
    const streams = await Promise.all(Array.from({ length: 22 }, () => service.open('m/stream')));
    const [heard, expected] = [streams.map(() => []), streams.map(() => [])];
    await Promise.all(
      streams.map(async (stream, n) => {
        stream.socket.on('message', (data, binary) => heard[n].push(binary || unshared(data.toString())));
        const name = (k) => (n % 11 < names.length ? names[n % 11] + k : -k);
        const tracks = randomTracks(new Random(n), 3).map((track, k) => ({ ...track, id: name(k) }));
        const ticks = Array.from({ length: 30 }, (_, k) => ({ type: 'tick', seq: [undefined, k / 4, name(k)][k % 3] }));
        const manager = scheduler.createManager();
        const emptied = [{ type: 'tick', dropped: tracks.map(({ id }) => id) }, { type: 'tick' }];
        for (const message of [{ type: 'plan', tracks }, ...ticks, { type: 'nonsense' }, ...emptied]) {
          await stream.ask(message);
          expected[n].push(JSON.stringify(manager.handle(message)));
        }
      }),
    );
    expect(heard).toEqual(expected);
  });

  it.each(PLACES)('on %s answers an unusable frame with an error and carries on', async (place) => {
    const stream = await planned(place);
    expect(await stream.ask('{"type": ')).toMatchObject({ type: 'error', code: 'invalid-json' });
    expect(await stream.ask(' '.repeat(2 ** 24 + 1))).toMatchObject({
      code: 'frame-too-large',
      detail: expect.stringContaining('16777216'),
    });
    stream.socket.send(Buffer.from('"\xe5"', 'latin1'), { binary: false });
    expect(await stream.next()).toMatchObject({ code: 'invalid-json', detail: expect.stringContaining('UTF-8') });
    stream.socket.send(Buffer.from('{"type": "tick"}'));
    expect(await stream.next()).toMatchObject({ code: 'binary-frame' });
    expect(await stream.ask({ type: 'tick' })).toMatchObject({ type: 'decision', dwellTicks: 1 });
    stream.socket.send(' '.repeat(2 ** 25 + 1));
    expect((await stream.closed).code).toBe(1009);
  });

  it('refuses an unknown mission before the upgrade', async () => {
    await expect(service.open('absent/stream')).rejects.toMatchObject({ status: 404, code: 'mission-not-found' });
  });
});

describe('a client that', () => {
  it.each(PLACES)('never reads from %s is no longer read from, and loses nothing once it does', async (place) => {
    // Long ids make each reply some 50 KB for little work.
    const tracks = Array.from({ length: 60 }, (_, n) => ({ ...THREE[0], id: String(n).padEnd(256, '.') }));
    const { served, ...stream } = await planned(place, { tracks });
    stream.socket.pause();
    const plans = Array.from({ length: 500 }, (_, seq) => ({ type: 'plan', strategy: 'allocation', seq }));
    sendAll(stream, plans);
    await eventually(() => expect(served.isPaused && served.bufferedAmount >= 2 ** 18).toBe(true));
    for (let n = 0; n < 20; n++) await service.http.get('/healthz');
    expect(served.bufferedAmount).toBeLessThan(2 ** 19);

    stream.socket.resume();
    for (const { seq } of plans) expect((await stream.next()).seq).toBe(seq);
  });

  it.each(PLACES)('closes straight after its messages to %s still gets every reply', async (place) => {
    const stream = await planned(place);
    const ticks = Array.from({ length: 201 }, (_, seq) => ({ type: 'tick', seq }));
    sendAll(stream, ticks);
    stream.socket.close(1000, 'done');
    expect(await stream.closed).toEqual({ code: 1000, reason: 'done' });
    expect(stream.unread).toMatchObject(ticks.map(({ seq }) => ({ type: 'decision', seq })));
  });

  it('vanishes straight after asking for long work is let go', async () => {
    const { served, ...stream } = await planned('a thread');
    sendAll(stream, [{ type: 'plan', tracks: randomTracks(new Random(4), 1000) }, { type: 'tick' }]);
    await once(served, 'message');
    stream.socket.terminate();
    await eventually(() => expect(served.readyState).toBe(served.CLOSED));
  });

  it('floods does not starve another', async () => {
    const [flooder, other] = [await planned(), await planned()];
    // Both clients share the service's event loop, so this counts turns and not time.
    sendAll(flooder, Array(2000).fill({ type: 'tick' }));
    await other.ask({ type: 'tick' });
    expect(flooder.unread.length).toBeLessThan(10);
    await eventually(() => expect(flooder.unread.length).toBe(2000));
  });

  it('floods with pings is cut off, though a few are answered', async () => {
    const { socket, closed } = await service.open('m/stream');
    await new Promise((resolve) => socket.once('pong', resolve).ping());
    for (let n = 0; n < 20_000; n++) socket.ping();
    expect((await closed).code).toBe(1006);
  });

  it("asks for a long computation does not hold up another's ticks", async () => {
    const assets = Array.from({ length: 200 }, (_, id) => ({ id, position: [30 * id - 3000, 0] }));
    await service.put('dense', { assets, platform: FIXED });
    const tracks = randomTracks(new Random(3), 400);
    const [light, heavy] = [await planned(), await service.open('dense/stream')];
    const served = [...service.app.websocketServer.clients].at(-1);
    // The tick is sent once the service has the long work in hand. On the main thread, that would be answered first.
    const first = (inHand, work) =>
      Promise.race([work.then(() => 'work'), inHand.then(() => light.ask({ type: 'tick' })).then(() => 'tick')]);
    expect(await first(once(served, 'message'), heavy.ask({ type: 'plan', tracks }))).toBe('tick');
    const bodyRead = once(service.app.server, 'request').then(([request]) => once(request, 'end'));
    expect(await first(bodyRead, service.schedule('dense', { tracks }))).toBe('tick');
  });

  it('vanishes is cut off by the heartbeat, which frees its place under MAX_STREAMS', async () => {
    const small = await startService({ HEARTBEAT_SECONDS: '0.5', MAX_STREAMS: '2' });
    await small.put('m', config({ platform: FIXED }), '?wait=true');
    const [silent, quiet] = [await small.open('m/stream', { autoPong: false }), await small.open('m/stream')];
    await expect(small.open('m/stream')).rejects.toMatchObject({
      status: 503,
      detail: expect.stringContaining('MAX_STREAMS'),
    });
    expect((await silent.closed).code).toBe(1006);
    await eventually(() => small.open('m/stream'));
    expect(await quiet.ask({ type: 'plan' })).toMatchObject({ type: 'plan' });
  });
});
