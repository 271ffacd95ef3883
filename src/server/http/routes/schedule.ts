import type { FastifyInstance } from 'fastify';
import type { Services } from '../../services.js';
import { SCHEDULE_SOURCE } from '../../threads/requests.js';
import { asBuffer, bodyOf, JSON_TYPE, MissionParams, PROBLEMS, ref, type MissionRoute } from './schemas.js';

export function scheduleRoute(app: FastifyInstance, { catalog, taskRunner, watchers, metrics }: Services): void {
  app.post<MissionRoute>(
    '/v1/missions/:id/schedule',
    {
      schema: {
        operationId: 'schedule',
        summary: "Rank tracks: the order in which to observe them, and each one's share of time",
        description: 'Stateless. A track with unusable numbers goes to `rejected`, and the rest are still scheduled.',
        tags: ['Schedule'],
        params: MissionParams,
        body: ref('ScheduleRequest'),
        response: { 200: ref('ScheduleReply'), ...PROBLEMS },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      const startedAt = performance.now();
      const watched = watchers.of(id)?.wantsScene() ?? false;
      const { text, tally, frame } = await taskRunner.answer(
        'schedule',
        bodyOf(request),
        catalog.get(id).mission,
        watched,
      );
      const seconds = (performance.now() - startedAt) / 1000;
      metrics.count(tally, seconds);
      metrics.scheduleSeconds.observe(seconds);
      if (frame) watchers.of(id)?.heard({ source: SCHEDULE_SOURCE, watchFrame: () => frame });
      return reply.type(JSON_TYPE).send(asBuffer(text));
    },
  );
}
