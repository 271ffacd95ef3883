import { threatOf } from '../../macro/queue.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { hasCameras } from '../../model/view.js';
import { goalOf } from '../../planner/goals.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import type { Manager } from '../manager.js';
import { standingsOf } from './standings.js';

/**
 * How a track stands for the coming tick, or undefined if there is none of that name. A name that is no track's id as
 * text may be one as a number. The stream's later replies do not depend on whether this was asked.
 */
export function explain(manager: Manager, name: string): Explanation | undefined {
  const { mission, tracks, queue, intake, strategies } = manager;
  const row = tracks.rowOf(name) ?? tracks.ids.findIndex((id) => String(id) === name);
  if (row < 0) return undefined;
  const [id, own, P] = [tracks.ids[row], tracks.scheduling?.[row], row * TRACK_SIZE + COVARIANCE];
  const place = queue?.findIndex((entry) => entry.id === id) ?? -1;
  const { ledger } = intake.views;
  const { shownAt, done } = hasCameras(mission) ? ledger.read(id) : {};
  const isRevisit = strategies.name === 'revisit';
  return {
    id,
    strategy: strategies.name,
    shadow: intake.shadow.isOn,
    threat: queue?.[place]?.threat ?? threatOf(mission, tracks, row).mean,
    priority: own?.priority ?? 1,
    rank: place < 0 ? undefined : place + 1,
    trackCount: tracks.count,
    existence: tracks.evidence[row].existence.chance,
    error: Math.sqrt(tracks.data[P] + tracks.data[P + 7]),
    accuracy: isRevisit ? goalOf(mission, tracks, row) : undefined,
    maxRevisitSeconds: isRevisit ? (own?.maxRevisitSeconds ?? strategies.revisit.bound(manager)) : undefined,
    waitedSeconds: tracks.waited[row],
    unseenSeconds: tracks.unseen[row],
    shownSecondsAgo: shownAt === undefined ? undefined : ledger.now - shownAt,
    done,
    sensors: standingsOf(manager, row),
  };
}
