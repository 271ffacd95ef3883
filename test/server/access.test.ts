import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSettings } from '../../src/server/settings.js';
import { boat, cameraMission } from '../support/cameras.js';
import { handleFor, scratch, startService } from '../support/service.js';
import { connect } from '../support/socket.js';
import { config, FIXED } from '../support/tracks.js';

const QUICK = config({ platform: FIXED });
const [OPERATOR, TRACKER, WRONG] = ['operator/key+with=signs', 'tracker-key-0123456789', 'a-wrong-guess-0123456789'];

describe('with keys', async () => {
  const service = await startService({
    API_KEYS: `${OPERATOR}, another-operator-key`,
    TRACKER_KEYS: TRACKER,
    LOG_LEVEL: 'trace',
  });
  await service.put('m', QUICK);
  const [stranger, tracker, guesser] = [undefined, TRACKER, WRONG].map((key) => handleFor(service.url, key));

  it('every /v1 route needs one, however its path is spelt, and the others do not', async () => {
    const routes = Object.entries(service.app.swagger().paths).filter(([path]) => path.startsWith('/v1'));
    for (const [path, methods] of routes) {
      for (const method of Object.keys(methods))
        await stranger.http[method](path.replace('{id}', 'm')).expect(401).expect('www-authenticate', 'Bearer');
    }
    await stranger.http.get('/%761/missions').expect(401);
    for (const path of ['/healthz', '/readyz', '/metrics', '/docs']) await stranger.http.get(path).expect(200);
  });

  it('a WebSocket needs one before the upgrade, as a header or a subprotocol that is not echoed', async () => {
    await expect(stranger.open('m/stream')).rejects.toMatchObject({ status: 401 });
    await expect(guesser.open('m/watch')).rejects.toMatchObject({ status: 401 });
    const { socket } = await connect(`${service.url}/v1/missions/m/stream`, {}, [
      'bearer',
      encodeURIComponent(OPERATOR),
    ]);
    expect(socket.protocol).toBe('bearer');
  });

  it('a tracker key schedules, streams and reads, but changes no mission', async () => {
    await tracker.schedule('m', { tracks: [] }).expect(200);
    await tracker.get('m/policy').expect(200);
    expect(await (await tracker.open('m/stream')).ask({ type: 'plan' })).toMatchObject({ type: 'plan' });
    for (const write of [() => tracker.put('m', QUICK), () => tracker.put('m/policy', {}), () => tracker.delete('m')])
      await write().expect(403);
  });

  it('a tracker key gives orders to cameras on its own stream, and on no other', async () => {
    await service.put('eye', cameraMission()).expect(201);
    const stream = await tracker.open('eye/stream');
    const held = await stream.ask({ type: 'plan', tracks: [boat('a', 0)], hold: { track: 'a' } });
    expect(held.looks[0].held).toBe(true);
    const { stream: id } = service.logs.findLast(({ msg }) => msg === 'stream opened');
    const refused = await tracker.http.post(`/v1/missions/eye/streams/${id}/views`).send({ release: true }).expect(403);
    expect(refused.body.detail).toMatch(/orders only on its own stream/);
    expect((await stream.ask({ type: 'tick', release: true })).looks[0].held).toBeUndefined();
  });

  it('a key in a URL is not taken, and is not logged', async () => {
    const from = service.logs.length;
    await stranger.http.get(`/v1/missions?key=${TRACKER}`).expect(401);
    for (const path of ['/v1/missions/m', '/v1/missions/m/stream', '/healthz', '/nowhere', '/docs', '/']) {
      for (const query of ['?key=', '?label=a&api_key=', '?', '&key=']) {
        await tracker.http.get(path + query + TRACKER);
        await connect(service.url + path + query + TRACKER, { headers: { authorization: `Bearer ${OPERATOR}` } }).catch(
          () => {},
        );
      }
    }
    await tracker.http.get(`/%zz?key=${TRACKER}`).expect(400);
    const logs = JSON.stringify(service.logs.slice(from));
    expect(logs).toContain('"url":"/v1/missions/m/stream"');
    expect(logs).not.toContain(TRACKER);
  });

  it('a key can ask what it may do', async () => {
    expect((await service.http.get('/v1/access')).body).toEqual({ role: 'operator', keyed: true });
    expect((await tracker.http.get('/v1/access')).body).toEqual({ role: 'tracker', keyed: true });
    await stranger.http.get('/v1/access').expect(401);
  });

  it('failures are rate-limited, a tracker at the same address is not, and no key is logged', async () => {
    for (let n = 0; n < 20; n++) await guesser.get('m');
    await guesser.get('m').expect(429).expect('retry-after', /^\d+$/);
    await tracker.schedule('m', { tracks: [] }).expect(200);
    for (const key of [OPERATOR, encodeURIComponent(OPERATOR), TRACKER, WRONG])
      expect(JSON.stringify(service.logs)).not.toContain(key);
  });
});

