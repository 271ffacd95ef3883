import type { Replay, Step } from '../../journal/replay.js';
import type { SensorLook } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import { isObject } from '../../wire/json.js';
import type { ErrorReply, Reply } from '../../wire/replies.js';

type Answered = Exclude<Reply, ErrorReply>;

/** What one message shows of the run as it was recorded, whatever this version would have replied. */
export interface Moment {
  /** The stream's own, and its seconds since it opened, which never go back. */
  time: number;
  elapsed: number;
  /** Since the message before. */
  seconds: number;
  reply: Reply;
  /** What had been ordered for those seconds. */
  ordered: (Pick<SensorLook, 'sensor' | 'purpose'> & { why?: string; seconds?: number })[];
  /** The tracks that were in a beam in those seconds, and all that are known. */
  lookedAt: TrackId[];
  known: TrackId[];
}

const leadOf = (reply: Answered): TrackId | null => (reply.type === 'dwell' ? reply.target : reply.next);

function targetsOf(reply: Answered, known: TrackId[]): TrackId[] {
  const { looks, allocation } = reply;
  if (allocation) return known.filter((id) => Object.hasOwn(allocation, id));
  if (looks) return looks.flatMap(({ purpose, targets }) => (purpose === 'slew' ? [] : targets));
  return [leadOf(reply) ?? []].flat();
}

/** A mission with no beam gets no looks, only a track. */
function looksOf(reply: Answered, sensor: string): Moment['ordered'] {
  return reply.looks ?? [{ sensor, purpose: leadOf(reply) === null ? 'idle' : 'track' }];
}

/** Follows a replay's steps, and pairs each reply's looks with the time that they then took. */
export class Run {
  private last: Answered | undefined;
  private elapsed = 0;

  constructor(private readonly replay: Replay) {}

  momentOf({ recorded }: Step): Moment | undefined {
    if (!isObject(recorded)) return undefined;
    const reply = recorded as unknown as Reply;
    const { last } = this;
    const { time, manager } = this.replay;
    const known = manager.tracks.ids;
    const seconds = Math.max(manager.intake.clock.elapsed - this.elapsed, 0);
    const moment = { time, elapsed: (this.elapsed += seconds), seconds, reply, known, ordered: [], lookedAt: [] };
    if (reply.type === 'error') return moment;
    this.last = reply;
    if (!last || (seconds === 0 && reply.type !== 'decision')) return moment;
    const shadow = reply.type === 'decision' ? reply.shadow : undefined;
    const lookedAt = shadow?.flatMap(({ targets }) => targets) ?? targetsOf(last, known);
    return { ...moment, ordered: looksOf(last, manager.mission.sensors[0].id), lookedAt };
  }
}
