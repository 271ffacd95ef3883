import { beforeAll, describe, expect, it } from 'vitest';
import { THOROUGH } from './effort.js';
import { eventually, startService } from './service.js';
import { logged, trained } from './store-suite.js';
import { fixture } from './stored.js';
import { expectClose, PLATFORM, THREE } from './tracks.js';

export const checked = (service) =>
  eventually(() => expect(logged(service, 'every stored mission has been checked')).toHaveLength(1));

const listed = async (service) => (await service.http.get('/v1/missions')).body.missions;

/** The stored `harbour` has roads and a finished bank. `interrupted` was killed part-way through its training. */
export async function expectFormatOne(service) {
  expect(await listed(service)).toMatchObject([
    { id: 'harbour', revision: 'f2f5d9ded11830eeff4f96535c2bb572' },
    { id: 'interrupted', revision: 'f525a996e7ad9a08e15dc5424bcbfd11' },
  ]);
  const { config, assets } = fixture(1, 'status');
  expectClose((await service.get('harbour')).body, { config, assets, policy: { status: 'ready' } }, 1e-9);
  expect((await service.get('harbour/policy')).body.segments).toEqual(fixture(1, 'bank').segments);
  const stream = await service.open('harbour/stream');
  await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE });
  expect(await stream.ask({ type: 'tick' })).toMatchObject({ policy: 'trained', threshold: 1 });

  await eventually(() =>
    expect(logged(service, 'training started', 'interrupted')[0].resumedSegments).toBeGreaterThan(0),
  );
  expect(logged(service, 'training started', 'harbour')).toEqual([]);
}

/** SQL that stores format 2's `town` again as `id`, with some columns replaced. `survey: null` leaves its row out. */
export function copyOfTown(
  id,
  { config = 'config', bank = 'bank', survey = 'survey', version = 'version', status = 'status' } = {},
) {
  return `insert into missions select '${id}', revision, bytes, ${config} from missions where id = 'town';
    insert into policies select '${id}', fingerprint, ${status}, progress, error, lease, version, ${bank}
      from policies where mission_id = 'town';
    insert into surveys select '${id}', revision, ${version}, ${survey ?? 'survey'}, settings
      from surveys where mission_id = 'town' and ${survey !== null};`;
}

export function describeFormats({ name, create, query }) {
  const { plain, town } = fixture(2, 'served');
  const weights = ({ assets }) => assets.map(({ weight }) => weight);

  it(`format 1 in ${name} opens whole, and its roads are surveyed once`, async () => {
    const env = await create(1);
    const service = await startService(env, { keepExample: true });
    await expectFormatOne(service);
    await eventually(() => expect(logged(service, 'roads surveyed', 'harbour')).toHaveLength(1));
    expect(await query(env, 'select mission_id from surveys')).toEqual([{ mission_id: 'harbour' }]);
    if (THOROUGH) await trained(service, 'interrupted');
    await service.app.close();
  });

  describe(`format 2 in ${name}`, () => {
    const FLAT = `'${JSON.stringify({ centralities: [1, 1], summary: town.status.roads, warnings: [] })}'`;
    const CUT = 'substr(config, 1, 300)';
    let env, service;
    beforeAll(async () => {
      env = await create(2);
      await query(
        env,
        [
          copyOfTown('flat', { survey: FLAT, version: '1000' }),
          copyOfTown('outdated', { survey: FLAT, version: '0' }),
          copyOfTown('bad-survey', { survey: "'{'" }),
          copyOfTown('bad-config', { config: CUT, survey: null }),
          copyOfTown('bad-map', { config: CUT }),
          copyOfTown('bad-bank', { bank: "'{}'" }),
          copyOfTown('bad-checkpoint', { bank: "'{'", status: "'training'" }),
        ].join(''),
      );
      service = await startService(env, { keepExample: true });
      await checked(service);
    });

    it('opens whole', async () => {
      for (const [id, { etag, status, segments }] of Object.entries({ plain, town })) {
        const { body } = await service.get(id).expect('etag', etag);
        expect(body).toMatchObject({ ...status, assets: body.assets });
        expectClose(body.assets, status.assets, 1e-9);
        expect((await service.get(`${id}/policy`)).body.segments).toEqual(segments);
      }
    });

    it('weighs assets by the stored survey, without reading the roads', async () => {
      expect(weights((await service.get('flat')).body)).toEqual([2 / 3, 1 / 3]);
    });

    it.each(['outdated', 'bad-survey'])('surveys the roads of %s again', async (id) => {
      expectClose(weights((await service.get(id)).body), weights(town.status), 1e-9);
      await eventually(async () => {
        const [{ survey }] = await query(env, `select survey from surveys where mission_id = '${id}'`);
        expectClose(
          JSON.parse(survey).centralities,
          town.status.assets.map(({ centrality }) => centrality),
          1e-9,
        );
      });
    });

    it('reports each unreadable mission in the list, the log and its own replies', async () => {
      const unreadable = (await listed(service)).filter((mission) => mission.unreadable).map(({ id }) => id);
      expect(unreadable).toEqual(['bad-bank', 'bad-config', 'bad-map']);
      for (const id of unreadable) {
        expect(logged(service, 'a stored mission cannot be read', id)).toHaveLength(1);
        expect((await service.get(id)).body).toMatchObject({ status: 500, code: 'mission-unreadable' });
      }
      expect((await service.schedule('bad-config', { tracks: THREE })).body.detail).toMatch(
        /"bad-config".*end of file/,
      );
      await service.schedule('bad-map', { tracks: THREE }).expect(200);
    });

    it('lets an unreadable mission be deleted or replaced, and keeps its bank if that is sound', async () => {
      await service.delete('bad-config').set('if-match', town.etag).expect(204);
      await service.get('bad-config').expect(404);
      expect((await service.put('bad-map', town.status.config).expect(200)).body.policy.status).toBe('ready');
      await service.put('bad-bank', town.status.config, '?wait=true').expect(200);
      expect((await listed(service)).filter((mission) => mission.unreadable)).toEqual([]);
    });

    it('trains from the start when a checkpoint is damaged', () => trained(service, 'bad-checkpoint'));

    it('follows a replica of format 1, which replaces a mission knowing nothing of surveys', async () => {
      await query(
        env,
        `update service set changes = changes + 1;
         delete from missions where id = 'flat';
         insert into missions select 'flat', revision, bytes, config from missions where id = 'plain'`,
      );
      await eventually(() => service.get('flat').expect('etag', plain.etag));
      expectClose(weights((await service.get('flat')).body), weights(plain.status), 1e-9);
    });

    it('leaves nothing of a deleted mission', async () => {
      await service.delete('outdated').expect(204);
      expect(await query(env, "select 1 from surveys where mission_id = 'outdated'")).toEqual([]);
    });
  });
}
