import { describe, expect, it } from 'vitest';
import { SchedulerClient } from '../../src/client/client.js';
import { Scheduler } from '../../src/library/scheduler.js';
import { boat, cameraMission, SITE } from '../support/cameras.js';
import { eventually, handleFor, startService } from '../support/service.js';

const [OPERATOR, TRACKER] = ['an-operator-key-of-length', 'a-tracker-key-of-length'];
const service = await startService({ API_KEYS: OPERATOR, TRACKER_KEYS: TRACKER, STREAM_THREADS: '2' });
await service.put('eye', cameraMission()).expect(201);

const PLAN = { type: 'plan', platform: { bearingDeg: 0 }, tracks: [boat('a', 0), boat('b', 40), boat('c', 80)] };
const order = (source, body, as = service, mission = 'eye') =>
  as.http.post(`/v1/missions/${mission}/streams/${source}/views`).send(body);

/** A frame of this size moves its stream to a thread. */
const padded = (message) => JSON.stringify(message).padEnd(2 ** 18);

describe.each(['main', 'worker'])('a camera stream on a %s thread', (thread) => {
  it("is seen by a viewer, and takes an operator's orders from outside", async () => {
    const [viewer, stream] = [await service.open('eye/watch'), await service.open(`eye/stream?label=${thread}`)];
    const local = new Scheduler(cameraMission()).createManager();
    expect(await stream.ask(PLAN)).toEqual(local.handle(PLAN));
    for (let tick = 0; tick < 55; tick++) {
      const message = { type: 'tick' };
      const reply = await stream.ask(tick === 20 && thread !== 'main' ? padded(message) : message);
      expect(reply.looks).toEqual(local.handle(message).looks);
    }
    const latest = () => viewer.unread.findLast(({ source }) => source?.label === thread);
    await eventually(() =>
      expect(latest()).toMatchObject({
        sensors: [{ camera: { on: ['b'], next: ['c'] }, look: { purpose: 'view', secondsLeft: 2.7 } }],
        tracks: [{ id: 'a', shownSecondsAgo: 2 }, { id: 'b' }, { id: 'c' }],
      }),
    );

    const { id } = latest().source;
    const { body } = await order(id, { hold: { track: 'a' }, done: ['c', 'x'] }).expect(200);
    expect(body.warnings).toMatchObject([{ id: 'x', code: 'unknown-track' }]);
    expect((await stream.ask({ type: 'tick' })).looks).toMatchObject([{ purpose: 'slew', held: true }]);
    await eventually(() =>
      expect(latest()).toMatchObject({ sensors: [{ camera: { held: 'a' } }], tracks: [{}, {}, { done: true }] }),
    );
    await order(id, { undone: 'c' }).expect(200);
    await stream.ask({ type: 'tick' });
    await eventually(() => expect(latest().tracks[2].done).toBeUndefined());
    await order(id, { release: true }, handleFor(service.url, TRACKER)).expect(403);
    await order(id, { release: true }).expect(200);
    expect((await stream.ask({ type: 'tick' })).looks[0].held).toBeUndefined();
    for (const { socket, closed } of [viewer, stream]) await (socket.close(), closed);
  });
});

it('orders are refused for an unknown stream or camera, or a mission of radars', async () => {
  await service.put('radar', { platform: SITE });
  expect((await order('gone', { release: true }).expect(404)).body.code).toBe('stream-not-found');
  expect((await order('gone', { release: 'x' }).expect(400)).body.detail).toMatch(/not a camera/);
  expect((await order('gone', { hold: 'a' }).expect(400)).body.errors[0].pointer).toBe('/hold');
  expect((await order('gone', { done: 'a' }, service, 'radar').expect(400)).body.detail).toMatch(/needs a camera/);
});

it("the client sends a tick's orders with the plan that replaces it", async () => {
  const client = new SchedulerClient({ url: service.url, key: TRACKER });
  const stream = client.stream('eye', { picture: () => ({ tracks: PLAN.tracks, done: ['a', 'b'] }) });
  expect(await stream.tick({ hold: { track: 'c' } })).toMatchObject({ type: 'plan', looks: [{ held: true }] });
  expect((await stream.tick({ done: 'c' })).looks).toMatchObject([{ purpose: 'idle' }]);
  stream.close();
});
