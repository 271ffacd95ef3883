import type { QueueEntry } from '../../macro/queue.js';
import type { Manager } from '../../manager/manager.js';
import { logDet } from '../../math/sym4.js';
import { COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet } from '../../model/track.js';
import type { Reply, ScheduleReply } from '../../wire/replies.js';
import type { Scene, Source, WatchedTick, WatchFrame } from '../../wire/schemas/watch.js';

/** A frame shows the head of the queue, so that building one stays cheap. */
const MOST_TRACKS = 1000;
const MOST_TICKS = 200;

/** Two decimals are plenty to draw with, and halve the size of a frame. */
const rounded = (value: number): number => Math.round(value * 100) / 100;

function rowsToShow(ids: TrackId[], queue: QueueEntry[], lead: number): number[] {
  const rows = [...ids.keys()];
  if (ids.length <= MOST_TRACKS) return rows;
  const queued = new Set(queue.map(({ id }) => id));
  return rows.filter((row) => row === lead || (queue.length > 0 ? queued.has(ids[row]) : row < MOST_TRACKS));
}

/** Tracks and their queue as a viewer gets them. The track in row `lead` is always among them. */
export function describeScene({ ids, data }: TrackSet, fullQueue: QueueEntry[], lead = -1): Scene {
  const queue = fullQueue.slice(0, MOST_TRACKS);
  const tracks = rowsToShow(ids, queue, lead).map((row) => {
    const at = row * TRACK_SIZE;
    const P = at + COVARIANCE;
    return {
      id: ids[row],
      state: [data[at], data[at + 1], data[at + 2], data[at + 3]].map(rounded),
      positionCovariance: [data[P], data[P + 2], data[P + 7]].map(rounded),
      velocitySigma: rounded(Math.sqrt(Math.abs(data[P + 4] + data[P + 9]))),
      logDet: rounded(logDet(data, P)),
    };
  });
  return { trackCount: ids.length, tracks, queue };
}

/** What a watched stream has replied. Plain data, because it moves between threads with the stream. */
export interface History {
  /** The decisions since the last frame. */
  ticks: WatchedTick[];
}

export function emptyHistory(): History {
  return { ticks: [] };
}

/** Sees every reply while the stream's mission has viewers, on the manager's thread. */
export function noteReply(history: History, manager: Manager, reply: Reply): void {
  if (reply.type !== 'decision') return;
  const { action, reason, target, dwellTicks, score, threshold, policy } = reply;
  const tick = { elapsed: manager.elapsed, action, reason, target, dwellTicks, score, threshold, policy };
  if (history.ticks.push(tick) > MOST_TICKS) history.ticks.shift();
}

/** The stream's next frame, which takes the history's decisions with it. */
export function streamFrame(history: History, manager: Manager, source: Source): WatchFrame {
  const { tracks, elapsed, target, segment } = manager;
  const beam = { elapsed, target, segment, platform: [...tracks.platform.subarray(0, 4)] };
  const scene = describeScene(tracks, manager.queue ?? [], tracks.lead);
  return { type: 'frame', source, ...scene, beam, ticks: history.ticks.splice(0) };
}

export function scheduleFrame(tracks: TrackSet, { queue }: ScheduleReply, source: Source): WatchFrame {
  return { type: 'frame', source, ...describeScene(tracks, queue), ticks: [] };
}
