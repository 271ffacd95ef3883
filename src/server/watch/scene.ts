import type { QueueEntry } from '../../macro/queue.js';
import type { Manager } from '../../manager/manager.js';
import { logDet } from '../../math/sym4.js';
import { CLIMB, HEIGHT_SIZE } from '../../model/height.js';
import { COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet } from '../../model/track.js';
import type { SensorLook } from '../../model/sensor-look.js';
import { isCamera } from '../../model/view.js';
import { isTentative } from '../../planner/beliefs/existence.js';
import { goalOf } from '../../planner/goals.js';
import type { Reply, ScheduleReply } from '../../wire/replies.js';
import type { Health, Source, WatchedTick, WatchedTrack, WatchFrame } from '../../wire/schemas/watch.js';
import { describeShowing } from './cameras.js';
import { countTick, lookShare, pace, type CountedLook, type Recent } from './recent.js';
import { describeSearch } from './search.js';
import { comingLooks, describeSensors, obstaclesTo } from './sensors.js';
import { listTroubles, noteTroubles, now, type Troubles } from './troubles.js';

/** A frame shows the head of the queue, so that building one stays cheap. */
const MOST_TRACKS = 1000;
const MOST_TICKS = 200;
const MOST_CLUTTER = 20;

/** Two decimals are plenty to draw with, and halve the size of a frame. */
const rounded = (value: number): number => Math.round(value * 100) / 100;

/** The head of the queue, and the tracks that are `wanted` wherever they stand in it. */
function rowsToShow(ids: TrackId[], queue: QueueEntry[], wanted: (TrackId | null | undefined)[] = []): number[] {
  const rows = [...ids.keys()];
  if (ids.length <= MOST_TRACKS) return rows;
  const shown = new Set([...wanted, ...(queue.length > 0 ? queue.map(({ id }) => id) : ids.slice(0, MOST_TRACKS))]);
  return rows.filter((row) => shown.has(ids[row]));
}

function describeTrack({ ids, data, heights }: TrackSet, row: number): WatchedTrack {
  const at = row * TRACK_SIZE;
  const P = at + COVARIANCE;
  const track: WatchedTrack = {
    id: ids[row],
    state: [data[at], data[at + 1], data[at + 2], data[at + 3]].map(rounded),
    positionCovariance: [data[P], data[P + 2], data[P + 7]].map(rounded),
    velocitySigma: rounded(Math.sqrt(Math.abs(data[P + 4] + data[P + 9]))),
    logDet: rounded(logDet(data, P)),
  };
  if (heights && !Number.isNaN(heights[row * HEIGHT_SIZE])) {
    track.altitude = Math.round(heights[row * HEIGHT_SIZE]);
    track.climb = rounded(heights[row * HEIGHT_SIZE + CLIMB]);
  }
  return track;
}

/** What a stream has done since its mission gained a viewer. */
interface Watched {
  /** The decisions since the last frame. */
  ticks: WatchedTick[];
  recent: Recent;
  /** When the last tick came. */
  latest: number;
  /** What the last reply ordered. */
  looks: CountedLook[];
}

/** What a stream has replied. Plain data, because it moves between threads with the stream. */
export interface History {
  /** Kept all along, since a viewer who comes later must be told too. */
  troubles: Troubles;
  started: boolean;
  /** Those of the last reply. */
  looks?: SensorLook[];
  outsideGoal?: number;
  watched?: Watched;
}

export function emptyHistory(): History {
  return { troubles: new Map(), started: false };
}

