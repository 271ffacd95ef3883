import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { FastifyInstance, FastifyReply } from 'fastify';
import Type from 'typebox';
import type { Entry } from '../../../store/catalog.js';
import { LIMITS } from '../../../wire/limits.js';
import { Strict } from '../../../wire/schemas/common.js';
import type { MissionStatus, PolicyProgress } from '../../../wire/schemas/mission-status.js';
import type { Services } from '../../services.js';
import { PreconditionHeaders, preconditionOf } from './preconditions.js';
import { asBuffer, bodyOf, JSON_TYPE, MissionParams, PROBLEMS, ref, type MissionRoute } from './schemas.js';

const tags = ['Missions'];

export function progressOf({ row: { status, progress, error } }: Entry): PolicyProgress {
  return { status, progress, ...(error !== null && { error }) };
}

/** The stored config is unpacked into the reply as it goes out, since it may hold a large map. */
function sendStatus(reply: FastifyReply, entry: Entry): FastifyReply {
  const { row, mission, roads, warnings, config, configBytes } = entry;
  const { assets, platform } = mission;
  const status: Omit<MissionStatus, 'config'> = {
    id: row.id,
    assets,
    platform,
    policy: progressOf(entry),
    roads,
    warnings,
  };
  const head = Buffer.from(`${JSON.stringify(status).slice(0, -1)},"config":`);
  async function* parts(): AsyncGenerator<Buffer> {
    yield head;
    yield* createGunzip({ chunkSize: 2 ** 16 }).end(config);
    yield Buffer.from('}');
  }
  return reply
    .type(JSON_TYPE)
    .headers({ etag: `"${entry.revision}"`, 'content-length': head.length + configBytes + 1 })
    .send(Readable.from(parts()));
}

export function missionRoutes(app: FastifyInstance, { catalog, taskRunner }: Services): void {
  app.get(
    '/v1/missions',
    {
      schema: {
        operationId: 'listMissions',
        summary: 'List the missions',
        tags,
        response: { 200: ref('MissionList'), ...PROBLEMS },
      },
    },
    () => ({
      missions: catalog
        .list()
        .map((entry) => ({ id: entry.row.id, revision: entry.revision, policy: progressOf(entry) })),
    }),
  );

  app.get<MissionRoute>(
    '/v1/missions/:id',
    {
      schema: {
        operationId: 'getMission',
        summary: 'Read a mission, its asset weights and the state of its training',
        tags,
        params: MissionParams,
        response: { 200: ref('MissionStatus'), ...PROBLEMS },
      },
    },
    (request, reply) => sendStatus(reply, catalog.get(request.params.id)),
  );

  app.put<MissionRoute & { Querystring: { wait?: boolean } }>(
    '/v1/missions/:id',
    {
      bodyLimit: LIMITS.missionBytes,
      schema: {
        operationId: 'putMission',
        summary: 'Create or replace a mission',
        description: 'Training starts if anything it depends on has changed.',
        tags,
        params: MissionParams,
        querystring: Strict({
          wait: Type.Optional(Type.Boolean({ description: 'Answer only when training has ended.' })),
        }),
        headers: PreconditionHeaders,
        body: ref('Mission'),
        response: { 200: ref('MissionStatus'), 201: ref('MissionStatus'), ...PROBLEMS },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const document = await taskRunner.readMission(bodyOf(request));
      const created = await catalog.put(id, document, preconditionOf(request));
      request.log.info({ mission: id }, created ? 'mission created' : 'mission replaced');
      if (request.query.wait) await catalog.trained(id, document.fingerprint);
      if (created) reply.code(201).header('location', `/v1/missions/${id}`);
      return sendStatus(reply, catalog.get(id));
    },
  );

  app.delete<MissionRoute>(
    '/v1/missions/:id',
    {
      schema: {
        operationId: 'deleteMission',
        summary: 'Delete a mission, cancel its training and close its streams',
        tags,
        params: MissionParams,
        headers: PreconditionHeaders,
        response: { 204: Type.Null({ description: 'Deleted.' }), ...PROBLEMS },
      },
    },
    async (request, reply) => {
      await catalog.remove(request.params.id, preconditionOf(request));
      request.log.info({ mission: request.params.id }, 'mission deleted');
      return reply.code(204).send();
    },
  );

  app.get<MissionRoute>(
    '/v1/missions/:id/roads',
    {
      schema: {
        operationId: 'getRoads',
        summary: "Read a mission's roads as lines in metres",
        tags,
        params: MissionParams,
        response: { 200: ref('RoadLines'), ...PROBLEMS },
      },
    },
    async (request, reply) => {
      const lines = await taskRunner.roadLines(catalog.get(request.params.id));
      return reply.type(JSON_TYPE).send(asBuffer(lines));
    },
  );
}
