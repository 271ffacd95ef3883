import type { QueueEntry } from '../../macro/queue.js';
import type { TrackId } from '../../model/track.js';
import type { WatchedTrack, WatchFrame } from '../../wire/schemas/watch.js';
import { formatSeconds, naturalOrder } from '../format.js';
import { nameAmong } from '../names.js';
import { hasFailed } from './faults.js';

/** A track, with all that the frame says of it. */
export interface ShownTrack extends WatchedTrack {
  /** Its id, short enough for a label. */
  name: string;
  /** Absent until the next plan ranks it. */
  entry?: QueueEntry;
  /** Its threat over the largest. */
  threat?: number;
  /** From 0 to 3, which picks its colour. */
  level: number;
  /** √(Pxx + Pyy) */
  error: number;
  /** Whether a sensor's coming look is for it, or only takes it in. */
  lit?: 'main' | 'in-beam';
  /** Its place, from 1, among the first few of a camera's coming views. */
  turn?: number;
}

/** The least threat, over the largest, of levels 1 to 3. */
const LEVELS = [0.1, 0.3, 0.6];

export const TURNS = ['next', '2nd', '3rd'];

function turnsOf({ sensors = [] }: WatchFrame): Map<TrackId, number> {
  const coming = sensors.map(({ camera }) => camera?.next.slice(0, TURNS.length) ?? []);
  return new Map(coming.flatMap((ids) => ids.map((id, place) => [id, place + 1] as const)));
}

function litTracks({ sensors = [] }: WatchFrame): Map<TrackId, ShownTrack['lit']> {
  const lit = new Map<TrackId, ShownTrack['lit']>();
  // A camera that is turning is already on its track.
  const looks = sensors
    .filter((sensor) => !hasFailed(sensor))
    .map(({ look, camera }) => (camera ? { purpose: 'view', targets: camera.on } : look));
  for (const { targets } of looks) for (const id of targets) lit.set(id, 'in-beam');
  for (const { purpose, targets } of looks) {
    if (targets.length > 0 && ['track', 'reacquire', 'view'].includes(purpose)) lit.set(targets[0], 'main');
  }
  return lit;
}

/**
 * The map and the lists are all drawn from this, so they cannot disagree. It is in the queue's order where the
 * strategy follows the queue, and otherwise by threat.
 */
export function showTracks(frame: WatchFrame): ShownTrack[] {
  const threats = frame.queue.map(({ threat }) => threat);
  const [least, most] = [Math.min(...threats), Math.max(...threats)];
  const places = new Map(frame.queue.map(({ id }, place) => [id, place]));
  const [lit, turns] = [litTracks(frame), turnsOf(frame)];
  const tracks = frame.tracks.map((track): ShownTrack => {
    const entry = frame.queue[places.get(track.id) ?? -1] as QueueEntry | undefined;
    const threat = entry && entry.threat / (most || 1);
    // When all threats are equal, none stands out.
    const level =
      least < most || entry?.asset !== undefined ? LEVELS.filter((bound) => (threat ?? 0) >= bound).length : 0;
    const error = Math.sqrt(track.positionCovariance[0] + track.positionCovariance[2]);
    const name = nameAmong(frame.tracks, track.id);
    return { ...track, name, entry, threat, level, error, lit: lit.get(track.id), turn: turns.get(track.id) };
  });
  const rank = ({ id, threat = -1 }: ShownTrack): number =>
    followsQueue(frame) ? (places.get(id) ?? places.size) : -threat;
  return tracks.sort((a, b) => rank(a) - rank(b) || naturalOrder(a.id, b.id));
}

export function followsQueue({ strategy, source }: WatchFrame): boolean {
  return strategy === 'queue' || strategy === 'allocation' || source.kind === 'schedule';
}

export function hasCameras({ sensors = [] }: WatchFrame): boolean {
  return sensors.some(({ camera }) => camera);
}

/** Where a track stands with the cameras. */
export function showing({ id, done, shownSecondsAgo }: ShownTrack, { sensors = [] }: WatchFrame): string {
  if (sensors.some(({ camera }) => camera?.held === id)) return 'held';
  if (sensors.some(({ look }) => look.purpose === 'view' && look.targets.includes(id))) return 'now';
  if (done) return 'done';
  return shownSecondsAgo === undefined ? 'not yet' : formatSeconds(shownSecondsAgo);
}

export function isOutsideGoal({ error, accuracy }: ShownTrack): boolean {
  return accuracy !== undefined && error > accuracy;
}