/** Sees every reply, on the manager's thread. */
export function noteReply(history: History, manager: Manager, reply: Reply, isWatched: boolean): void {
  noteTroubles(history.troubles, reply);
  if (!isWatched) history.watched = undefined;
  if (reply.type === 'error') return;
  history.started = true;
  history.looks = reply.looks;
  history.outsideGoal = reply.type === 'decision' ? reply.outsideGoal : undefined;
  if (!isWatched) return;

  const watched = (history.watched ??= { ticks: [], recent: [], latest: 0, looks: [] });
  if (reply.type === 'decision') {
    const { action, reason, target, dwellTicks, score, threshold, policy } = reply;
    const firsts = watched.looks.filter(({ sensor }, n, all) => sensor !== all[n - 1]?.sensor);
    const looks = firsts.map(({ purpose, bearingDeg, targets }) => {
      return { purpose, bearingDeg: bearingDeg && rounded(bearingDeg), target: targets[0] ?? null };
    });
    const tick = {
      elapsed: manager.intake.clock.elapsed,
      action,
      reason,
      target,
      dwellTicks,
      score,
      threshold,
      policy,
      looks,
    };
    if (watched.ticks.push(tick) > MOST_TICKS) watched.ticks.shift();
    countTick(watched.recent, reply, watched.looks);
    watched.latest = now();
  }
  watched.looks = comingLooks(manager, reply.looks);
}

function longestUnseen({ tracks: { ids, unseen } }: Manager): Health['longestUnseen'] {
  let longest = 0;
  for (let row = 1; row < ids.length; row++) if (unseen[row] > unseen[longest]) longest = row;
  return ids.length > 0 ? { id: ids[longest], seconds: rounded(unseen[longest]) } : undefined;
}

/** The stream's next frame, which takes the history's decisions with it. */
export function streamFrame(history: History, manager: Manager, source: Source): WatchFrame {
  const { tracks, target, segment, mission, intake } = manager;
  const { elapsed } = intake.clock;
  const { ticks = [], recent = [], latest = 0 } = history.watched ?? {};
  const sensors = history.started ? describeSensors(manager, history.looks, recent) : undefined;
  const grid = intake.planner.grid;
  const clutter = intake.evidence.falseAlarms.clutter().slice(0, MOST_CLUTTER);
  const queue = manager.queue?.slice(0, MOST_TRACKS) ?? [];
  const health = {
    troubles: listTroubles(history.troubles),
    ...pace(recent, latest),
    detections: intake.passive || mission.sensors.every(isCamera) ? undefined : intake.detections,
    passive: intake.passive || undefined,
    longestUnseen: longestUnseen(manager),
    outsideGoal: history.outsideGoal,
  };
  const rows = rowsToShow(tracks.ids, queue, [
    target,
    ...(sensors ?? []).map(({ look, camera }) => (camera?.on ?? look.targets)[0]),
  ]);
  const describeRow = (row: number): WatchedTrack => {
    const track = describeTrack(tracks, row);
    const share = lookShare(recent, track.id);
    track.unseenSeconds = rounded(tracks.unseen[row]);
    track.lookShare = share && Number(share.toPrecision(3));
    track.accuracy = goalOf(mission, tracks, row);
    const { existence } = tracks.evidence[row];
    track.existence = rounded(existence.chance);
    if (isTentative(existence)) track.tentative = true;
    if (tracks.outOfView[row] > 0) Object.assign(track, { outOfView: true, hiddenBy: obstaclesTo(manager, row) });
    return sensors?.some(({ camera }) => camera) ? { ...track, ...describeShowing(intake.views, track.id) } : track;
  };
  return {
    type: 'frame',
    source,
    trackCount: tracks.count,
    tracks: rows.map(describeRow),
    queue,
    beam: { elapsed, target, segment, platform: [...tracks.platform.subarray(0, 4)] },
    ticks: ticks.splice(0),
    health,
    strategy: manager.strategies.name,
    sensors,
    search: grid && describeSearch(grid),
    clutter: clutter.length > 0 ? clutter : undefined,
  };
}

export function scheduleFrame(tracks: TrackSet, reply: ScheduleReply, source: Source): WatchFrame {
  const queue = reply.queue.slice(0, MOST_TRACKS);
  const troubles: Troubles = new Map();
  noteTroubles(troubles, reply);
  return {
    type: 'frame',
    source,
    trackCount: tracks.ids.length,
    tracks: rowsToShow(tracks.ids, queue).map((row) => describeTrack(tracks, row)),
    queue,
    ticks: [],
    health: { troubles: listTroubles(troubles) },
  };
}
