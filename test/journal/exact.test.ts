import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, it, vi } from 'vitest';
import { Random } from '../../src/math/random.js';
import { trainingSettings } from '../../src/micro/training.js';
import { resolveMission } from '../../src/missions/resolve.js';
import { Gauge } from '../../src/server/threads/gauge.js';
import { madeUpTerrain } from '../../src/simulation/relief.js';
import { Trainer } from '../../src/store/trainer.js';
import { makeBank } from '../../src/training/bank.js';
import { THOROUGH } from '../support/effort.js';
import { boat, cameraMission } from '../support/cameras.js';
import { madeUpTown } from '../support/roads.js';
import { eventually, scratch, startService } from '../support/service.js';
import { randomTracks, reference } from '../support/tracks.js';
import { entriesOf, journalOf, replayed, verdictOf } from './support.js';

// Banks arrive when the test says, and trials take a while, so that an operator's orders can meet a frame in hand.
vi.spyOn(Trainer.prototype, 'review').mockImplementation(() => {});
const tried = new WeakSet();
vi.spyOn(Gauge.prototype, 'isLight').mockImplementation(
  (mission) => tried.has(mission) || sleep(5).then(() => !!tried.add(mission)),
);
vi.spyOn(Gauge.prototype, 'prepare').mockImplementation(async () => {});
afterAll(() => vi.restoreAllMocks());

const folder = scratch();
const service = await startService({ RECORD_DIR: folder, STREAM_THREADS: '1' });

const ORIGIN = { lat: 47, lon: 8 };
const SQUARE = [-1, 1, 1, -1].map((x, corner) => [3000 * x, corner < 2 ? -3000 : 3000]);
const SEARCH = { regions: [{ id: 'all', polygon: SQUARE, arrivalsPerMinute: 30 }], cellSize: 1000 };
const TERRAIN = madeUpTerrain({ hills: 6, height: 300, radius: 600, halfWidth: 4000, cellSize: 400 });
const [SEGMENT] = reference('conversations').bank.segments;

const bankFor = (config, parameters) =>
  makeBank(trainingSettings(resolveMission(structuredClone(config)).mission), [{ ...SEGMENT, parameters }]);

