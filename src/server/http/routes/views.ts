import type { FastifyInstance } from 'fastify';
import Type from 'typebox';
import { checkOrders } from '../../../views/operator.js';
import { checker } from '../../../wire/check.js';
import { readJson } from '../../../wire/json.js';
import { Problem, quote } from '../../../wire/problem.js';
import { ViewOrdersSchema, type ViewOrders } from '../../../wire/schemas/view.js';
import type { Services } from '../../services.js';
import { bodyOf, MissionParams, PROBLEMS, ref, type MissionRoute } from './schemas.js';

export const VIEWS_ROUTE = '/v1/missions/:id/streams/:source/views';

/** Orders are read on the main thread, and this holds some thousands of ids. */
const BODY_BYTES = 64 * 1024;

const check = checker<ViewOrders>(ViewOrdersSchema);

/** Lets an operator who is not the tracker give orders to a stream's cameras. */
export function viewRoutes(app: FastifyInstance, { catalog, connections }: Services): void {
  const source = Type.String({ maxLength: 64, description: "The stream's id, as `watch` lists it among its sources." });
  app.post<MissionRoute & { Params: { source: string } }>(
    VIEWS_ROUTE,
    {
      bodyLimit: BODY_BYTES,
      schema: {
        operationId: 'orderViews',
        summary: "Hold a stream's camera on a track, release it, mark tracks as done, or take that back",
        description: "The orders show in the stream's next reply. Only the replica that has the stream knows it.",
        tags: ['Schedule'],
        params: Type.Object({ ...MissionParams.properties, source }),
        body: ref('ViewOrders'),
        response: { 200: ref('ViewOrdersReply'), ...PROBLEMS },
      },
    },
    async (request) => {
      const { id, source } = request.params;
      const { mission } = catalog.get(id);
      const orders = check(readJson(bodyOf(request)));
      checkOrders(orders, mission);
      const stream = connections.streamOf(id, source);
      if (!stream) throw new Problem('stream-not-found', `This mission has no stream ${quote(source)} at work here.`);
      return { warnings: await stream.obey(orders) };
    },
  );
}
