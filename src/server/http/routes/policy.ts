import type { FastifyInstance } from 'fastify';
import { trainingSettings } from '../../../micro/training.js';
import { makeBank } from '../../../training/bank.js';
import type { Entry } from '../../../store/catalog.js';
import type { Services } from '../../services.js';
import { progressOf } from './missions.js';
import { PreconditionHeaders, preconditionOf } from './preconditions.js';
import { bodyOf, MissionParams, PROBLEMS, ref, type MissionRoute } from './schemas.js';

const shared = { tags: ['Policy'], params: MissionParams, response: { 200: ref('Policy'), ...PROBLEMS } };

function policyOf(entry: Entry): object {
  return { ...progressOf(entry), ...(entry.bank ?? makeBank(trainingSettings(entry.mission), [])) };
}

export function policyRoutes(app: FastifyInstance, { catalog, taskRunner }: Services): void {
  app.get<MissionRoute>(
    '/v1/missions/:id/policy',
    { schema: { operationId: 'getPolicy', summary: "Read a mission's policy bank and how well it does", ...shared } },
    (request) => policyOf(catalog.get(request.params.id)),
  );

  app.put<MissionRoute>(
    '/v1/missions/:id/policy',
    {
      schema: {
        operationId: 'putPolicy',
        summary: 'Install a bank that was trained elsewhere',
        description: 'A bank trained for other settings is refused with 409, naming the settings that differ.',
        headers: PreconditionHeaders,
        body: ref('Bank'),
        ...shared,
      },
    },
    async (request) => {
      const { id } = request.params;
      const bank = await taskRunner.readBank(bodyOf(request), trainingSettings(catalog.get(id).mission));
      await catalog.install(id, bank, preconditionOf(request));
      request.log.info({ mission: id }, 'bank installed');
      return policyOf(catalog.get(id));
    },
  );
}
