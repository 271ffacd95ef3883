import type { WebSocket } from 'ws';
import type { Manager } from '../../manager/manager.js';
import type { Steps } from '../../math/steps.js';
import type { Reply } from '../../wire/replies.js';
import type { Scene, Source, WatchFrame, WatchMessage } from '../../wire/schemas/watch.js';
import { emptyHistory, noteReply, streamFrame, type History } from './scene.js';

const FRAME_MS = 100;
const FRAMES_PER_LISTING = 10;

/** A source that has been silent this long is no longer listed. */
const FORGET_MS = 10_000;
/** A viewer that did not pick its source moves on from one that has been silent this long. */
const QUIET_MS = 2000;

const MOST_LISTED = 100;

const SCHEDULE: Source = { id: 'schedule', kind: 'schedule', label: '', simulated: false };

interface Feed {
  source: Source;
  heardAt: number;
  /** Counts what has happened, so that each viewer can tell whether it has seen the latest. */
  revision: number;
  history: History;
  manager?: Manager;
  scene?: Scene;
}

interface Viewer {
  socket: WebSocket;
  wanted: string | undefined;
  following?: Feed;
  seen?: number;
}

/** Takes the feed's decisions with it. */
function frameOf(feed: Feed): WatchFrame {
  const { source, manager, scene } = feed;
  return manager ? streamFrame(feed.history, manager, source) : { type: 'frame', source, ...scene!, ticks: [] };
}

/** The viewers of one mission, and what its trackers have been doing. It exists only while someone watches. */
export class Channel {
  private readonly viewers = new Set<Viewer>();
  private readonly feeds = new Map<string, Feed>();
  private readonly timer = setInterval(() => this.startBroadcast(), FRAME_MS).unref();
  private broadcasting = false;
  private frames = 0;
  private sceneAskedAt = -Infinity;

  constructor(
    /** Runs a broadcast between other work. It never rejects. */
    private readonly inSlices: (steps: Steps<void>) => Promise<void>,
    private readonly onEmpty: () => void,
  ) {}

  join(socket: WebSocket, wanted: string | undefined): void {
    const viewer = { socket, wanted };
    this.viewers.add(viewer);
    socket.send(this.listing(viewer));
    socket.on('close', () => {
      this.viewers.delete(viewer);
      if (this.viewers.size > 0) return;
      clearInterval(this.timer);
      this.onEmpty();
    });
  }

  streamReplied(source: Source, manager: Manager, reply: Reply): void {
    const feed = this.heard(source);
    feed.manager = manager;
    noteReply(feed.history, manager, reply);
  }

  streamEnded(source: Source): void {
    this.feeds.delete(source.id);
  }

  /** Whether this schedule request should be described for the viewers. At most one a frame is. */
  wantsScene(): boolean {
    const now = performance.now();
    if (now - this.sceneAskedAt < FRAME_MS) return false;
    this.sceneAskedAt = now;
    return true;
  }

  scheduled(scene: Scene): void {
    this.heard(SCHEDULE).scene = scene;
  }

  private heard(source: Source): Feed {
    let feed = this.feeds.get(source.id);
    if (!feed) this.feeds.set(source.id, (feed = { source, heardAt: 0, revision: 0, history: emptyHistory() }));
    feed.heardAt = performance.now();
    feed.revision++;
    return feed;
  }

  /** The source the viewer asked for; or else the one it has, unless that is quiet or simulated and a better one is not. */
  private feedFor({ wanted, following }: Viewer, now: number): Feed | undefined {
    if (wanted !== undefined) return this.feeds.get(wanted);
    const merit = (feed: Feed): number => (now - feed.heardAt < QUIET_MS ? 2 : 0) + (feed.source.simulated ? 0 : 1);
    let best = following && this.feeds.get(following.source.id);
    for (const feed of this.feeds.values()) if (!best || merit(feed) > merit(best)) best = feed;
    return best;
  }

  private listing({ following }: Viewer): string {
    const sources = [...this.feeds.values()].slice(0, MOST_LISTED).map(({ source }) => source);
    return JSON.stringify({ type: 'sources', sources, following: following?.source.id ?? null } satisfies WatchMessage);
  }

  private startBroadcast(): void {
    if (this.broadcasting) return;
    this.broadcasting = true;
    void this.inSlices(this.broadcast()).then(() => (this.broadcasting = false));
  }

  private *broadcast(): Steps<void> {
    const now = performance.now();
    const listingDue = ++this.frames % FRAMES_PER_LISTING === 0;
    const built = new Map<Feed, { revision: number; frame: Buffer }>();
    for (const viewer of this.viewers) {
      // A viewer still receiving the last frame misses this one.
      if (viewer.socket.bufferedAmount > 0) continue;
      const feed = this.feedFor(viewer, now);
      const switched = feed !== viewer.following;
      viewer.following = feed;
      if (listingDue || switched) viewer.socket.send(this.listing(viewer));
      if (!feed || (!switched && viewer.seen === feed.revision)) continue;
      const latest = built.get(feed) ?? { revision: feed.revision, frame: Buffer.from(JSON.stringify(frameOf(feed))) };
      built.set(feed, latest);
      viewer.seen = latest.revision;
      viewer.socket.send(latest.frame, { binary: false });
      yield;
    }
    for (const [id, feed] of this.feeds) {
      if (!built.has(feed) && feed.heardAt < now) feed.history = emptyHistory();
      if (now - feed.heardAt > FORGET_MS) this.feeds.delete(id);
    }
  }
}
