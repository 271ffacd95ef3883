import { STATUS_CODES } from 'node:http';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import { Problem, PROBLEM_STATUS, type ProblemData } from '../../wire/problem.js';

export const INTERNAL = new Problem('internal', 'The service failed. Its log has the cause.');

function asProblem(error: FastifyError | Problem, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error.statusCode === 415) return new Problem('unsupported-media-type', 'Send "Content-Type: application/json".');
  if (error.statusCode && error.statusCode < 500) return new Problem('invalid-request', error.message.slice(0, 200));
  request.log.error({ err: error }, 'request failed');
  return INTERNAL;
}

export const PROBLEM_TYPE = 'application/problem+json';

/** A problem in the form of RFC 9457. */
export function problemDetails(problem: Problem): ProblemData & { type: string; title?: string; status: number } {
  const status = PROBLEM_STATUS[problem.code];
  return { type: 'about:blank', title: STATUS_CODES[status], status, ...problem.toJSON() };
}

/** Answers any error as problem details. */
export function sendProblem(error: FastifyError | Problem, request: FastifyRequest, reply: FastifyReply): void {
  const problem = asProblem(error, request);
  const details = problemDetails(problem);
  if (problem.code === 'storage-unavailable') request.log.error(problem.message);
  if (details.status === 503) reply.header('retry-after', 1);
  reply.code(details.status).type(PROBLEM_TYPE).send(JSON.stringify(details));
}
