import { Manager, type MissionAndPolicy } from '../../manager/manager.js';
import type { Snapshot } from '../../manager/snapshot.js';
import { errorReply } from '../../wire/commands.js';
import { readJson, tracksIn } from '../../wire/json.js';
import { Problem } from '../../wire/problem.js';
import type { ErrorReply } from '../../wire/replies.js';
import type { Source } from '../../wire/schemas/watch.js';
import { countReply, type Tally } from '../tally.js';
import { emptyHistory, noteReply, streamFrame, type History } from '../watch/scene.js';

/** A message's bytes, or the reply that refuses them unread. */
export type Frame = Uint8Array | ErrorReply;

export type Parsed = { message: unknown } | ErrorReply;

/** Apart from the rest of decoding, since what it costs does not depend on the mission. */
export function parseFrame(frame: Frame): Parsed {
  try {
    return frame instanceof Uint8Array ? { message: readJson(frame) } : frame;
  } catch (error) {
    if (error instanceof Problem) return errorReply(error);
    throw error;
  }
}

/** The number of tracks by which a message's work is gauged. */
export function sizeOf(parsed: Parsed, manager: Manager | undefined): number {
  return Math.max(manager?.tracks.count ?? 0, 'message' in parsed ? tracksIn(parsed.message) : 0);
}

export interface Answer {
  /** The reply as JSON. */
  text: string | Uint8Array;
  /** How many tracks a decision found outside their goals. No other reply has it. */
  outsideGoal?: number;
}

export interface ResponderState {
  manager: Snapshot;
  history: History;
}

/** The part of a stream that can live on any thread: its manager, and what its viewers have yet to see. */
export class Responder {
  readonly manager: Manager;
  private readonly history: History;

  constructor(
    /** The mission and policy for the next dwell. */
    public latest: MissionAndPolicy,
    state?: ResponderState,
  ) {
    this.manager = state ? Manager.restore(state.manager, () => this.latest) : new Manager(() => this.latest);
    this.history = state?.history ?? emptyHistory();
  }

  answer(parsed: Parsed, watched: boolean, tally: Tally): Answer & { text: string } {
    const reply = 'message' in parsed ? this.manager.handle(parsed.message) : parsed;
    noteReply(this.history, this.manager, reply, watched);
    countReply(tally, reply, this.manager.intake.sensors.beams);
    const outsideGoal = reply.type === 'decision' ? (reply.outsideGoal ?? 0) : undefined;
    return { text: JSON.stringify(reply), outsideGoal };
  }

  watchFrame(source: Source): Buffer {
    const { isOn, totals } = this.manager.intake.shadow;
    const frame = streamFrame(this.history, this.manager, source);
    return Buffer.from(JSON.stringify({ ...frame, shadow: isOn ? [...totals.values()] : undefined }));
  }

  state(): ResponderState {
    return { manager: this.manager.snapshot(), history: this.history };
  }
}
