import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { madeUpTown } from '../support/roads.js';
import { eventually, startService } from '../support/service.js';
import { logged, SLOW } from '../support/store-suite.js';
import { fixture } from '../support/stored.js';
import { config, FIXED, PLATFORM, THREE } from '../support/tracks.js';

const service = await startService();
const QUICK = config({ platform: FIXED });
const ENDLESS = { ...SLOW, platform: { segments: 720 } };

describe('a mission', () => {
  it('comes back with the defaults of the interface, and can be sent again as it came', async () => {
    const { body, headers } = await service.put('plain', { assets: { id: 'depot', position: [220, -150] } });
    expect(body).toMatchObject({
      id: 'plain',
      assets: [{ id: 'depot', centrality: 1, weight: 1 }],
      policy: { status: 'training' },
    });
    expect(body.config).toEqual({
      assets: [{ id: 'depot', position: [220, -150], importance: 1, radius: 50 }],
      threat: { speedScale: 10, speedCap: 40, moments: 'auto', normalize: true, threatWeight: 1, rankLevels: 10 },
      radar: {
        tickSeconds: 0.1,
        rangeSigma: 20,
        azimuthSigmaDeg: 0.5,
        rangeRateSigma: 5,
        detectionProbability: 0.9,
        looksPerTick: 1,
      },
      targets: { accelerationSigma: 0.5 },
      platform: { path: 'orbit', center: [0, 0], radius: 30000, speed: 250, altitude: 5000, segments: 72 },
      dwell: {
        operatingCost: 0.2,
        alpha: { lead: 0, others: 0 },
        beta: { lead: 1, others: 1 },
        aggregate: 'mean',
        minTicks: 1,
        maxTicks: 50,
        maxSilentLooks: 100,
      },
      policy: { family: 'gain', seed: 1 },
    });
    expect((await service.put('plain', body.config)).headers.etag).toBe(headers.etag);
    await service.delete('plain');
  });

  it.each([
    [{ radar: { tickSecs: 1 } }, '/radar/tickSecs', /did you mean "tickSeconds"/],
    [{ platform: { path: 'fixed', positon: [0, 0] } }, '/platform/positon', /did you mean "position"/],
    [{ platform: { path: 'circle' } }, '/platform/path', /orbit, line, fixed/],
    [{ platform: null }, '/platform', /must be object, not null/],
    [{ radar: { rangeSigma: null } }, '/radar/rangeSigma', /not null/],
    [{ radar: { rangeSigma: 'Infinity' } }, '/radar/rangeSigma', /not the string/],
    [{ threat: { speedCap: 3001 } }, '/threat/speedCap', /300 × speedScale/],
    [{ threat: { threatWeight: 6 } }, '/threat/threatWeight', /rankLevels/],
    [{ dwell: { minTicks: 51 } }, '/dwell/minTicks', /maxTicks/],
    [{ platform: { segments: 721 } }, '/platform/segments', /720.*limit/],
    [
      {
        assets: [
          { id: 1, position: [0, 0] },
          { id: 1, position: [1, 1] },
        ],
      },
      '/assets/1/id',
      /repeats/,
    ],
    [{ assets: [{ id: 1, position: [0, 0], importance: 0 }] }, '/assets', /positive importance/],
    [{ assets: [{ id: 1, position: { lat: 1, lon: 2 } }] }, '/assets/0/position', /no origin/],
    [{ roads: { edges: [{ from: 1, to: 2, accessibility: 1 }] } }, '/assets/0/node', /required/],
    [JSON.parse('{"__proto__": {"polluted": 1}}'), '/__proto__', /not a known key/],
  ])('is refused at the field, and the stored one is untouched (%#)', async (settings, pointer, detail) => {
    const { etag } = (await service.put('strict', QUICK)).headers;
    const response = await service
      .put('strict', JSON.stringify({ ...QUICK, ...settings }))
      .expect(400)
      .expect('content-type', /^application\/problem\+json/);
    expect(response.body.errors[0]).toEqual({ pointer, detail: expect.stringMatching(detail) });
    expect((await service.get('strict')).headers.etag).toBe(etag);
  });

  it('with a large map is read on another thread, and gives its roads in metres', async () => {
    const origin = { lat: 52, lon: 5 };
    const geojson = madeUpTown(40, origin, 0);
    const { body } = await service.put('town', {
      ...QUICK,
      origin,
      roads: { geojson },
      platform: { path: 'fixed', position: { lat: 52.2, lon: 5 } },
    });
    expect(body.roads).toEqual({ nodes: 1600, edges: 3120, skippedFeatures: 0 });
    expect(body.config.roads.geojson).toEqual(geojson);
    expect(body.platform.position[1]).toBeCloseTo(22_254, -1);
    expect((await service.get('town/roads')).body.lines).toHaveLength(3120);
  });
});

