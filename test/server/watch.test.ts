import { expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { THOROUGH } from '../support/effort.js';
import * as oracle from '../support/oracle.js';
import { eventually, startService } from '../support/service.js';
import { config, FIXED, randomTracks, THREE } from '../support/tracks.js';

const service = await startService({ STREAM_THREADS: '1' });

async function watched(id) {
  await service.put(id, config({ platform: FIXED }));
  const viewer = await service.open(`${id}/watch`);
  return { viewer, frames: () => viewer.unread.filter(({ type }) => type === 'frame') };
}

it("a viewer sees a stream's tracks and every decision, in fewer frames than ticks", async () => {
  const { frames } = await watched('streamed');
  const stream = await service.open('streamed/stream?label=north');
  await stream.ask({ type: 'plan', tracks: THREE });
  const decisions = await Promise.all(Array.from({ length: 150 }, () => stream.ask({ type: 'tick', tracks: THREE })));
  await eventually(() =>
    expect(frames().flatMap(({ ticks }) => ticks.map(({ score }) => score))).toEqual(
      decisions.map(({ score }) => score),
    ),
  );
  expect(frames().length).toBeLessThan(50);
  expect(frames().at(-1)).toMatchObject({
    source: { label: 'north', simulated: false },
    trackCount: 3,
    beam: { target: decisions.at(-1).next },
  });
  expect(frames().at(-1).tracks[0].logDet).toBeCloseTo(oracle.logDet(THREE[0].covariance), 1);
});

it('a viewer sees schedule requests, cut to the head of the queue', async () => {
  const { frames } = await watched('asked');
  const { body } = await service.schedule('asked', { tracks: randomTracks(new Random(1), 1500) });
  await eventually(() => expect(frames()).toMatchObject([{ source: { kind: 'schedule' }, trackCount: 1500 }]));
  expect(
    frames()[0]
      .tracks.map(({ id }) => id)
      .sort(),
  ).toEqual(
    body.queue
      .slice(0, 1000)
      .map(({ id }) => id)
      .sort(),
  );
});

it('a viewer follows a real tracker rather than a simulated one, unless it picks', async () => {
  const { viewer, frames } = await watched('mixed');
  const streams = [await service.open('mixed/stream?simulated=true'), await service.open('mixed/stream')];
  const stir = () => Promise.all(streams.map((stream) => stream.ask({ type: 'plan', tracks: THREE })));
  const sources = await eventually(async () => {
    await stir();
    expect(frames().at(-1).source.simulated).toBe(false);
    const listed = viewer.unread.findLast(({ type }) => type === 'sources').sources;
    expect(listed).toHaveLength(2);
    return listed;
  });
  const picky = await service.open(`mixed/watch?source=${sources.find(({ simulated }) => simulated).id}`);
  await eventually(() => expect(picky.unread.find(({ type }) => type === 'frame').source.simulated).toBe(true));
});

it.runIf(THOROUGH)('a slow viewer misses frames rather than piling them up', async () => {
  const { viewer } = await watched('slow');
  const served = [...service.app.websocketServer.clients].at(-1);
  viewer.socket.pause();
  const stream = await service.open('slow/stream');
  await stream.ask({ type: 'plan', tracks: randomTracks(new Random(2), 1000) });
  let backlogs = 0;
  await eventually(async () => {
    await stream.ask({ type: 'tick' });
    if (served.bufferedAmount > 0) backlogs++;
    expect(backlogs).toBeGreaterThan(50);
  });
  expect(served.bufferedAmount).toBeLessThan(2 ** 19);
});

it('a viewer cannot steer', async () => {
  const { viewer } = await watched('guarded');
  viewer.socket.send('{"type":"plan"}');
  expect(await viewer.closed).toEqual({ code: 1008, reason: 'This WebSocket is read-only.' });
});
