import type { FastifyReply, FastifyRequest } from 'fastify';
import Type from 'typebox';
import { namesAny, requirePrecondition, type Precondition } from '../../../store/preconditions.js';

export const PreconditionHeaders = Type.Object({
  'if-match': Type.Optional(Type.String({ description: "The mission's ETag. 412 if it has changed since." })),
  'if-none-match': Type.Optional(Type.String({ description: '`*` to create only. 412 if the mission exists.' })),
});

export const ReadHeaders = Type.Object({
  'if-match': Type.Optional(Type.String({ description: 'An ETag. 412 if it is no longer the current one.' })),
  'if-none-match': Type.Optional(Type.String({ description: 'An ETag. 304 if it is still the current one.' })),
});

/** A response's schema, with the `ETag` header that it carries and any others. */
export function tagged(schema: object, description: string, others: object = {}): object {
  return { ...schema, headers: { ETag: Type.String({ description }), ...others } };
}

/** The 200 and 304 of a GET. */
export function taggedResponses(schema: object, description: string): object {
  return { 200: tagged(schema, description), 304: tagged(Type.Null({ description: 'Not modified.' }), description) };
}

/** A proxy that compresses marks an ETag as weak. It still names the same revision. */
function revisions(header: string | undefined): string[] | undefined {
  return header?.split(',').map((tag) => tag.trim().replace(/^(?:W\/)?"(.*)"$/, '$1'));
}

export function preconditionOf({ headers }: Pick<FastifyRequest, 'headers'>): Precondition {
  return { match: revisions(headers['if-match']), noneMatch: revisions(headers['if-none-match']) };
}

export function requireMatch(request: FastifyRequest, ...tags: string[]): void {
  requirePrecondition({ match: preconditionOf(request).match }, tags);
}

/** Refuses a GET whose If-Match fails, and returns whether If-None-Match names `tag`. If-Match may name an alias. */
export function isUnmodified(request: FastifyRequest, tag: string, ...aliases: string[]): boolean {
  requireMatch(request, tag, ...aliases);
  return namesAny(preconditionOf(request).noneMatch, [tag]);
}

/** A cache may keep the reply, but must ask before it uses it. */
export function withTag(reply: FastifyReply, tag: string): FastifyReply {
  return reply.headers({ etag: `"${tag}"`, 'cache-control': 'no-cache' });
}
