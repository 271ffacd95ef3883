import { request } from 'node:http';
import { describe, expect, it } from 'vitest';
import { Scheduler } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { THOROUGH } from '../support/effort.js';
import { startService } from '../support/service.js';
import { config, expectClose, FIXED, randomTracks, reference, THREE } from '../support/tracks.js';

const service = await startService();
await service.put('m', config({ platform: FIXED }));
const terse = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, state: [id, 0, 0, 0], covariance: [1, 1, 1, 1] }));

describe('POST /schedule', () => {
  it('gives the reference queue', async () => {
    const { mission, tracks, queue } = reference('queues').cases[0];
    await service.put('literal', { ...mission, platform: FIXED });
    expectClose((await service.schedule('literal', { tracks })).body, { queue, rejected: [], warnings: [] }, 1e-9);
  });

  it('gives an empty queue for no tracks', async () => {
    expect((await service.schedule('m', { tracks: [] })).body).toEqual({ queue: [], rejected: [], warnings: [] });
  });

  it.each([100, 500, 3000])('answers %i tracks as the library does, wherever the work is done', async (count) => {
    const tracks = [...randomTracks(new Random(count), count), { id: 'bad', state: null, covariance: null }];
    expect((await service.schedule('m', { tracks })).body).toEqual(new Scheduler(config()).schedule({ tracks }));
  });

  it('answers a burst of light requests, some of them on a thread', async () => {
    const tracks = randomTracks(new Random(5), 100);
    const replies = await Promise.all(Array.from({ length: 30 }, () => service.schedule('m', { tracks })));
    expect(replies.map(({ body }) => body)).toEqual(Array(30).fill(new Scheduler(config()).schedule({ tracks })));
  });

  it("reads UTF-16 with Python's NaN", async () => {
    const text = `\uFEFF{"tracks": [${JSON.stringify(THREE[0])}, {"id": 9, "state": [NaN, 0, 0, 0], "covariance": [1, 1, 1, 1]}]}`;
    expect((await service.schedule('m', Buffer.from(text, 'utf16le'))).body).toMatchObject({
      queue: [{ id: 'a' }],
      rejected: [{ id: 9 }],
    });
  });
});

describe('an error is a problem with a code', () => {
  it.each([
    [400, 'invalid-json', () => service.schedule('m', Buffer.from('{"tracks": ['))],
    [400, 'invalid-json', () => service.schedule('m', Buffer.from('{"tracks": "\xe5"}', 'latin1'))],
    [400, 'invalid-json', () => service.http.post('/v1/missions/m/schedule')],
    [400, 'invalid-request', () => service.schedule('m', { tracks: [...terse(9000), 'x'] })],
    [400, 'invalid-request', () => service.put('m', config(), '?wait=perhaps')],
    [400, 'invalid-request', () => service.get('a%20b')],
    [400, 'invalid-request', () => service.get('%zz')],
    [404, 'mission-not-found', () => service.schedule('absent', { tracks: [] })],
    [404, 'not-found', () => service.http.get('/v2/missions')],
    [415, 'unsupported-media-type', () => service.http.post('/v1/missions/m/schedule').type('form').send('{}')],
    [426, 'upgrade-required', () => service.get('m/stream')],
  ])('%i %s (%#)', async (status, code, send) => {
    expect(
      (
        await send()
          .expect(status)
          .expect('content-type', /^application\/problem\+json/)
      ).body,
    ).toMatchObject({ status, code });
  });
});

describe('a limit is named when it is passed', () => {
  const assets = (count) => Array.from({ length: count }, (_, id) => ({ id, position: [id, 0] }));

  it.each([
    [/tracks is 20000/, () => service.schedule('m', { tracks: terse(20_001) })],
    [/assets is 1000/, () => service.put('many', { assets: assets(1001) })],
    [/nesting is 32/, () => service.schedule('m', Buffer.from('['.repeat(50_000) + ']'.repeat(50_000)))],
    [
      /trackAssetPairs is 2000000/,
      async () => {
        await service.put('many', { assets: assets(1000), platform: FIXED });
        return service.schedule('many', { tracks: terse(2001) });
      },
    ],
  ])('%s', async (detail, send) => {
    expect((await send()).body).toMatchObject({ code: 'limit-exceeded', detail: expect.stringMatching(detail) });
  });

  it('on body size, before the body is sent', async () => {
    const headers = { 'content-type': 'application/json', 'content-length': 2 ** 25 + 1 };
    const response = await new Promise((resolve) =>
      request(`${service.url}/v1/missions/m/schedule`, { method: 'POST', headers }, resolve)
        .on('error', () => {})
        .write('{'),
    );
    expect(JSON.parse(Buffer.concat(await response.toArray()))).toMatchObject({
      status: 413,
      code: 'body-too-large',
      detail: expect.stringContaining('33554432'),
    });
  });

  it('on a body of unknown length, which up to the limit is read', async () => {
    const send = async (spaces) => {
      const sent = request(`${service.url}/v1/missions/m/schedule`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
      });
      for (const part of ['{"tracks":', ' '.repeat(spaces), JSON.stringify(THREE), '}']) sent.write(part);
      const response = await new Promise((resolve) =>
        sent
          .on('response', resolve)
          .on('error', () => {})
          .end(),
      );
      return JSON.parse(Buffer.concat(await response.toArray()));
    };
    for (const spaces of [9, 2 ** 20]) expect((await send(spaces)).queue).toHaveLength(3);
    expect(await send(2 ** 25 - 100)).toMatchObject({ code: 'body-too-large' });
  });

  it.runIf(THOROUGH)('on missions', async () => {
    const full = await startService();
    const endless = config({ platform: { segments: 720 }, policy: { family: 'quadratic' } });
    for (let batch = 0; batch < 1000; batch += 50)
      await Promise.all(Array.from({ length: 50 }, (_, n) => full.put(`m${batch + n}`, endless).expect(201)));
    expect((await full.put('one-more', endless)).body.detail).toMatch(/missions is 1000/);
    await full.put('m0', endless).expect(200);
  });
});
