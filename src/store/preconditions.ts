import { Problem, quote } from '../wire/problem.js';

/** The revisions named by If-Match and If-None-Match, where `*` is any. */
export interface Precondition {
  match?: string[];
  noneMatch?: string[];
}

/** `revision` is the stored mission's, if there is one. */
export function requirePrecondition({ match, noneMatch }: Precondition, revision: string | undefined): void {
  const names = (list: string[]): boolean => revision !== undefined && (list.includes('*') || list.includes(revision));
  if (match && !names(match)) {
    const detail = 'If-Match does not match: the mission has changed or gone since it was read. Read it again.';
    throw new Problem('precondition-failed', detail);
  }
  if (noneMatch && names(noneMatch))
    throw new Problem('precondition-failed', 'If-None-Match matches: the mission exists.');
}

export function missionNotFound(id: string): Problem {
  return new Problem('mission-not-found', `There is no mission ${quote(id)}.`);
}
