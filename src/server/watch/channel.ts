import type { FastifyBaseLogger } from 'fastify';
import type { WebSocket } from 'ws';
import type { Source, WatchMessage } from '../../wire/schemas/watch.js';

const FRAME_MS = 100;
const FRAMES_PER_LISTING = 10;

/** A source that has been silent this long is no longer listed. */
const FORGET_MS = 10_000;
/** A viewer that did not pick its source moves on from one that has been silent this long. */
const QUIET_MS = 2000;

const MOST_LISTED = 100;

/** A stream, or the latest schedule request. */
export interface Watchable {
  source: Source;
  watchFrame(): Uint8Array | Promise<Uint8Array>;
}

interface Feed {
  subject: Watchable;
  heardAt: number;
  /** Counts what has happened, so that each viewer can tell whether it has seen the latest. */
  revision: number;
  /** A frame has been asked for, and the subject's thread has yet to give it. */
  awaited: boolean;
}

interface Viewer {
  socket: WebSocket;
  wanted: string | undefined;
  following?: Feed;
  seen?: number;
}

/** The viewers of one mission, and what its trackers have been doing. It exists only while someone watches. */
export class Channel {
  private readonly viewers = new Set<Viewer>();
  private readonly feeds = new Map<string, Feed>();
  private readonly timer = setInterval(() => this.broadcast(), FRAME_MS).unref();
  private frames = 0;
  /** A source has come or gone since the last listing. */
  private changed = false;
  private sceneAskedAt = -Infinity;

  constructor(
    private readonly log: FastifyBaseLogger,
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

  heard(subject: Watchable): void {
    let feed = this.feeds.get(subject.source.id);
    this.changed ||= !feed;
    if (!feed) this.feeds.set(subject.source.id, (feed = { subject, heardAt: 0, revision: 0, awaited: false }));
    feed.subject = subject;
    feed.heardAt = performance.now();
    feed.revision++;
  }

  forget(source: Source): void {
    if (this.feeds.delete(source.id)) this.changed = true;
  }

  /** Whether this schedule request should be described for the viewers. At most one a frame is. */
  wantsScene(): boolean {
    const now = performance.now();
    if (now - this.sceneAskedAt < FRAME_MS) return false;
    this.sceneAskedAt = now;
    return true;
  }

  /** The source the viewer asked for; or else the one it has, unless that is quiet or simulated and a better one is not. */
  private feedFor({ wanted, following }: Viewer, now: number): Feed | undefined {
    if (wanted !== undefined) return this.feeds.get(wanted);
    const merit = (feed: Feed): number =>
      (now - feed.heardAt < QUIET_MS ? 2 : 0) + (feed.subject.source.simulated ? 0 : 1);
    let best = following && this.feeds.get(following.subject.source.id);
    for (const feed of this.feeds.values()) if (!best || merit(feed) > merit(best)) best = feed;
    return best;
  }

  private listing({ following }: Viewer): string {
    const sources = [...this.feeds.values()].slice(0, MOST_LISTED).map(({ subject }) => subject.source);
    return JSON.stringify({
      type: 'sources',
      sources,
      following: following?.subject.source.id ?? null,
    } satisfies WatchMessage);
  }

  private broadcast(): void {
    const now = performance.now();
    const listingDue = ++this.frames % FRAMES_PER_LISTING === 0 || this.changed;
    this.changed = false;
    const audiences = new Map<Feed, Viewer[]>();
    for (const viewer of this.viewers) {
      // A viewer still receiving the last frame misses this one.
      if (viewer.socket.bufferedAmount > 0) continue;
      const feed = this.feedFor(viewer, now);
      const switched = feed !== viewer.following;
      viewer.following = feed;
      if (switched) viewer.seen = undefined;
      if (listingDue || switched) viewer.socket.send(this.listing(viewer));
      if (feed && !feed.awaited && viewer.seen !== feed.revision)
        audiences.set(feed, [...(audiences.get(feed) ?? []), viewer]);
    }
    for (const [feed, viewers] of audiences) void this.show(feed, viewers);
    for (const [id, feed] of this.feeds) if (now - feed.heardAt > FORGET_MS) this.feeds.delete(id);
  }

  private async show(feed: Feed, viewers: Viewer[]): Promise<void> {
    for (const viewer of viewers) viewer.seen = feed.revision;
    feed.awaited = true;
    try {
      const frame = await feed.subject.watchFrame();
      for (const { socket, following } of viewers) if (following === feed) socket.send(frame, { binary: false });
    } catch (error) {
      this.log.error({ err: error }, 'a frame for viewers failed');
    }
    feed.awaited = false;
  }
}