describe('without keys', async () => {
  const service = await startService({ WRITES_PER_MINUTE: '4', ALLOWED_HOSTS: 'radar.example' });
  await service.put('m', QUICK);

  it('foreign Host and Origin headers are refused', async () => {
    expect((await service.get('m').set('host', 'other.example')).body.code).toBe('foreign-host');
    expect((await service.get('m').set('host', '127.0.0.1.example')).body.code).toBe('foreign-host');
    for (const origin of ['https://other.example', 'null', 'http://127.0.0.1:1']) {
      await expect(service.open('m/stream', { origin })).rejects.toMatchObject({ status: 403, code: 'foreign-origin' });
    }
    await service.get('m').set('origin', service.url).expect(200);
    await service.get('m').set({ host: 'radar.example:8080', origin: 'https://radar.example' }).expect(200);
  });

  it("ALLOW_ANONYMOUS admits a container's name, but still no public one", async () => {
    const open = await startService({ ALLOW_ANONYMOUS: 'true' });
    await open.http.get('/v1/missions').set('host', 'scheduler:8080').expect(200);
    await open.http.get('/v1/missions').set('host', 'other.example').expect(403);
  });

  it('mission writes are rate-limited, and scheduling is not', async () => {
    for (const status of [200, 200, 429]) await service.put('m', QUICK).expect(status);
    for (let n = 0; n < 10; n++) await service.schedule('m', { tracks: [] }).expect(200);
  });
});

describe('settings', () => {
  const keyFile = (text) => {
    const path = join(scratch(), 'keys');
    writeFileSync(path, text);
    return path;
  };

  it('have the defaults of the interface', () => {
    expect(readSettings({ PORT: '' })).toMatchObject({
      host: '127.0.0.1',
      port: 8080,
      store: { dataDir: './data' },
      apiKeys: [],
    });
  });

  it('read keys from a file saved on Windows', () => {
    expect(readSettings({ HOST: '0.0.0.0', API_KEYS_FILE: keyFile('\uFEFFone\r\n\r\ntwo,three\r\n') }).apiKeys).toEqual(
      ['one', 'two', 'three'],
    );
  });

  it.each([
    [{ HOST: '0.0.0.0' }, /API_KEYS, or ALLOW_ANONYMOUS/],
    [{ PORT: 'eighty' }, /PORT: must be a whole number/],
    [{ LOG_LEVEL: 'loud' }, /LOG_LEVEL/],
    [{ DATABASE_URL: 'mysql://user:secret@db' }, /^DATABASE_URL: must start with postgres:\/\/$/],
    [{ API_KEYS: ' , ' }, /holds no key/],
    [{ API_KEYS_FILE: keyFile('\n') }, /holds no key/],
    [{ TLS_CERT_FILE: 'cert.pem' }, /set together/],
  ])('refuse %j', (env, message) => {
    expect(() => readSettings(env)).toThrow(message);
  });
});
