import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { Policy } from '../../src/micro/policy.js';
import { trainingSettings, trainSegment } from '../../src/micro/training.js';
import { runs } from '../support/effort.js';
import { managerFor } from '../support/manager.js';
import { startService } from '../support/service.js';
import { config, expectFinite, FIXED, PLATFORM, THREE } from '../support/tracks.js';

const service = await startService();
const full = (
  await service.put(
    'm',
    config({ platform: FIXED, origin: { lat: 50, lon: 0 }, dwell: { maxTicks: 4, maxSilentLooks: 3 } }),
    '?wait=true',
  )
).body.config;
const bank = (await service.get('m/policy')).body;
afterAll(() => expect(service.logs.filter(({ level }) => level >= 50)).toEqual([]));

const among = fc.constantFrom;
const awkward = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  among(null, 0, -1, 0.5, 1e-320, 1e12, -1e308, '', '__proto__', [], [[]], {}, true),
);

function pathsIn(value, path = []) {
  const children = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return [path, ...children.flatMap((key) => pathsIn(value[key], [...path, key]))];
}

function replaced(value, [key, ...rest], replacement) {
  if (key === undefined || typeof value !== 'object' || value === null) return replacement;
  const child = replaced(value[key], rest, replacement);
  return Array.isArray(value) ? Object.assign([...value], { [key]: child }) : { ...value, [key]: child };
}

/** Arbitrary JSON is nearly always refused at the door, so these are good documents with up to two parts spoilt. */
const spoilt = (...documents) =>
  among(...documents).chain((document) =>
    fc
      .array(fc.tuple(among(...pathsIn(document)), fc.option(awkward, { nil: undefined })), { maxLength: 2 })
      .map(
        (edits) => edits.reduce((value, [path, replacement]) => replaced(value, path, replacement), document) ?? null,
      ),
  );

const tracks = [
  THREE[0],
  {
    id: 'b',
    time: '1970-01-01T00:00:00Z',
    position: { lat: 50.01, lon: 0 },
    velocity: [1, 2],
    covariance: [1, 0, 1, 1],
  },
  { TrackID: 0, State: [[1], [2], [3], [4]], StateCovariance: [1, 0, 0, 0, 1, 0, 0, 1, 0, 1], UpdateTime: 1 },
];
const line = {
  type: 'Feature',
  properties: { highway: 'primary' },
  geometry: {
    type: 'MultiLineString',
    coordinates: [
      [
        [0, 50],
        [0.01, 50],
      ],
    ],
  },
};
const missions = spoilt(
  full,
  {
    assets: [{ id: 1, position: { lat: 50, lon: 0 } }],
    origin: full.origin,
    platform: FIXED,
    roads: { geojson: { type: 'FeatureCollection', features: [line] } },
  },
  {
    assets: [{ id: 1, position: [0, 0], node: 1 }],
    platform: { path: 'line', state: [0, 1, 9, 0], durationSeconds: 9, segments: 1 },
    roads: { offRoad: 0.1, edges: [{ from: 1, to: 2, accessibility: 1 }] },
  },
);

it.each([
  ['PUT a mission', missions, (body) => service.put('fuzzed', JSON.stringify(body))],
  [
    'PUT a bank',
    spoilt({ ...bank, segments: [{ ...bank.segments[0], trace: [1] }] }),
    (body) => service.put('m/policy', JSON.stringify(body)),
  ],
  [
    'POST a schedule',
    spoilt({ time: 2, layout: ['x', 'vx', 'y', 'vy'], tracks }),
    (body) => service.schedule('m', body),
  ],
])('%s: arbitrary JSON is answered or refused, never a failure', async (_name, documents, send) => {
  const statuses = new Set();
  const property = fc.asyncProperty(fc.oneof({ arbitrary: documents, weight: 6 }, fc.jsonValue()), async (document) => {
    const { status, body } = await send(document);
    statuses.add(Math.floor(status / 100));
    // A mission gives its GeoJSON back as it came, nulls and all.
    expectFinite({ ...body, config: undefined });
  });
  await fc.assert(property, { seed: 4, numRuns: runs(500) });
  expect([...statuses].sort()).toEqual([2, 4]);
});

