import type { FastifyInstance } from 'fastify';
import Type from 'typebox';
import { Choice } from '../../../wire/schemas/common.js';
import type { Services } from '../../services.js';
import { PROBLEMS } from './schemas.js';

const open = { tags: ['Service'], security: [] };

export function healthRoutes(app: FastifyInstance, { catalog, metrics }: Services): void {
  const alive = Type.Object({ status: Choice(['alive']) }, { description: 'The process is running.' });
  app.get(
    '/healthz',
    { schema: { operationId: 'health', summary: 'Alive', response: { 200: alive, ...PROBLEMS }, ...open } },
    () => ({
      status: 'alive',
    }),
  );

  // Decisions need no database, so losing it must not take a replica out of service.
  const ready = Type.Object(
    { status: Choice(['ready']), storage: Choice(['available', 'unavailable']) },
    { description: 'Streams and requests are being served. 503 once shutdown has begun.' },
  );
  app.get(
    '/readyz',
    { schema: { operationId: 'ready', summary: 'Ready', response: { 200: ready, ...PROBLEMS }, ...open } },
    () => ({
      status: 'ready',
      storage: catalog.storageAvailable ? 'available' : 'unavailable',
    }),
  );

  const text = { description: "Prometheus's text format.", content: { 'text/plain': { schema: Type.String() } } };
  app.get(
    '/metrics',
    {
      schema: { operationId: 'metrics', summary: 'Prometheus metrics', response: { 200: text, ...PROBLEMS }, ...open },
    },
    async (_request, reply) => reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}
