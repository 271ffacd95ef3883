// Seeded conversations. test/reference/conversations.json has their outline from the release 7b2cbe6, and replies.json
// their replies from 90a2055, which fit that outline. They are what clients were promised: never record them again.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { Random } from '../../src/math/random.js';
import { connect } from './socket.js';
import { reference } from './tracks.js';

export const MISSION = {
  assets: [
    { id: 'depot', position: [660, -450], importance: 2 },
    { id: 'bridge', position: [-510, 690], importance: 3 },
    { id: 'mast', position: [1200, 60] },
  ],
  platform: { path: 'fixed', position: [30_000, 0] },
  dwell: { minTicks: 2, maxTicks: 6 },
};

export const STRATEGIES = ['queue', 'allocation', 'uncertainty', 'revisit'];

/** Tracks at the start, and tracks that join in the middle of a dwell. */
export const SIZES = { light: [5, 1], heavy: [450, 1], 'turning heavy': [5, 450] };

const TICKS = 40;
const DT = 0.1;

/** A Kalman filter on one axis of one vehicle. */
function axis(random) {
  let [x, v] = [random.uniform(-3000, 3000), random.uniform(-15, 15)];
  let [a, b, c] = [random.uniform(400, 9000), 0, random.uniform(1, 16)];
  return {
    read: () => [x, v, a, b, c],
    coast: () => ([x, a, b, c] = [x + v * DT, a + 2 * b * DT + c * DT * DT, b + c * DT, c + 0.025]),
    measure() {
      const S = a + 2500;
      const innovation = random.uniform(-1, 1) * Math.sqrt(3 * S);
      [x, v] = [x + (a / S) * innovation, v + (b / S) * innovation];
      [a, b, c] = [a - (a * a) / S, b - (a * b) / S, c - (b * b) / S];
    },
  };
}

function report({ id, axes }) {
  const [[x, vx, a, b, c], [y, vy, d, e, f]] = axes.map(({ read }) => read());
  return { id, state: [x, vx, y, vy], covariance: [a, b, 0, 0, b, c, 0, 0, 0, 0, d, e, 0, 0, e, f] };
}

/** A tracker that looks where it is told. Returns its replies, its threat-weighted error, and a viewer's frames. */
export async function converse(missionUrl, strategy, size) {
  const random = new Random(STRATEGIES.indexOf(strategy), Object.keys(SIZES).indexOf(size));
  let born = 0;
  const appear = (count) =>
    Array.from({ length: count }, () => ({ id: `t${born++}`, axes: [axis(random), axis(random)], looks: 0 }));
  const [viewer, stream] = [await connect(`${missionUrl}/watch`), await connect(`${missionUrl}/stream`)];
  let vehicles = appear(SIZES[size][0]);
  const replies = [await stream.ask({ type: 'plan', strategy, time: 100, tracks: vehicles.map(report) })];
  const threats = new Map(replies[0].queue.map(({ id, threat }) => [id, threat]));
  let [variance, weight] = [0, 0];

  for (let seq = 1; seq <= TICKS; seq++) {
    const { next, allocation = { [next]: 1 }, action } = replies.at(-1);
    const dropped = seq === 30 ? [next] : [];
    vehicles = vehicles.filter(({ id }) => !dropped.includes(id));
    const updated = vehicles.filter((vehicle) => {
      for (const { coast } of vehicle.axes) coast();
      vehicle.looks += allocation[vehicle.id] ?? 0;
      if (vehicle.looks < 1) return false;
      vehicle.looks--;
      for (const { measure } of vehicle.axes) measure();
      return true;
    });
    for (const { id, axes } of vehicles) {
      variance += (threats.get(id) ?? 0) * (axes[0].read()[2] + axes[1].read()[2]);
      weight += threats.get(id) ?? 0;
    }
    const joining = seq > 10 && action === 'continue' && born === SIZES[size][0] ? appear(SIZES[size][1]) : [];
    vehicles.push(...joining);
    const tracks = [...updated, ...joining].map(report);
    if (seq === 35) tracks.push({ id: 'broken', state: [0, 0, 0, 0], covariance: [1, -1, 1, 1] });
    if (seq === 36) dropped.push('unknown');
    replies.push(await stream.ask({ type: 'tick', seq, time: 100 + seq * DT, tracks, dropped }));
  }

  const frames = () => viewer.unread.filter(({ type }) => type === 'frame');
  for (let tries = 0; tries < 3000 && frames().flatMap(({ ticks }) => ticks).length < TICKS; tries++) await sleep(10);
  for (const { socket, closed } of [stream, viewer]) await (socket.close(), closed);
  return { replies, error: Math.sqrt(variance / weight), frames: frames() };
}

