import { availableParallelism } from 'node:os';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { Gauge } from '../../src/server/threads/gauge.js';
import { Overruns } from '../../src/server/threads/overruns.js';
import { converse, expectAsReleased, formOf, MISSION, SIZES, STRATEGIES } from '../support/conversations.js';
import { THOROUGH } from '../support/effort.js';
import { eventually, startService } from '../support/service.js';
import { config, FIXED, randomTracks, reference, THREE } from '../support/tracks.js';

const recorded = reference('conversations');
const service = await startService({ STREAM_THREADS: '1' });
const install = (id) => service.put(`${id}/policy`, recorded.bank).expect(200);
await service.put('m', MISSION);
await install('m');

const STEERED = {
  radar: { beamWidthDeg: 3, slewRateDeg: 90, delayTicks: 2 },
  sensors: [
    { id: 'east', platform: FIXED },
    { id: 'south', platform: { path: 'fixed', position: [0, -30_000] } },
  ],
  targets: { accuracy: 100 },
  search: {
    regions: [
      {
        id: 'yard',
        polygon: [
          [0, 0],
          [4000, 0],
          [4000, 4000],
        ],
        arrivalsPerMinute: 20,
      },
    ],
  },
};

/** A frame of this size moves its stream to a thread. */
const padded = (message) => JSON.stringify(message).padEnd(2 ** 18);

/** Waits until the service has no stream open, so that the next has the one thread to itself. */
async function hangUp({ socket }) {
  socket.close();
  await eventually(async () => expect((await service.http.get('/metrics')).text).toMatch(/_open_streams 0$/m));
}

async function onThread(at, mission) {
  const stream = await at.open(`${mission}/stream`);
  expect(await stream.ask(padded({ type: 'plan', tracks: THREE }))).toMatchObject({ type: 'plan' });
  return stream;
}

async function expectCounted(at, stream) {
  const series = [
    'decision_seconds_count',
    'decisions_total',
    'rejected_tracks_total{code="duplicate-id"}',
    'stream_errors_total',
  ];
  const read = async () => {
    const lines = (await at.http.get('/metrics')).text.split('\n');
    const linesOf = (name) => lines.filter((line) => line.startsWith(`radar_scheduler_${name}`));
    return series.map((name) => linesOf(name).reduce((sum, line) => sum + Number(line.split(' ')[1]), 0));
  };
  const before = await read();
  await stream.ask({ type: 'tick', tracks: Array(3).fill(THREE[0]) });
  await stream.ask('{');
  expect((await read()).map((count, n) => count - before[n])).toEqual([1, 1, 2, 1]);
}

describe.each(Object.keys(SIZES))('a %s stream', (size) => {
  it.each(STRATEGIES.slice(0, 3))('and its viewer get what the release gave under %s', async (strategy) => {
    const conversation = await converse(`${service.url}/v1/missions/m`, strategy, size);
    expectAsReleased(conversation, `${strategy}, ${size}`);
  });

  it("under revisit has the release's form, and its error to within 5%", async () => {
    const { replies, error } = await converse(`${service.url}/v1/missions/m`, 'revisit', size);
    const { errors, forms } = reference('revisit');
    const released = errors[size];
    expect(error).toBeLessThanOrEqual(1.05 * released);
    for (const reply of replies) expect(forms).toContain(formOf(reply));
  });
});

describe.each(STRATEGIES)('with the strategy %s', (strategy) => {
  it.each([1, 4, 9])('a stream that moves at tick %i answers as if it had stayed', async (moveAt) => {
    const manager = new Scheduler(MISSION, { bank: recorded.bank }).createManager();
    const stream = await service.open('m/stream');
    const tracks = randomTracks(new Random(moveAt), 4);
    const plan = { type: 'plan', strategy, tracks, ...(strategy === 'revisit' && { maxRevisitSeconds: 1 }) };
    const ticks = Array.from({ length: 25 }, (_, n) => ({ type: 'tick', tracks: [tracks[n % 4]] }));
    for (const [n, message] of [plan, ...ticks].entries()) {
      const reply = await stream.ask(n === moveAt ? padded(message) : message);
      expect(JSON.stringify(reply)).toBe(JSON.stringify(manager.handle(message)));
    }
    await hangUp(stream);
  });
});