describe('a large map', () => {
  const origin = { lat: 52, lon: 5 };
  const geojson = madeUpTown(40, origin, 0);
  geojson.features[700].properties = { name: 'a \\"],[ "features": [', width: 'NaN' };
  const text = JSON.stringify({ ...QUICK, origin, roads: { geojson } }, null, 1);

  it('gives the same mission in UTF-8 and in UTF-16', async () => {
    const sent = text.replace('"NaN"', 'NaN');
    const send = (body) => service.put('large', body).serialize((bytes) => bytes);
    const [narrow, wide] = [await send(Buffer.from(sent)), await send(Buffer.from(sent, 'utf16le'))];
    expect(narrow.body.config.roads.geojson.features[700].properties).toEqual({
      ...geojson.features[700].properties,
      width: null,
    });
    expect({ ...narrow.body, policy: undefined }).toEqual({ ...wide.body, policy: undefined });
  });

  it('has the hash of its config as its revision', async () => {
    const { body, headers } = await service.put('large', { ...QUICK, origin, roads: { geojson, offRoad: 0.01 } });
    expect(headers.etag).toBe(
      `"${createHash('sha256').update(JSON.stringify(body.config)).digest('hex').slice(0, 32)}"`,
    );
  });

  it('has its faults placed in the whole document', async () => {
    const at = text.lastIndexOf('"geometry"');
    expect((await service.put('large', `${text.slice(0, at)}?${text.slice(at)}`)).body.detail).toContain(
      `line ${text.slice(0, at).split('\n').length}, column 6`,
    );
    const broken = `${text.slice(0, at)}"properties": {"accessibility": 2},${text.slice(at)}`;
    expect((await service.put('large', broken)).body.detail).toContain('/features/3119/');
  });
});

describe('training', () => {
  it('starts again only when something it depends on has changed', async () => {
    expect((await service.put('again', QUICK, '?wait=true')).body.policy).toEqual({ status: 'ready', progress: 1 });
    const unrelated = {
      ...QUICK,
      assets: [{ id: 'x', position: [700, 9] }],
      threat: { speedScale: 5 },
      dwell: { maxSilentLooks: 7 },
    };
    expect((await service.put('again', unrelated)).body.policy.status).toBe('ready');
    expect((await service.put('again', { ...QUICK, dwell: { operatingCost: 0.3 } })).body.policy.status).toBe(
      'training',
    );
  });

  it('leaves streams deciding by the provisional policy, and is cancelled by a replacement or a deletion', async () => {
    const waiting = service.put('slow', ENDLESS, '?wait=true').then(({ body }) => body);
    await eventually(() => expect(logged(service, 'training started', 'slow')).toHaveLength(1));
    const stream = await service.open('slow/stream');
    await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE });
    expect(await stream.ask({ type: 'tick' })).toMatchObject({ policy: 'provisional', threshold: 0.2 });
    expect((await service.get('slow/policy')).body).toMatchObject({
      family: 'quadratic',
      status: 'training',
      segments: [],
    });

    await service.put('slow', { ...ENDLESS, policy: { family: 'quadratic', seed: 2 } });
    expect(await waiting).toMatchObject({ status: 409, code: 'mission-changed' });
    await eventually(() => expect(logged(service, 'training started', 'slow')).toHaveLength(2));
    await service.delete('slow');
    await eventually(() => expect(logged(service, 'training cancelled', 'slow')).toHaveLength(2));
    expect(await stream.closed).toEqual({ code: 4404, reason: 'The mission was deleted.' });
  });
});

