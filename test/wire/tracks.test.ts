import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { TangentPlane } from '../../src/model/tangent-plane.js';
import { readJson } from '../../src/wire/json.js';
import { toSeconds } from '../../src/wire/time.js';
import * as oracle from '../support/oracle.js';
import { config, diagonal, expectClose, expectFinite, randomTracks, track, triangle } from '../support/tracks.js';

const scheduler = new Scheduler(config());
const tracks = randomTracks(new Random(9), 5);
const clean = scheduler.schedule({ tracks });

/** The track in another layout, with junk in every element that is to be left out. */
function laidOut({ id, state, covariance }, layout) {
  const at = layout.map((name) => ['x', 'vx', 'y', 'vy'].indexOf(name));
  return {
    id,
    state: at.map((i) => state[i] ?? null),
    covariance: at.map((i) => at.map((j) => covariance[i]?.[j] ?? -1)),
  };
}

describe('a track gives the result of the clean form', () => {
  it.each([
    ['with its state as a column', (t) => ({ ...t, state: t.state.map((value) => [value]) })],
    ['with its state as a 1×4 matrix', (t) => ({ ...t, state: [t.state] })],
    ['with a flat covariance', (t) => ({ ...t, covariance: t.covariance.flat() })],
    ['with an upper triangle', (t) => ({ ...t, covariance: triangle(t.covariance) })],
    [
      "in MATLAB's names",
      (t) => ({
        TrackID: t.id,
        State: t.state,
        StateCovariance: t.covariance,
        UpdateTime: 3,
        Age: 7,
        ObjectAttributes: {},
      }),
    ],
    [
      'as a position and a velocity',
      ({ state: [x, vx, y, vy], ...t }) => ({ ...t, position: [x, y], velocity: [vx, vy] }),
    ],
  ])('%s', (_name, form) => {
    expect(scheduler.schedule({ tracks: tracks.map(form) })).toEqual(clean);
  });

  it('with a diagonal, or alone instead of in a list', () => {
    expect(scheduler.schedule({ tracks: { ...track(1), covariance: [1e4, 25, 1e4, 25] } })).toEqual(
      scheduler.schedule({ tracks: [track(1)] }),
    );
  });

  it.each(['x y vx vy', 'x vx y vy z vz', 'x vx ax y vy ay z vz az', 'w vy vx y x'])(
    'in the layout %s, in every form',
    (names) => {
      const layout = names.split(' ');
      for (const form of [(P) => P, (P) => P.flat(), triangle]) {
        const sent = tracks
          .map((one) => laidOut(one, layout))
          .map((one) => ({ ...one, covariance: form(one.covariance) }));
        expect(scheduler.schedule({ layout, tracks: sent })).toEqual(clean);
        expect(new Scheduler(config({ layout })).schedule({ tracks: sent })).toEqual(clean);
      }
    },
  );

  it('in single precision, asymmetric in its last digits', () => {
    const rounded = tracks.map((t) => ({
      ...t,
      covariance: t.covariance.map((row, i) => row.map((v, j) => Math.fround(v * (i < j ? 1 + 3e-7 : 1)))),
    }));
    expectClose(scheduler.schedule({ tracks: rounded }), clean, 1e-4);
  });

  it('with an older time of its own', () => {
    const predicted = tracks.map((one) => {
      let P = one.covariance;
      for (let tick = 0; tick < 25; tick++) P = oracle.predict(P);
      return { ...one, state: oracle.move(one.state, 2.5), covariance: P.to2DArray() };
    });
    const stale = tracks.map((one) => ({ ...one, time: '2026-03-01T13:59:59+02:00' }));
    expectClose(
      scheduler.schedule({ time: '2026-03-01 12:00:01.5', tracks: stale }),
      scheduler.schedule({ tracks: predicted }),
      1e-9,
    );
  });

  it('as latitude and longitude, turned by the convergence of the meridians', () => {
    const [origin, place] = [
      { lat: 70, lon: 20 },
      { lat: 70.01, lon: 20.5 },
    ];
    const [x, y] = new TangentPlane(origin).project(place);
    const angle = ((0.5 * Math.PI) / 180) * Math.sin((70 * Math.PI) / 180);
    const J = new Matrix([
      [Math.cos(angle), -Math.sin(angle)],
      [Math.sin(angle), Math.cos(angle)],
    ]).kroneckerProduct(Matrix.eye(2));
    const { covariance } = tracks[0];
    const [, vx, , vy] = J.mmul(Matrix.columnVector([0, 12, 0, -9])).to1DArray();
    const turned = track(1, [x, vx, y, vy], J.mmul(new Matrix(covariance)).mmul(J.transpose()).to2DArray());
    const local = new Scheduler({ origin, assets: [{ id: 'a', position: [x + 300, y + 200] }] });
    expectClose(
      local.schedule({ tracks: { id: 1, position: place, velocity: [12, -9], covariance } }),
      local.schedule({ tracks: [turned] }),
      1e-4,
    );
  });

  it.each([
    ['a byte-order mark', (text) => Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['CRLF and blank lines', (text) => Buffer.from(`\r\n${text.replaceAll('\n', '\r\n\r\n')}`)],
  ])('in text with %s', (_name, encode) => {
    const value = { tracks: [track('Åland 🚢')] };
    expect(readJson(encode(JSON.stringify(value, null, 1)))).toEqual(value);
  });
});

describe('an awkward track is still scheduled', () => {
  it('on an asset, at rest, and with ids such as 0 and __proto__', () => {
    const ids = [0, '0', '', '__proto__', 'constructor', -1];
    const assets = [{ id: 'a', position: [5, 5], radius: 0 }];
    const { queue, rejected } = new Scheduler({ assets }).schedule({
      tracks: ids.map((id) => track(id, [5, 0, 5, 0])),
    });
    expect(queue.map(({ id }) => id)).toEqual([-1, 0, '', '0', '__proto__', 'constructor']);
    expect(rejected).toEqual([]);
    expectFinite(queue);
  });

  const outer = [30.1, 2.5, -44.3, 1.1].map((a, _, error) => error.map((b) => a * b));
  it.each([
    ['covariance-floored', { covariance: outer }],
    ['covariance-floored', { covariance: outer.map((row) => row.map(Math.fround)) }],
    ['covariance-floored', { covariance: [100, 0, 100, 0] }],
    ['speed-capped', { state: [0, 200, 0, 0] }],
    ['time-ahead', { time: 11 }],
  ])('with the warning %s (%#)', (code, fields) => {
    expect(scheduler.schedule({ time: 10, tracks: [{ ...track('t'), ...fields }] })).toMatchObject({
      queue: [{ id: 't' }],
      warnings: [{ id: 't', code }],
    });
  });
});

describe('an unusable track is rejected alone', () => {
  const bad = (fields) => JSON.stringify({ ...track('bad'), ...fields });
  const edited = (i, j, value) => diagonal([100, 4, 100, 4]).map((row, n) => (n === i ? row.with(j, value) : row));
  it.each([
    ['not-finite', bad({ state: [1, null, 3, 4] })],
    ['not-finite', bad({ state: null })],
    ['not-finite', bad({ covariance: null })],
    ['not-finite', bad({ covariance: edited(1, 2, 'NaN') })],
    ['not-finite', '{"id":"bad","note":"a \\" NaN","state":[NaN,0,0,0],"covariance":[1,1,1,1]}'],
    ['not-finite', '{"id":"bad","state":[0,0,0,0],"covariance":[Infinity,1,-Infinity,1]}'],
    ['covariance-zero', bad({ covariance: diagonal([0, 0, 0, 0]) })],
    ['covariance-not-positive', bad({ covariance: [100, -4, 100, 4] })],
    ['covariance-not-positive', bad({ covariance: [100, 21, 0, 0, 4, 0, 0, 100, 0, 4] })],
    ['covariance-not-positive', bad({ covariance: [1, 0.9, 0.9, 0, 1, -0.9, 0, 1, 0, 1] })],
    ['covariance-not-positive', bad({ covariance: [0, 5, 0, 0, 4, 0, 0, 100, 0, 4] })],
    ['covariance-asymmetric', bad({ covariance: edited(0, 1, 5) })],
    ['out-of-range', bad({ state: [1e9, 0, 0, 0] })],
    ['out-of-range', bad({ covariance: [1e300, 1, 1, 1] })],
    ['out-of-range', bad({ time: -1e9 })],
    ['invalid-time', bad({ time: 'yesterday' })],
    ['duplicate-id', bad({ id: 't0' })],
    ['invalid-id', bad({ id: 2 ** 60 })],
    ['invalid-id', 'null'],
  ])('as %s (%#)', (code, text) => {
    const list = tracks.map((one) => JSON.stringify(one)).toSpliced(2, 0, text);
    const { queue, rejected } = scheduler.schedule(readJson(Buffer.from(`{"time":5,"tracks":[${list}]}`)));
    expect(rejected).toMatchObject([{ code }]);
    expect(queue).toEqual(clean.queue);
  });

  it('counts nesting exactly, wherever brackets and quotes fall among the digits', () => {
    for (let digits = 1; digits < 9; digits++) {
      const level = `[${'1'.repeat(digits)},"]]\\"}",{"k":${'2'.repeat(digits)}},`;
      const nested = (depth) => Buffer.from(`${level.repeat(depth - 1)}0${']'.repeat(depth - 1)}`);
      expect(readJson(nested(32))).toHaveLength(4);
      expect(() => readJson(nested(33))).toThrow(/nesting is 32/);
    }
  });

  it.each([
    ['[', ']'],
    ['{"k":', '}'],
  ])('counts nesting exactly with no bracket to spare, around %s', (open, close) => {
    const nested = (depth) => Buffer.from(`[${open.repeat(depth - 1)}0${close.repeat(depth - 1)}]`);
    expect(readJson(nested(32))).toHaveLength(1);
    expect(() => readJson(nested(33))).toThrow(/nesting is 32/);
  });

  it('leaves NaN inside a string alone', () => {
    expect(readJson(Buffer.from('["NaN \\\\", NaN, "-Infinity"]'))).toEqual(['NaN \\', Infinity, '-Infinity']);
  });
});

describe('a request of the wrong shape is refused by name', () => {
  it.each([
    [{ tracks: [track(1), track(2, [1, 2, 3, 4, 5, 6])] }, /tracks\/1\/state has 6 elements.*Send a "layout"/],
    [{ layout: ['x', 'vx', 'y', 'vy', 'z'], tracks: [track(1)] }, /has 4 elements, but the layout names 5/],
    [{ layout: ['x', 'vx', 'y', 'z'], tracks: [] }, /layout .* lacks vy/],
    [{ tracks: [track(1, ['1', 2, 3, 4])] }, /tracks\/0\/state must hold numbers/],
    [{ tracks: [track(1, undefined, [1, 2, 3])] }, /tracks\/0\/covariance must be 4 rows/],
    [{ tracks: [track(undefined)] }, /tracks\/0\/id is required/],
    [{ tracks: { id: 1, position: { lat: 1, lon: 2 }, velocity: [0, 0] } }, /no origin/],
    [{ trakcs: [] }, /did you mean "tracks"/],
    [{ tracks: [], time: null }, /time must be number or string, not null/],
    [{ tracks: [], time: '2026-02-30T00:00:00Z' }, /time must be seconds/],
  ])('%#', (request, message) => {
    expect(() => scheduler.schedule(request)).toThrow(message);
  });
});

it.each([
  '2026-03-01T12:00:00.25Z',
  '2026-03-01 12:00:00.250000',
  '2026-03-01T17:30:00,25+05:30',
  '20260301T040000.25-0800',
  '2026-03-01T11:00:00.25-01',
])('reads the time %s', (text) => expect(toSeconds(text)).toBe(Date.UTC(2026, 2, 1, 12, 0, 0, 250) / 1000));
