import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { vi } from 'vitest';
import { buildApp } from '../../src/server/app.js';
import { readSettings } from '../../src/server/settings.js';
import { atEnd } from './clean-up.js';
import { connect } from './socket.js';

export { atEnd };

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'radar-scheduler-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const eventually = (check, timeout = 60_000) => vi.waitFor(check, { timeout, interval: 20 });

/** Ways to talk to a service at `url`. */
export function handleFor(url, key?) {
  const headers = key ? { authorization: `Bearer ${key}` } : {};
  const http = supertest.agent(url).set(headers);
  return {
    url,
    http,
    put: (id, body, query = '') => http.put(`/v1/missions/${id}${query}`).type('json').send(body),
    get: (id) => http.get(`/v1/missions/${id}`),
    delete: (id) => http.delete(`/v1/missions/${id}`),
    schedule: (id, body) => http.post(`/v1/missions/${id}/schedule`).type('json').serialize(asSent).send(body),
    open: (path, options = {}) => connect(`${url}/v1/missions/${path}`, { headers, ...options }),
  };
}

const asSent = (body) => (Buffer.isBuffer(body) ? body : JSON.stringify(body));

/** The service in this process, built as in production. The example mission is deleted to spare its training. */
export async function startService(env = {}, { keepExample = false } = {}) {
  const logs = [];
  const settings = readSettings({ DATA_DIR: scratch(), WRITES_PER_MINUTE: '1000000', SPARE_THREADS: '0', ...env });
  const app = await buildApp(settings, { write: (line) => logs.push(JSON.parse(line)) });
  atEnd(() => app.close());
  const service = { app, logs, ...handleFor(await app.listen({ host: '127.0.0.1', port: 0 }), settings.apiKeys[0]) };
  if (!keepExample) await service.delete('example');
  return service;
}