it.each([1, 7])(
  'a stream that steers two radars and searches moves at tick %i and answers as before',
  async (moveAt) => {
    await service.put('steered', STEERED, '?wait=true');
    const { config: stored } = (await service.get('steered')).body;
    const manager = new Scheduler(stored, { bank: (await service.get('steered/policy')).body }).createManager();
    const stream = await service.open('steered/stream');
    const tracks = randomTracks(new Random(moveAt), 6);
    const ticks = Array.from({ length: 25 }, (_, n) => ({ type: 'tick', tracks: [tracks[n % 6]] }));
    for (const [n, message] of [{ type: 'plan', tracks }, ...ticks].entries()) {
      const reply = await stream.ask(n === moveAt ? padded(message) : message);
      expect(reply.looks).toHaveLength(2);
      expect(JSON.stringify(reply)).toBe(JSON.stringify(manager.handle(message)));
    }
    await hangUp(stream);
  },
);

describe('a stream on a thread', () => {
  it('takes up a new bank and a replaced mission at its next dwell, and closes when the mission is deleted', async () => {
    // Its training outlasts the test.
    await service.put('changing', config({ platform: { segments: 720 }, policy: { family: 'quadratic' } }));
    const stream = await service.open('changing/stream');
    await stream.ask(padded({ type: 'plan', tracks: THREE, platform: { state: [30_000, 0, 0, 250] } }));
    await service.put('changing', MISSION);
    await install('changing');
    let decision;
    do expect((decision = await stream.ask({ type: 'tick' })).policy).toBe('provisional');
    while (decision.action === 'continue');
    expect(MISSION.assets.map(({ id }) => id)).toContain(decision.queue[0].asset);
    expect((await stream.ask({ type: 'tick' })).policy).toBe('trained');
    await service.delete('changing');
    expect((await stream.closed).code).toBe(4404);
  });

  it('is warned when it begins to share that, and so is the other, but not a light stream', async () => {
    const isWarned = async (stream, message = { type: 'tick' }) =>
      (await stream.ask(message)).warnings?.some(({ code }) => code === 'thread-shared') ?? false;
    const plan = { type: 'plan', tracks: THREE };
    const [first, second, third] = await Promise.all([1, 2, 3].map(() => service.open('m/stream')));
    expect(await isWarned(first, padded(plan))).toBe(false);
    expect(await isWarned(second, padded(plan))).toBe(true);
    expect(await first.ask('{')).toEqual({ type: 'error', code: 'invalid-json', detail: expect.any(String) });
    expect([await isWarned(first), await isWarned(first), await isWarned(second)]).toEqual([true, false, false]);

    const isLight = vi.spyOn(Gauge.prototype, 'isLight').mockReturnValue(true);
    expect(await isWarned(third, plan).finally(() => isLight.mockRestore())).toBe(false);
    for (const { socket } of [first, second]) socket.close();
    await hangUp(third);
  });

  it('is counted in the metrics', async () => expectCounted(service, await onThread(service, 'm')));

  it.runIf(THOROUGH)('closes with 1011 when its thread dies, alone, and with 1001 at shutdown', async () => {
    const small = await startService({ STREAM_THREADS: '2' });
    await small.put('m', config({ platform: FIXED }), '?wait=true');
    const workers = [];
    const started = (worker) => workers.push(worker);
    process.on('worker', started);
    const [doomed, other, sharing] = [
      await onThread(small, 'm'),
      await onThread(small, 'm'),
      await onThread(small, 'm'),
    ];
    process.off('worker', started);
    expect(workers).toHaveLength(2);
    const light = await small.open('m/stream');
    await light.ask({ type: 'plan', tracks: THREE });

    await workers[0].terminate();
    for (const stream of [doomed, sharing]) {
      expect(await stream.ask({ type: 'tick' })).toMatchObject({ type: 'error', code: 'internal' });
      expect((await stream.closed).code).toBe(1011);
    }
    const survivors = [other, light, await onThread(small, 'm')];
    for (const stream of survivors) expect(await stream.ask({ type: 'tick' })).toMatchObject({ dwellTicks: 1 });

    await small.app.close();
    for (const stream of survivors) expect((await stream.closed).code).toBe(1001);
    await eventually(() => expect(workers[1].threadId).toBe(-1));
  });
});

