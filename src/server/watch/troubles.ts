import type { TrackId } from '../../model/track.js';
import type { Reply, ScheduleReply } from '../../wire/replies.js';
import type { Trouble } from '../../wire/schemas/watch.js';

const LONGEST_DETAIL = 400;

/** The latest of each kind and code, with a count. There are only so many codes, so it stays small. */
export type Troubles = Map<string, Omit<Trouble, 'secondsAgo'> & { at: number }>;

/** Seconds, on a clock that all threads share. */
export function now(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

interface Complaint {
  code: string;
  detail: string;
  id?: TrackId | null;
}

function note(troubles: Troubles, kind: Trouble['kind'], complaints: Complaint[]): void {
  const at = now();
  for (const { code, detail, id } of complaints) {
    const key = `${kind} ${code}`;
    const count = (troubles.get(key)?.count ?? 0) + 1;
    troubles.set(key, { kind, code, count, detail, id: id ?? undefined, at });
  }
}

export function noteTroubles(troubles: Troubles, reply: Reply | ScheduleReply): void {
  if ('code' in reply) return note(troubles, 'error', [reply]);
  if (reply.rejected) note(troubles, 'rejection', reply.rejected);
  if (reply.warnings) note(troubles, 'warning', reply.warnings);
}

export function listTroubles(troubles: Troubles): Trouble[] {
  return [...troubles.values()].map(({ at, detail, ...trouble }) => ({
    ...trouble,
    detail: detail.length > LONGEST_DETAIL ? `${detail.slice(0, LONGEST_DETAIL)}…` : detail,
    secondsAgo: Math.round(10 * (now() - at)) / 10,
  }));
}
