import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { logged, trained } from './store-suite.js';
import { expectClose, PLATFORM, THREE } from './tracks.js';

/** Files that release 1.0.0 wrote. They are never written again: every later release must open them as they are. */
export const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/v1/${name}.json`, import.meta.url), 'utf8'));

/** The stored `harbour` has roads and a finished bank. `interrupted` was killed part-way through its training. */
export async function expectFormatOne(service) {
  expect((await service.http.get('/v1/missions')).body.missions.map(({ id }) => id)).toEqual([
    'harbour',
    'interrupted',
  ]);
  const { config, assets } = fixture('status');
  expectClose((await service.get('harbour')).body, { config, assets, policy: { status: 'ready' } }, 1e-9);
  expect((await service.get('harbour/policy')).body.segments).toEqual(fixture('bank').segments);
  const stream = await service.open('harbour/stream');
  await stream.ask({ type: 'plan', platform: PLATFORM, tracks: THREE });
  expect(await stream.ask({ type: 'tick' })).toMatchObject({ policy: 'trained', threshold: 1 });

  await trained(service, 'interrupted');
  expect(logged(service, 'training started', 'interrupted')[0].resumedSegments).toBeGreaterThan(0);
  expect(logged(service, 'training started', 'harbour')).toEqual([]);
}
