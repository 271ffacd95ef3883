import type { FastifyRequest } from 'fastify';
import Type from 'typebox';
import type { Precondition } from '../../../store/preconditions.js';

export const PreconditionHeaders = Type.Object({
  'if-match': Type.Optional(Type.String({ description: "The mission's ETag. 412 if it has changed since." })),
  'if-none-match': Type.Optional(Type.String({ description: '`*` to create only. 412 if the mission exists.' })),
});

/** A proxy that compresses marks an ETag as weak. It still names the same revision. */
function revisions(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
}

export function preconditionOf({ headers }: Pick<FastifyRequest, 'headers'>): Precondition {
  return { match: revisions(headers['if-match']), noneMatch: revisions(headers['if-none-match']) };
}
