import { setTimeout as sleep } from 'node:timers/promises';
import { Problem } from '../wire/problem.js';
import type { MissionStatus, PolicyProgress } from '../wire/schemas/mission-status.js';

const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 1000;

/** Behind a proxy, a poll may meet a replica that is restarting or has yet to see the write. That passes within this. */
const PATIENCE_MS = 5000;

/** Reads a path under the mission's own. */
type Get = <Result>(path: string, headers: Record<string, string>) => Promise<Result>;

function changed(): Problem {
  return new Problem('mission-changed', 'The mission was replaced or deleted before its policy was ready.');
}

/**
 * Polls until training has ended for the revision with this ETag, or for a later one that needs the same policy.
 * One long request would be cut off by `fetch` after 300 s, and by most proxies sooner.
 */
export async function untilTrained(get: Get, etag: string): Promise<MissionStatus> {
  const ours = { 'if-match': etag };
  let fingerprint: string | undefined;
  let seenTrainingAt = performance.now();

  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(1.5 * pause, LONGEST_PAUSE_MS)) {
    await sleep(pause);
    const patient = performance.now() - seenTrainingAt < PATIENCE_MS;
    try {
      // The policy, not the mission, which may hold a large map.
      const policy = await get<PolicyProgress & { fingerprint: string }>('/policy', fingerprint ? {} : ours);
      if (policy.fingerprint !== (fingerprint ??= policy.fingerprint)) throw changed();
      if (policy.status === 'training') seenTrainingAt = performance.now();
      else {
        const status = await get<MissionStatus>('', patient ? ours : {});
        if (status.policy.status !== 'training') return status;
      }
    } catch (error) {
      if (patient) continue;
      const gone = error instanceof Problem && ['mission-not-found', 'precondition-failed'].includes(error.code);
      throw gone ? changed() : error;
    }
  }
}
