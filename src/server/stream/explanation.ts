import type { FastifyInstance } from 'fastify';
import Type from 'typebox';
import { LIMITS } from '../../wire/limits.js';
import { Problem, quote } from '../../wire/problem.js';
import { Strict } from '../../wire/schemas/common.js';
import { ExplanationSchema } from '../../wire/schemas/explanation.js';
import { MissionParams, PROBLEMS, type MissionRoute } from '../http/routes/schemas.js';
import type { Services } from '../services.js';

/** Tells whoever watches a stream why a track is or is not being looked at. */
export function explanationRoute(app: FastifyInstance, { catalog, connections }: Services): void {
  const source = Type.String({ maxLength: 64, description: "The stream's id, as `watch` lists it among its sources." });
  app.get<MissionRoute & { Params: { source: string }; Querystring: { track: string } }>(
    '/v1/missions/:id/streams/:source/explanation',
    {
      schema: {
        operationId: 'explainTrack',
        summary: "How a track stands for a stream's coming tick, and what wins in its place",
        description: 'Only the replica that has the stream knows it.',
        tags: ['Schedule'],
        params: Type.Object({ ...MissionParams.properties, source }),
        querystring: Strict({ track: Type.String({ maxLength: LIMITS.idLength, description: "The track's id." }) }),
        response: { 200: ExplanationSchema, ...PROBLEMS },
      },
    },
    async ({ params: { id, source }, query: { track } }) => {
      catalog.get(id);
      const stream = connections.streamOf(id, source);
      if (!stream) throw new Problem('stream-not-found', `This mission has no stream ${quote(source)} at work here.`);
      const explanation = await stream.explain(track);
      if (!explanation) throw new Problem('not-found', `That stream has no track ${quote(track)}.`);
      return explanation;
    },
  );
}
