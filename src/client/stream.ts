import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, Problem, PROBLEM_STATUS } from '../wire/problem.js';
import type { Decision, PlanReply, Reply } from '../wire/replies.js';
import type { ClientMessage, PlanMessage, TickMessage } from '../wire/schemas/stream.js';
import type { StandingOrders } from '../wire/schemas/view.js';
import { problemFrom } from './errors.js';
import { Link } from './link.js';

export interface StreamOptions {
  /**
   * All of the tracker's tracks, the time and the platform or platforms, as they are now. Called for every new plan. An
   * operator's holds and marks need not be given again: the stream carries them over to a new connection.
   */
  picture: () => Pick<
    PlanMessage,
    'time' | 'platform' | 'platforms' | 'layout' | 'tracks' | 'passive' | 'limits' | 'hold' | 'done'
  >;
  strategy?: PlanMessage['strategy'];
  maxRevisitSeconds?: number;
  /** Another scheduler has the sensors. Say with each tick where they really looked. */
  shadow?: boolean;
  /** A name for this tracker in the console, and whether to mark it there as simulated. */
  label?: string;
  simulated?: boolean;
  /** A connection that takes longer than this to answer counts as lost. 5 by default. */
  replySeconds?: number;
  /** How long to keep trying to reconnect. 30 by default. */
  retrySeconds?: number;
  /** Called each time the connection is lost or cannot be made. */
  onDisconnect?: (cause: Error) => void;
}

const FIRST_PAUSE_MS = 25;
const LONGEST_PAUSE_MS = 1000;

/** Trying again cannot mend a wrong key or a deleted mission. */
function isFinal(error: unknown): boolean {
  return error instanceof Problem && PROBLEM_STATUS[error.code] < 500;
}

/** A stream on which the service chooses. When its connection is lost it makes another and resumes with a new plan. */
export class SchedulerStream {
  private link: Link | undefined;
  private planned = false;
  private closed = false;
  private standingOrders: StandingOrders | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly url: URL,
    private readonly headers: Record<string, string>,
    private readonly options: StreamOptions,
  ) {}

  /** Starts, or starts over, from `picture`. */
  plan(): Promise<PlanReply> {
    return this.enqueue(undefined) as Promise<PlanReply>;
  }

  /** Reports a tick. After a lost connection the answer is a new plan. Either way, `next` says where to point. */
  tick(update: Omit<TickMessage, 'type'> = {}): Promise<Decision | PlanReply> {
    return this.enqueue({ ...update, type: 'tick' }) as Promise<Decision | PlanReply>;
  }

  close(): void {
    this.closed = true;
    this.link?.close();
  }

  private enqueue(tick: TickMessage | undefined): Promise<Reply> {
    const answer = this.last.then(async () => {
      const reply = await this.deliver(tick);
      if (reply.type === 'error') throw problemFrom(reply);
      // A connection's first reply has all the orders that it took over, if any.
      if (reply.standingOrders || !this.planned) this.standingOrders = reply.standingOrders;
      this.planned = true;
      return reply;
    });
    this.last = answer.catch(() => {});
    return answer;
  }

  private async deliver(tick: TickMessage | undefined): Promise<Reply> {
    const {
      picture,
      strategy,
      maxRevisitSeconds,
      shadow,
      replySeconds = 5,
      retrySeconds = 30,
      onDisconnect,
    } = this.options;
    const message = (): ClientMessage => {
      if (tick && this.planned) return tick;
      const now = picture();
      // The picture stands for all that the tick had to tell, but not for its orders.
      const { seq, release, hold = now.hold, done = now.done } = tick ?? {};
      const standingOrders = this.planned ? undefined : this.standingOrders;
      return { ...now, type: 'plan', strategy, maxRevisitSeconds, shadow, seq, standingOrders, hold, release, done };
    };
    let giveUpAt: number | undefined;

    for (let pause = 0; !this.closed; pause = Math.min(2 * pause || FIRST_PAUSE_MS, LONGEST_PAUSE_MS)) {
      const link = (this.link ??= new Link(this.url, this.headers, replySeconds * 1000));
      try {
        return await link.ask(message);
      } catch (error) {
        // With the link still good, the error is the caller's own: `picture` threw, say.
        if (!link.failed || this.closed) throw error;
        this.link = undefined;
        this.planned = false;
        if (isFinal(error)) throw error;
        onDisconnect?.(error as Error);
        giveUpAt ??= performance.now() + retrySeconds * 1000;
        if (performance.now() >= giveUpAt)
          throw new Error(`Cannot reach ${this.url.origin}: ${messageOf(error)}`, { cause: error });
      }
      // Jitter keeps the trackers of a failed replica from all returning at once.
      await sleep(pause * (0.5 + Math.random() / 2));
    }
    throw new Error('The stream has been closed.');
  }
}
