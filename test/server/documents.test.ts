import { readFileSync } from 'node:fs';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { THOROUGH } from '../support/effort.js';
import { eventually, startService } from '../support/service.js';
import { config, FIXED, THREE, track } from '../support/tracks.js';

const service = await startService();
const stored = (name) => JSON.parse(readFileSync(new URL(`../../openapi/${name}.json`, import.meta.url), 'utf8'));
const [openapi, asyncapi] = [stored('openapi'), stored('asyncapi')];
const ajv = new Ajv({ strict: false });
const expectToFit = (schema, value) => expect(ajv.validate(schema, value) || ajv.errorsText()).toBe(true);
const tracks = [...THREE, track('fast', [0, 99, 0, 0]), track('bad', [null, 0, 0, 0])];

describe('openapi/', () => {
  it('is up to date; `npm run openapi` writes it', async () => {
    expect((await service.http.get('/docs/json')).body).toEqual(openapi);
    expect((await service.http.get('/docs/asyncapi.json')).body).toEqual(asyncapi);
  });

  it('is valid OpenAPI 3.1', async () => {
    expect(openapi.openapi).toBe('3.1.0');
    expect(await new Validator().validate(structuredClone(openapi))).toEqual({ valid: true });
  });

  it.runIf(THOROUGH)('is valid AsyncAPI 3', async () => {
    const { Parser } = await import('@asyncapi/parser');
    const diagnostics = await new Parser().validate(JSON.stringify(asyncapi));
    expect(diagnostics.filter(({ severity }) => severity === 0)).toEqual([]);
  });

  it('describes what the routes really answer', async () => {
    const { schemas } = openapi.components;
    expectToFit(schemas.MissionStatus, (await service.put('m', config({ platform: FIXED }), '?wait=true')).body);
    expectToFit(schemas.MissionList, (await service.http.get('/v1/missions')).body);
    expectToFit(schemas.Policy, (await service.get('m/policy')).body);
    expectToFit(schemas.ScheduleRequest, { tracks });
    expectToFit(schemas.ScheduleReply, (await service.schedule('m', { tracks })).body);
    expectToFit(schemas.Problem, (await service.put('m', { assets: 1 })).body);
  });

  it('describes what the WebSockets really send', async () => {
    const [viewer, stream] = [await service.open('m/watch'), await service.open('m/stream')];
    const messages = [
      { type: 'tick' },
      { type: 'plan', strategy: 'allocation', tracks, seq: 1 },
      { type: 'tick', tracks },
      { type: 'dwell', target: 'a' },
    ];
    for (const message of messages) {
      expectToFit(asyncapi.channels.stream.messages[message.type].payload, message);
      const reply = await stream.ask(message);
      expectToFit(asyncapi.channels.stream.messages[`${reply.type}Reply`].payload, reply);
    }
    await eventually(() => expect(viewer.unread.map(({ type }) => type)).toContain('frame'));
    for (const message of viewer.unread) expectToFit(asyncapi.channels.watch.messages[message.type].payload, message);
  });
});

it('/docs links the AsyncAPI document, and gives the defaults of requests in words', async () => {
  const { externalDocs, components } = (await service.http.get('/docs/json')).body;
  expect((await service.http.get(externalDocs.url)).body.asyncapi).toMatch(/^3\./);
  const { Mission, ScheduleRequest, LooksRequest } = components.schemas;
  expect(JSON.stringify([Mission, ScheduleRequest, LooksRequest])).not.toContain('"default":');
  expect(Mission.properties.radar.properties.rangeSigma.description).toBe('Metres. Default: `20`.');
});

it('/metrics counts decisions, rejections, streams and training', async () => {
  const counted = await startService();
  await counted.put('m', config({ platform: FIXED, dwell: { maxTicks: 1 } }), '?wait=true');
  await counted.schedule('m', { tracks });
  const stream = await counted.open('m/stream');
  await stream.ask({ type: 'plan', tracks });
  await stream.ask({ type: 'tick' });
  await counted.http.get('/metrics');
  await stream.ask({ type: 'tick' });
  expect((await counted.http.get('/metrics')).text.split('\n')).toEqual(
    expect.arrayContaining([
      'radar_scheduler_decisions_total{action="stop",reason="max-ticks"} 2',
      'radar_scheduler_decision_seconds_count 2',
      'radar_scheduler_rejected_tracks_total{code="not-finite"} 2',
      'radar_scheduler_open_streams 1',
      'radar_scheduler_training_seconds_count{family="gain"} 1',
      expect.stringMatching(/^nodejs_eventloop_lag_p99_seconds \d/),
    ]),
  );
});
