import { unpack } from '../math/sym4.js';
import { COVARIANCE, type TrackId } from '../model/track.js';
import type { Decision, PlanReply } from '../wire/replies.js';
import type { Track } from '../wire/schemas/schedule.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import { Tracker } from './tracker.js';
import { Truth, type Target, type World } from './truth.js';

export interface Followed {
  target: Target;
  /** The tracker's state and packed covariance. */
  track: Float64Array;
  /** The tick on which the beam was last on it, or on which it appeared. */
  lastLook: number;
  looks: number;
}

type Report = Required<Pick<TickMessage, 'time' | 'platform' | 'layout'>> & { tracks: Track[] };

function onTheWire({ target, track }: Followed): Track {
  return { id: target.id, state: [track[0], track[1], track[2], track[3]], covariance: unpack(track, COVARIANCE) };
}

/** A world with a radar and a tracker in it, which speaks the stream's protocol as an outside tracker would. */
export class Simulation {
  readonly truth: Truth;
  readonly followed: Followed[];
  /** The most ticks that any target has gone from one look to the next, or has waited so far. */
  longestWait = 0;
  private readonly tracker: Tracker;

  constructor(world: World, run: number) {
    this.truth = new Truth(world, run);
    this.tracker = new Tracker(world);
    this.followed = this.truth.targets.map((target) => this.follow(target));
  }

  /** Every track, for a `plan`. */
  picture(tracks = this.followed): Report {
    const { time, platform } = this.truth;
    const state = [...platform.subarray(0, 4)];
    return { time, platform: { state }, layout: ['x', 'vx', 'y', 'vy'], tracks: tracks.map(onTheWire) };
  }

  /** Plays one tick with the beam where the last reply put it, and returns the message that reports it. */
  tick({ next, allocation }: Pick<PlanReply | Decision, 'next' | 'allocation'>): TickMessage {
    const { truth, tracker, followed } = this;
    const changed: Followed[] = [];
    const dropped: TrackId[] = [];
    truth.advance();
    truth.targets.forEach((target, slot) => {
      const one = followed[slot];
      if (one.target !== target) {
        dropped.push(one.target.id);
        changed.push((followed[slot] = this.follow(target)));
        return;
      }
      tracker.predict(one.track, target);
      this.longestWait = Math.max(this.longestWait, truth.tick - one.lastLook);
      const share = allocation
        ? Number(Object.hasOwn(allocation, target.id) && allocation[target.id])
        : Number(target.id === next);
      if (share === 0) return;
      one.lastLook = truth.tick;
      if (tracker.observe(one.track, target, truth.platform, share, truth.lookDraws(target, one.looks++)))
        changed.push(one);
    });
    return { type: 'tick', ...this.picture(changed), ...(dropped.length > 0 && { dropped }) };
  }

  private follow(target: Target): Followed {
    return { target, track: this.tracker.initiate(target), lastLook: this.truth.tick, looks: 0 };
  }
}