describe.runIf(THOROUGH && availableParallelism() > 1)('light streams past the hundredth', () => {
  let busy;
  const workers = [];
  const plan = { type: 'plan', tracks: THREE };
  const ticks = Array.from({ length: 12 }, (_, n) => ({ type: 'tick', tracks: [THREE[n % 3]] }));

  /** A stream, and a library manager that must give the same replies. */
  async function twins(mission = 'm') {
    const manager = new Scheduler(MISSION, { bank: recorded.bank }).createManager();
    const stream = await busy.open(`${mission}/stream`);
    const say = async (message, frame = message) =>
      expect(JSON.stringify(await stream.ask(frame))).toBe(JSON.stringify(manager.handle(message)));
    await say(plan);
    return { stream, say };
  }

  beforeAll(async () => {
    busy = await startService();
    for (const id of ['m', 'changing']) {
      await busy.put(id, MISSION);
      await busy.put(`${id}/policy`, recorded.bank).expect(200);
    }
    // A busy machine may fail a trial or overrun a message, and these streams must be light.
    vi.spyOn(Overruns.prototype, 'tooMany', 'get').mockReturnValue(false);
    vi.spyOn(Gauge.prototype, 'isLight').mockImplementation(
      (mission, { tracks }) => tracks <= 64 && mission.assets.length < 10,
    );
    for (let n = 0; n < 100; n++) await twins();
    // Only the threads of streams have a nursery this large.
    const started = (worker) => worker.resourceLimits.maxYoungGenerationSizeMb === 48 && workers.push(worker);
    process.on('worker', started);
    return () => {
      process.off('worker', started);
      vi.restoreAllMocks();
    };
  });

  it('share one thread, and each gets its own replies', async () => {
    const all = await Promise.all(Array.from({ length: 120 }, () => twins()));
    await Promise.all(
      all.map(async ({ stream, say }, n) => {
        for (const tick of ticks) await say({ ...tick, seq: `ü${n}` });
        if (n % 2) return stream.socket.terminate();
        expect(await stream.ask('{')).toMatchObject({ type: 'error', code: 'invalid-json' });
        await say({ type: 'tick', tracks: randomTracks(new Random(n), 20) });
      }),
    );
    expect(workers).toHaveLength(1);
  });

  it('are counted in the metrics', async () => expectCounted(busy, (await twins()).stream));

  it.each([
    ['more tracks', { type: 'tick', tracks: randomTracks(new Random(1), 100) }, false],
    ['a long frame', ticks[0], true],
  ])('move on to a thread of their own with %s, while a viewer watches', async (label, message, isLong) => {
    const [{ say }, before] = [await twins(), workers.length];
    const viewer = await busy.open('m/watch');
    for (const tick of ticks) await say(tick);
    await say(message, isLong ? padded(message) : message);
    for (const tick of ticks) await say(tick);
    expect(workers.length, label).toBe(before + 1);
    expect(await viewer.next()).not.toMatchObject({ type: 'error' });
    viewer.socket.close();
  });

  it('take up a replaced mission, and leave the shared thread if that is heavy', async () => {
    const [{ stream }, before] = [await twins('changing'), workers.length];
    for (const count of [2, 12]) {
      const assets = Array.from({ length: count }, (_, n) => ({ id: `${count}-${n}`, position: [100 * n, 0] }));
      await busy.put('changing', { ...MISSION, assets }).expect(200);
      expect((await stream.ask(plan)).queue[0].asset).toMatch(`${count}-`);
      expect(workers.length).toBe(before + Number(count > 10));
    }
  });

  it('close with 1011 if that thread dies, and new ones are served', async () => {
    const { stream } = await twins();
    await workers[0].terminate();
    expect(await stream.ask(ticks[0])).toMatchObject({ type: 'error', code: 'internal' });
    expect((await stream.closed).code).toBe(1011);
    await (await twins()).say(ticks[0]);
  });
});
