import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Problem, PROBLEM_STATUS } from '../../wire/problem.js';

export const INTERNAL = new Problem('internal', 'The service failed. Its log has the cause.');

function asProblem(error: FastifyError | Problem, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error.statusCode === 415) return new Problem('unsupported-media-type', 'Send "Content-Type: application/json".');
  if (error.statusCode && error.statusCode < 500) return new Problem('invalid-request', error.message.slice(0, 200));
  request.log.error({ err: error }, 'request failed');
  return INTERNAL;
}

/** Answers any error as RFC 9457 problem details. */
export function sendProblem(error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply): void {
  const problem = asProblem(error, request);
  const status = PROBLEM_STATUS[problem.code];
  if (problem.code === 'storage-unavailable') request.log.error(problem.message);
  if (status === 503) reply.header('retry-after', 1);
  const body = { type: 'about:blank', title: STATUS_CODES[status], status, ...problem.toJSON() };
  reply.code(status).type('application/problem+json').send(JSON.stringify(body));
}
