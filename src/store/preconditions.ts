import { messageOf, Problem, quote } from '../wire/problem.js';

/** The tags named by If-Match and If-None-Match, where `*` is any. */
export interface Precondition {
  match?: string[];
  noneMatch?: string[];
}

/** A policy's ETag. It moves with training, which the mission's does not. */
export function policyTag({ revision, version }: { revision: string; version: number }): string {
  return `${revision}.${version}`;
}

export function namesAny(header: string[] | undefined, tags: string[]): boolean {
  return tags.some((tag) => header?.includes('*') || header?.includes(tag));
}

/** `tags` are those of what is stored: none if nothing is. */
export function requirePrecondition({ match, noneMatch }: Precondition, tags: string[]): void {
  if (match && !namesAny(match, tags)) {
    const detail = 'If-Match does not match: the mission has changed or gone since it was read. Read it again.';
    throw new Problem('precondition-failed', detail);
  }
  if (namesAny(noneMatch, tags)) throw new Problem('precondition-failed', 'If-None-Match matches: the mission exists.');
}

export function missionNotFound(id: string): Problem {
  return new Problem('mission-not-found', `There is no mission ${quote(id)}.`);
}

export function missionUnreadable(id: string, cause: unknown): Problem {
  const detail = `The stored mission ${quote(id)} cannot be read (${messageOf(cause)}). Replace it or delete it.`;
  return new Problem('mission-unreadable', detail);
}