describe('a bank from elsewhere', async () => {
  await service.put('donor', QUICK, '?wait=true');
  const bank = (await service.get('donor/policy')).body;
  const withParameters = (parameters) => ({ ...bank, segments: [{ ...bank.segments[0], parameters }] });

  it('is installed, and decides from the next dwell', async () => {
    await service.put('host', QUICK);
    await service.put('host/policy', withParameters([0, 0, 0])).expect(200);
    const stream = await service.open('host/stream');
    await stream.ask({ type: 'plan', tracks: THREE });
    expect(await stream.ask({ type: 'tick' })).toMatchObject({ policy: 'trained', score: 0, action: 'stop' });
  });

  it('is installed from a file of format 1', async () => {
    await service.put('harbour', fixture(1, 'mission'));
    const { body } = await service.put('harbour/policy', fixture(1, 'bank')).expect(200);
    expect(body).toMatchObject({ status: 'ready', segments: fixture(1, 'bank').segments });
  });

  it('is refused by the name of the setting that differs', async () => {
    await service.put('other', { ...QUICK, radar: { rangeSigma: 25 } });
    const { body } = await service.put('other/policy', bank).expect(409);
    expect(body).toMatchObject({
      code: 'bank-mismatch',
      detail: expect.stringContaining('radar.rangeSigma is 20 in the bank and 25 in the mission'),
    });
  });

  it.each([
    [{ ...bank, formatVersion: 2 }, /reads format version 1/],
    [{ ...bank, fingerprint: '0' }, /fingerprint/],
    [{ ...bank, segments: [] }, /segments must have 1/],
    [withParameters([1, 1]), /3 numbers/],
    [withParameters([1, -1, 1]), /at least 0/],
  ])('is refused when damaged (%#)', async (damaged, detail) => {
    expect((await service.put('donor/policy', damaged)).body.detail).toMatch(detail);
    expect((await service.get('donor/policy')).body).toEqual(bank);
  });
});

describe('a conditional GET', () => {
  it.each(['/if', '/if/policy', '/if/roads', ''])('of /v1/missions%s gives 304 and 412', async (path) => {
    const get = (header?, tag?) => service.http.get(`/v1/missions${path}`).set(header ? { [header]: tag } : {});
    await service.put('if', QUICK, '?wait=true');
    await eventually(async () => expect((await service.http.get('/v1/missions')).text).not.toContain('training'));
    const { etag } = (await get()).headers;
    for (const tag of [etag, `W/${etag}`, `"other", ${etag}`, '*']) {
      await get('if-none-match', tag).expect(304, '').expect('etag', etag);
      await get('if-match', tag).expect(200);
    }
    await service.put('if', { ...QUICK, threat: { speedScale: 5 } });
    await get('if-none-match', etag).expect(200);
    expect((await get('if-match', etag)).body).toMatchObject({ status: 412, code: 'precondition-failed' });
  });

  it('never has a status that training will change taken as current', async () => {
    const { etag } = (await service.put('moving', ENDLESS)).headers;
    await service.get('moving').set('if-none-match', etag).expect(200).expect('cache-control', 'no-store');
    const policy = (await service.get('moving/policy')).headers.etag;
    await eventually(() => service.get('moving/policy').set('if-none-match', policy).expect(200));
    await service.delete('moving').set('if-match', etag).expect(204);
  });

  it("gives a policy's ETag, with which one of two banks is installed", async () => {
    const mission = (await service.put('if', QUICK, '?wait=true')).headers.etag;
    const { body, headers } = await service.get('if/policy').set('if-match', mission).expect(200);
    await service.put('if/policy', body).set('if-match', headers.etag).expect(200);
    await service.put('if/policy', body).set('if-match', headers.etag).expect(412);
    await service.put('if/policy', body).set('if-match', mission).expect(200);
  });

  it('is in the OpenAPI document, with ETag and Location', () => {
    const { get, put } = service.app.swagger().paths['/v1/missions/{id}'];
    expect(Object.keys(put.responses[201].headers)).toEqual(['ETag', 'Location']);
    for (const response of [get.responses[200], get.responses[304], put.responses[200]])
      expect(response.headers.ETag.schema).toEqual({ type: 'string' });
    expect(get.responses[200].content['application/json'].schema).toEqual({
      $ref: '#/components/schemas/MissionStatus',
    });
  });
});
