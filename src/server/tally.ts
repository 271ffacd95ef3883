import type { ProblemData } from '../wire/problem.js';
import type { Decision, Rejection, RejectionCode, Reply } from '../wire/replies.js';

/** What the metrics count of a reply. It stays small however long the reply, to pass cheaply between threads. */
export interface Tally {
  error?: ProblemData['code'];
  decision?: Pick<Decision, 'action' | 'reason'>;
  rejected?: Map<RejectionCode, number>;
}

export function countByCode(rejected: Rejection[]): Map<RejectionCode, number> {
  const counts = new Map<RejectionCode, number>();
  for (const { code } of rejected) counts.set(code, (counts.get(code) ?? 0) + 1);
  return counts;
}

export function tallyOf(reply: Reply): Tally {
  if (reply.type === 'error') return { error: reply.code };
  return {
    decision: reply.type === 'decision' ? { action: reply.action, reason: reply.reason } : undefined,
    rejected: reply.rejected && countByCode(reply.rejected),
  };
}
