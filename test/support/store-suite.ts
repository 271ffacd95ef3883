import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../src/math/random.js';
import { THOROUGH } from './effort.js';
import { spawnService } from './process.js';
import { eventually, startService } from './service.js';
import { config, FIXED, PLATFORM, THREE } from './tracks.js';

const QUICK = config({ platform: FIXED });
/** Long enough in training to be interrupted. */
export const SLOW = config({ platform: { segments: 24 }, policy: { family: 'quadratic' }, dwell: { maxTicks: 10 } });

/** A third of that, which on one thread can still be interrupted however many cores there are. */
const BRIEFER = { ...SLOW, platform: { segments: 8 } };
const ONE_THREAD = { TRAINING_THREADS: '1' };

export const logged = (service, message, mission?) =>
  service.logs.filter((line) => line.msg === message && line.mission === mission);
export const partlyTrained = (service, id) =>
  eventually(async () => expect((await service.get(id)).body.policy.progress).toBeGreaterThan(0));
export const trained = (service, id) =>
  eventually(async () => expect((await service.get(id)).body.policy).toEqual({ status: 'ready', progress: 1 }));

/** What every kind of database must do. */
export function describeStore({ name, create: emptyStore }) {
  describe(`missions in ${name}`, () => {
    let service;
    beforeAll(async () => {
      service = await startService(await emptyStore());
    });

    it('are created, replaced, listed and deleted, with any text intact', async () => {
      const assets = [{ id: "Robert'); drop table missions;-- \u0000 \ud800 Åland 🚢", position: [1, 2] }];
      expect((await service.put('b', QUICK)).status).toBe(201);
      expect((await service.put('a', QUICK)).headers.location).toBe('/v1/missions/a');
      expect((await service.put('a', { ...QUICK, assets })).status).toBe(200);
      expect((await service.get('a')).body.config.assets[0].id).toBe(assets[0].id);
      expect((await service.http.get('/v1/missions')).body.missions).toMatchObject([{ id: 'a' }, { id: 'b' }]);
      expect((await service.delete('a')).status).toBe(204);
      for (const response of [await service.get('a'), await service.delete('a')])
        expect(response.body).toMatchObject({ status: 404, code: 'mission-not-found' });
    });

    it('lose no update: of many writers with one ETag, one wins', async () => {
      const { etag } = (await service.put('m', QUICK).set('if-none-match', '*')).headers;
      const racers = [1, 2, 3, 4, 5, 6].map((n) =>
        service.put('m', { ...QUICK, threat: { speedScale: n } }).set('if-match', etag),
      );
      const responses = await Promise.all(racers);
      expect(responses.map(({ status }) => status).sort()).toEqual([200, 412, 412, 412, 412, 412]);
      const winner = responses.find(({ status }) => status === 200);
      expect((await service.get('m')).headers.etag).toBe(winner.headers.etag);
      await service.put('m', QUICK).set('if-none-match', '*').expect(412);
      await service.put('absent', QUICK).set('if-match', '*').expect(412);
      await service.delete('m').set('if-match', etag).expect(412);
      await service.delete('m').set('if-match', `W/${winner.headers.etag}`).expect(204);
    });

    it.runIf(THOROUGH)('survive kill -9 once acknowledged, keep their banks, and resume their training', async () => {
      const env = { ...(await emptyStore()), ...ONE_THREAD };
      const first = await spawnService(env);
      await first.delete('example').expect(204);
      await first.put('done', QUICK, '?wait=true');
      const bank = (await first.get('done/policy')).body;
      await first.put('slow', BRIEFER);
      await partlyTrained(first, 'slow');
      const acknowledged = [];
      const writes = Array.from({ length: 30 }, async (_, n) => {
        await first.put(`w${n}`, QUICK).expect(201);
        if (acknowledged.push(`w${n}`) === 5) await first.kill();
      });
      await Promise.allSettled(writes);

      const second = await spawnService(env);
      expect(acknowledged.length).toBeGreaterThanOrEqual(5);
      for (const id of acknowledged) await second.get(id).expect(200);
      await second.get('example').expect(404);
      expect((await second.get('done/policy')).body).toEqual(bank);
      await trained(second, 'slow');
      expect(logged(second, 'training started', 'slow')[0].resumedSegments).toBeGreaterThan(0);
      expect(logged(second, 'training started', 'done')).toEqual([]);
      expect((await second.get('slow/policy')).body.segments.map(({ index }) => index)).toEqual([...Array(8).keys()]);
      await second.kill();
    });

    it.runIf(THOROUGH)(
      'are shared by two replicas, of which one trains and the other takes over when it dies',
      async () => {
        const env = { ...(await emptyStore()), ...ONE_THREAD };
        const replicas = await Promise.all([spawnService(env), spawnService(env)]);
        await replicas[0].delete('example').expect(204);
        await replicas[0].put('m', BRIEFER);
        await eventually(() => replicas[1].get('m').expect(200));
        await partlyTrained(replicas[1], 'm');
        const trainers = replicas.filter((replica) => logged(replica, 'training started', 'm').length > 0);
        expect(trainers).toHaveLength(1);

        await trainers[0].kill();
        const survivor = replicas.find((replica) => replica !== trainers[0]);
        await trained(survivor, 'm');
        expect(logged(survivor, 'training started', 'm')[0].resumedSegments).toBeGreaterThan(0);

        const stream = await survivor.open('m/stream');
        await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE });
        const third = await startService(env);
        await third.delete('m').expect(204);
        expect((await stream.closed).code).toBe(4404);
        await survivor.kill();
      },
    );
  });
}

/** While `breakStore` is in force writes must get a clear 503 and streams must go on. It returns how to mend it. */
export async function expectToRideOut(service, breakStore) {
  await service.delete('example');
  await service.put('m', QUICK, '?wait=true').expect(201);
  const stream = await service.open('m/stream');
  await stream.ask({ type: 'plan', tracks: THREE });
  const mend = await breakStore();

  // Half a megabyte that will not compress.
  const random = new Random(1);
  const noise = () => String.fromCharCode(...Array.from({ length: 250 }, () => random.integer(0x4e00, 0x9fff)));
  const assets = Array.from({ length: 1000 }, (_, n) => ({ id: noise(), position: [n, 0] }));
  let refusal;
  void service.put('large', { ...QUICK, assets }).then((response) => (refusal = response));
  while (!refusal)
    expect(await stream.ask({ type: 'tick', tracks: THREE })).toMatchObject({ type: 'decision', policy: 'trained' });
  expect(refusal.body).toMatchObject({ status: 503, code: 'storage-unavailable' });
  expect(refusal.body.detail).toMatch(/disk|ECONNREFUSED|connection|terminat/i);
  await service.schedule('m', { tracks: THREE }).expect(200);
  await service.http.get('/readyz').expect(200);

  await mend();
  await eventually(() => service.put('after', QUICK).expect(201));
  await service.get('large').expect(404);
  expect(await stream.ask({ type: 'tick' })).toMatchObject({ type: 'decision' });
}