function generators(random) {
  const pick = (...values) => values[random.integer(0, values.length - 1)];
  const some = (fields) => Object.fromEntries(Object.entries(fields).filter(() => random.next() < 0.5));
  const site = (x) => ({ path: 'fixed', position: [x, -5000], altitude: 400 });
  const kind = pick('thesis', 'radars', 'camera', 'both');
  const radar = (id, x) => ({
    id,
    platform: site(x),
    radar: { beamWidthDeg: pick(3, 20), ...some({ slewRateDeg: 200, delayTicks: 2 }) },
  });
  const camera = () => ({ id: 'eye', platform: site(0), radar: { view: { seconds: pick(0.3, 1) }, beamWidthDeg: 8 } });
  const sensors = {
    radars: () => [radar('a', -900), radar('b', 900)],
    camera: () => [camera()],
    both: () => [radar('a', -900), camera()],
  }[kind];
  const mission = () => ({
    origin: ORIGIN,
    assets: [0, 1].map((id) => ({
      id,
      position: [random.uniform(-400, 400), 300 * id],
      importance: random.uniform(1, 3),
    })),
    dwell: { minTicks: pick(1, 2), maxTicks: pick(3, 20) },
    ...some({ roads: { geojson: madeUpTown(4, ORIGIN, 0) } }),
    ...(sensors ? { sensors: sensors(), ...some({ terrain: TERRAIN }) } : { platform: site(0) }),
    ...(['radars', 'both'].includes(kind) && some({ search: SEARCH })),
  });
  const bank = (config) =>
    bankFor(
      config,
      [0, 1, 2].map(() => random.uniform(0.2, 3)),
    );
  const hasCamera = ['camera', 'both'].includes(kind);
  const orders = () => pick({ hold: { track: `t${random.integer(0, 5)}` } }, { release: true }, { done: 't1' });
  const tracks = () => randomTracks(random, 6).filter(() => random.next() < 0.6);
  const plan = () => ({
    type: 'plan',
    tracks: tracks(),
    ...(sensors ? some({ passive: true, shadow: true }) : { strategy: pick('queue', 'allocation', 'revisit') }),
    ...(kind === 'radars' && some({ limits: { a: { travelDeg: [-170, 170] } } })),
  });
  const report = () =>
    kind !== 'thesis' && { platforms: { [hasCamera ? 'eye' : 'a']: { bearingDeg: random.uniform(-30, 30) } } };
  const tick = () => ({
    type: 'tick',
    tracks: tracks(),
    ...pick({}, report(), report(), { dropped: 't2' }, hasCamera && orders()),
  });
  const frame = () => {
    const message = random.next() < 0.08 ? plan() : tick();
    const text = JSON.stringify(message);
    if (random.next() < 0.03) return text.padEnd(2 ** 18);
    if (random.next() < 0.85) return text;
    return pick(
      JSON.stringify(message, null, 1),
      text.slice(0, -3),
      `\uFEFF${text}`,
      Buffer.from(text, 'utf16le'),
      Buffer.from([0x7b, 0xff, 0x0a]),
      text.replace(/"state":\[[^,]+/, '"state":[NaN'),
      '{"type":"tick","seq":"ü\\n"}',
    );
  };
  return { mission, bank, plan, frame, orders: hasCamera && orders };
}

async function converse(seed) {
  const random = new Random(seed);
  const { mission, bank, plan, frame, orders } = generators(random);
  const id = `m${seed}`;
  let config = mission();
  await service.put(id, config).expect(201);
  const viewer = seed % 3 === 0 && (await service.open(`${id}/watch`));
  const stream = await service.open(`${id}/stream?label=${id}`);
  const replies = [await stream.ask(plan())];
  const { stream: source } = service.logs.find(({ label }) => label === id);
  for (let step = 0; step < 40; step++) {
    if (random.next() < 0.08) await service.put(id, (config = mission())).expect(200);
    if (random.next() < 0.1) await service.put(`${id}/policy`, bank(config)).expect(200);
    stream.socket.send(frame(), { binary: random.next() < 0.02 });
    if (orders && random.next() < 0.15)
      await service.http.post(`/v1/missions/${id}/streams/${source}/views`).send(orders()).expect(200);
    replies.push(await stream.next());
    if (random.next() < 0.1) await service.http.get(`/v1/missions/${id}/streams/${source}/explanation?track=t3`);
  }
  for (const one of [stream, viewer]) one?.socket?.close();
  return replies;
}

const seen = new Set();

async function expectExact(seed) {
  const replies = await converse(seed);
  const path = await journalOf(service, folder, `m${seed}`);
  const entries = entriesOf(path);
  expect(
    entries.flatMap(({ reply }) => reply ?? []),
    `seed ${seed}`,
  ).toEqual(replies);
  const { replies: count, first } = await verdictOf(path);
  expect({ count, first }, `seed ${seed}`).toEqual({ count: replies.length });
  for (const key of entries.slice(2).flatMap(Object.keys)) seen.add(key);
}

const SEEDS = THOROUGH ? 20 : 2;

it.each([
  ['a bank arrives', cameraMission({}, { dwell: { maxTicks: 2 } }), {}],
  [
    'its plan has limits',
    { radar: { beamWidthDeg: 5 }, platform: { path: 'fixed', position: [0, -5000] }, terrain: TERRAIN, search: SEARCH },
    { limits: { radar: { travelDeg: [-170, 170] } } },
  ],
])('does not take its mission for a new one when a stream has moved and %s', async (label, config, terms) => {
  await service.put('moving', config);
  const stream = await service.open(`moving/stream?label=${label}`);
  await stream.ask({ type: 'plan', tracks: [boat('a', 0), boat('b', 40)], ...terms });
  for (let tick = 0; tick < 12; tick++) {
    if (tick === 6) await service.put('moving/policy', bankFor(config, [1, 2, 1])).expect(200);
    await stream.ask('{"type":"tick"}'.padEnd(tick === 3 ? 2 ** 18 : 0));
  }
  stream.socket.close();
  expect((await verdictOf(await journalOf(service, folder, label))).first).toBeUndefined();
});

it.each(['main', 'worker'])(
  'explains a track on a %s thread as its replay will, and shows viewers the agreement',
  async (label) => {
    await service.put('asked', { radar: { beamWidthDeg: 2 }, platform: { path: 'fixed', position: [0, 0] } });
    const [viewer, stream] = [await service.open('asked/watch'), await service.open(`asked/stream?label=${label}`)];
    const tracks = [boat(17, 0, { range: 9000 }), boat('b/c', 40, { range: 9000, priority: 5 })];
    await stream.ask({ type: 'plan', shadow: true, time: '2026-03-01T12:00:00Z', tracks });
    const say = (bearingDeg) =>
      stream.ask(JSON.stringify({ type: 'tick', platform: { bearingDeg } }).padEnd(label === 'main' ? 0 : 2 ** 18));
    for (const bearingDeg of [40, 0, 90]) await say(bearingDeg);
    const { stream: source } = service.logs.find((line) => line.label === label);
    const ask = (track, id = source) =>
      service.http.get(`/v1/missions/asked/streams/${id}/explanation`).query({ track });
    const { body: live } = await ask(17).expect(200);
    expect((await ask('b/c')).body.priority).toBe(5);
    expect([(await ask('x')).body.code, (await ask(17, 'x')).body.code]).toEqual(['not-found', 'stream-not-found']);
    await eventually(() =>
      expect(viewer.unread.findLast(({ shadow }) => shadow).shadow).toMatchObject([{ sensor: 'radar', ticks: 3 }]),
    );
    for (const bearingDeg of [90, 0, 0]) await say(bearingDeg);
    for (const { socket } of [viewer, stream]) socket.close();

    const path = await journalOf(service, folder, label);
    const { stdout } = await replayed(path, { track: '17', at: '2026-03-01T13:00:00.3+01:00', json: true });
    const at = (seconds) => expect.closeTo(Date.UTC(2026, 2, 1, 12) / 1000 + seconds, 4);
    expect(JSON.parse(stdout)).toEqual({ ...live, time: at(0.3), lastLookedAt: at(0.2), nextLookedAt: at(0.5) });
  },
);

it('replays random streams exactly, across replaced missions, banks, orders and moves off the main thread', async () => {
  for (let seed = 0; seed < SEEDS; seed++) await expectExact(seed);
  if (THOROUGH) expect([...seen]).toEqual(expect.arrayContaining(['mission', 'bank', 'orders', 'frame', 'message']));
});

it.runIf(THOROUGH)('does the same for streams that begin on the shared thread', async () => {
  await service.put('filler', { platform: { path: 'fixed', position: [0, 0] } });
  const fillers = await Promise.all(Array.from({ length: 100 }, () => service.open('filler/stream')));
  await Promise.all(fillers.map(({ ask }) => ask({ type: 'plan' })));
  for (let seed = 1000; seed < 1000 + SEEDS / 2; seed++) await expectExact(seed);
  await eventually(() => expect(service.logs.filter(({ level }) => level >= 50)).toEqual([]));
});
