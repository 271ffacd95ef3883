import { randomBytes } from 'node:crypto';
import type { FastifyInstance, FastifyReply, FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import Type, { type Static } from 'typebox';
import { Problem } from '../../wire/problem.js';
import { Strict } from '../../wire/schemas/common.js';
import type { Source } from '../../wire/schemas/watch.js';
import { close, CLOSE } from './connections.js';
import type { Services } from '../services.js';
import { Session } from './session.js';
import { MissionParams, PROBLEMS, type MissionRoute } from '../http/routes/schemas.js';

export const StreamQuery = Strict({
  label: Type.Optional(Type.String({ maxLength: 64, description: 'A name for this tracker in the console.' })),
  simulated: Type.Optional(Type.Boolean({ description: 'Marks the tracks as simulated in the console.' })),
});

export const WatchQuery = Strict({
  source: Type.Optional(Type.String({ maxLength: 64, description: 'The source to follow. Left out, any live one.' })),
});

const shared = {
  tags: ['WebSockets'],
  description: 'The messages are described in `asyncapi.json`.',
  params: MissionParams,
  response: { 101: Type.Null({ description: 'The WebSocket is open.' }), ...PROBLEMS },
};

function upgradeRequired(_request: unknown, reply: FastifyReply): never {
  reply.header('upgrade', 'websocket');
  throw new Problem('upgrade-required', 'This route is a WebSocket. Connect with a WebSocket client.');
}

export function socketRoutes(app: FastifyInstance, services: Services): void {
  const { catalog, connections, watchers, metrics } = services;

  /** Refuses before the upgrade, while an HTTP status can still say why. */
  function admit(request: FastifyRequest<MissionRoute>, _reply: FastifyReply, done: HookHandlerDoneFunction): void {
    catalog.get(request.params.id);
    connections.requireRoom();
    if (request.routeOptions.url?.endsWith('/watch')) watchers.requireRoom();
    done();
  }

  app.route<MissionRoute & { Querystring: Static<typeof StreamQuery> }>({
    method: 'GET',
    url: '/v1/missions/:id/stream',
    schema: { operationId: 'stream', summary: 'Stop or continue, at every tick', querystring: StreamQuery, ...shared },
    preHandler: admit,
    handler: upgradeRequired,
    wsHandler(socket, request) {
      const mission = request.params.id;
      const { label = '', simulated = false } = request.query;
      const source: Source = { id: randomBytes(4).toString('hex'), kind: 'stream', label, simulated };
      const log = app.log.child({ mission, stream: source.id });
      new Session(connections.add(socket, request.raw.socket, mission), source, services, log);
      metrics.openStreams.inc();
      log.info({ address: request.ip, label }, 'stream opened');
      socket.on('close', (code) => {
        metrics.openStreams.dec();
        watchers.of(mission)?.forget(source);
        log.info({ code }, 'stream closed');
      });
    },
  });

  app.route<MissionRoute & { Querystring: Static<typeof WatchQuery> }>({
    method: 'GET',
    url: '/v1/missions/:id/watch',
    schema: { operationId: 'watch', summary: 'Watch trackers at work, read-only', querystring: WatchQuery, ...shared },
    preHandler: admit,
    handler: upgradeRequired,
    wsHandler(socket, request) {
      connections.add(socket, request.raw.socket, request.params.id);
      watchers.join(request.params.id, socket, request.query.source);
      socket.once('message', () => void close(socket, CLOSE.policyViolation, 'This WebSocket is read-only.'));
    },
  });
}