it('arbitrary ids, queries and headers never fail a route', async () => {
  const routes = Object.entries(service.app.swagger().paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method, path]),
  );
  const text = fc
    .oneof(fc.string({ unit: 'grapheme' }), among('fuzzed', 'wait', 'source', '__proto__', 'x'.repeat(2000)))
    .map(encodeURIComponent);
  const property = fc.asyncProperty(
    among(...routes),
    text,
    text,
    fc.string(),
    async ([method, path], id, key, header) => {
      const { status } = await service.http[method](`${path.replace('{id}', id === 'm' ? 'n' : id)}?${key}=${id}`).set({
        'if-match': header,
        'content-type': header,
      });
      expect(status).toBeLessThan(500);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: runs(400) });
});

it('any sequence of messages gets exactly one finite reply each, in order', async () => {
  const message = spoilt(
    ...['queue', 'allocation', 'uncertainty', 'revisit'].map((strategy) => ({
      type: 'plan',
      strategy,
      time: 1,
      platform: PLATFORM,
      tracks,
    })),
    { type: 'plan', strategy: 'revisit', maxRevisitSeconds: 0.2 },
    { type: 'dwell', target: 0, tracks },
    { type: 'dwell', allocation: { a: 1, b: 2 } },
    { type: 'tick' },
    { type: 'tick', tracks },
    { type: 'tick', time: 1e12, platform: { state: [1, 2, 3, 4], altitude: 0 } },
    { type: 'tick', dropped: ['a', 'b', 0] },
  );
  const types = new Set();
  const property = fc.asyncProperty(fc.array(message, { minLength: 10, maxLength: 40 }), async (messages) => {
    const stream = await service.open('m/stream');
    const numbered = messages.map((value, seq) => (value?.constructor === Object ? { ...value, seq } : value));
    const replies = await Promise.all([...numbered, { seq: 'end' }].map((value) => stream.ask(JSON.stringify(value))));
    expect(replies.map(({ seq }) => seq)).toEqual([...numbered.map((value) => value?.seq), 'end']);
    expectFinite(replies);
    for (const { type } of replies) types.add(type);
    stream.socket.close();
  });
  await fc.assert(property, { seed: 6, numRuns: runs(200) });
  expect([...types].sort()).toEqual(['decision', 'dwell', 'error', 'plan']);
});

it('settings at the ends of their ranges still train and decide in finite numbers', () => {
  const weights = fc.record({ lead: among(0, 1e6), others: among(0, 1e6) });
  const settings = fc.record({
    radar: fc.record({
      tickSeconds: among(0.001, 600),
      rangeSigma: among(1e-3, 1e6),
      azimuthSigmaDeg: among(1e-5, 180),
      rangeRateSigma: among(1e-4, 1e6),
      detectionProbability: among(1e-300, 1),
      looksPerTick: among(1e-3, 1e6),
    }),
    targets: fc.record({ accelerationSigma: among(0, 1000) }),
    platform: among(
      { path: 'fixed', position: [0, 0], altitude: 0 },
      { radius: 1, speed: 1e5, altitude: 0, segments: 1 },
      { radius: 1e8, segments: 1 },
    ),
    dwell: fc.record({
      operatingCost: among(0, 1e6),
      alpha: weights,
      beta: weights,
      aggregate: among('mean', 'max', 'min'),
      maxTicks: among(1, 5),
    }),
  });
  const extreme = [
    { id: 1, state: [0, 0, 0, 0], covariance: [1e14, 1e-12, 1e-12, 1e10] },
    { id: 2, state: [1e8, 1e5, -1e8, 0], covariance: [1e14, 1e12, 0, 0, 1e10, 0, 0, 1, 0, 1] },
  ];
  const property = fc.property(settings, among('queue', 'allocation', 'uncertainty', 'revisit'), (chosen, strategy) => {
    const desk = managerFor(chosen);
    const { mission } = desk.active;
    const segment = trainSegment(trainingSettings(mission), 0);
    desk.active = { mission, policy: new Policy(mission, { family: 'gain', segments: [segment] }) };
    const plan = desk.plan({ strategy, time: -1e12, tracks: extreme, platform: { state: [0, 0, 0, 0] } });
    expect(plan.queue).toHaveLength(2);
    expectFinite([segment, plan, desk.ticks(6), desk.tick({ time: 1e12 }), desk.ticks(6)]);
  });
  fc.assert(property, { seed: 7, numRuns: runs(150) });
});