const RELEASED_FIELDS = `type seq action reason target dwellTicks next segment score threshold policy queue rejected
  warnings id code threat threatVariance rankMean rankVariance rankProbability timeRatio share asset trackCount tracks
  state positionCovariance velocitySigma logDet beam elapsed platform`.split(/\s+/);

const RELEASED_WARNINGS = `speed-capped covariance-floored time-ahead mean-replaced platform-off-path track-silent
  unknown-track revisit-bound-unmet`.split(/\s+/);

/** A hash of all but the numbers, and a weighted sum of their logarithms, which bears a difference in a last digit. */
function digest(value) {
  let [count, sum] = [0, 0];
  const shape = JSON.stringify(value, (_key, item) => {
    if (typeof item !== 'number' || item === 0) return item;
    sum += (1 + (count++ % 7)) * Math.log(Math.abs(item));
    return Math.sign(item);
  });
  return [createHash('sha256').update(shape).digest('hex').slice(0, 8), Number(sum.toFixed(7))];
}

/** Each reply, and then what the viewer saw: a line to read, and every field that the release had. */
function partsOf({ replies, frames }) {
  const parts = replies.map(({ warnings = [], allocation = {}, ...reply }) => [
    [reply.action ?? reply.type, reply.reason, reply.next].join(' '),
    [reply, Object.entries(allocation), warnings.filter(({ code }) => RELEASED_WARNINGS.includes(code))],
  ]);
  const { trackCount, tracks, queue, beam } = frames.at(-1);
  return [
    ...parts,
    ['watched ticks', frames.flatMap(({ ticks }) => ticks)],
    [`last frame of ${trackCount} tracks`, { tracks, queue, beam }],
  ].map(([line, value]) => [line, JSON.parse(JSON.stringify(value, RELEASED_FIELDS))]);
}

/** Short enough to keep and to read: the first four items of each list, and six digits of each number. */
function abridge(value) {
  const shorten = (_key, item) =>
    Array.isArray(item) ? item.slice(0, 4) : typeof item === 'number' ? Number(item.toPrecision(6)) : item;
  return JSON.parse(JSON.stringify(value, shorten));
}

/** Fails at the first reply that does not fit its digest, and shows it beside the released one. */
export function expectAsReleased(conversation, name) {
  const [outline, replies] = [reference('conversations').outlines[name], reference('replies')[name]];
  const parts = partsOf(conversation);
  expect(parts).toHaveLength(outline.length);
  for (const [n, [line, value]] of parts.entries()) {
    const [[hash, sum], released] = [digest(value), outline[n]];
    if (line === released[0] && hash === released[1] && Math.abs(sum - released[2]) < 5e-6) continue;
    const where = `The first to differ is number ${n}, which was "${released[0]}" (the plan is 0)`;
    expect(abridge(value), where).toEqual(replies[n]);
    expect.fail(`${where}. It differs past a list's fourth item or a sixth digit, and is now ${JSON.stringify(value)}`);
  }
}

/** A reply's fields and their types, with its action and reason. Whether it ranks or warns is left out. */
export function formOf({ action, reason, ...reply }) {
  const fields = Object.entries(reply).filter(([name]) => !['queue', 'warnings', 'rejected'].includes(name));
  return [
    action,
    reason,
    ...fields.map(([name, value]) => `${name}:${value === null ? null : typeof value}`).sort(),
  ].join(' ');
}
