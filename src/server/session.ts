import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { Manager, type Orders } from '../manager/manager.js';
import type { Steps } from '../math/steps.js';
import { decodeFrame, errorReply, type Command } from '../wire/commands.js';
import { LIMITS } from '../wire/limits.js';
import { Problem } from '../wire/problem.js';
import type { ErrorReply, Reply } from '../wire/replies.js';
import type { Source } from '../wire/schemas/watch.js';
import { BACKLOG_BYTES, close, CLOSE, type Connection } from './connections.js';
import { INTERNAL } from './errors.js';
import { unwrap, type Parcel } from './parcel.js';
import { replyText } from './reply-text.js';
import type { Services } from './services.js';
import { SMALL_BYTES } from './workshop.js';

const BINARY = errorReply(new Problem('binary-frame', 'Send JSON in text frames, not binary ones.'));
const TOO_LARGE = errorReply(
  new Problem('frame-too-large', `The limit on a frame's size is ${LIMITS.frameBytes} bytes.`),
);

/** After this much work for one client, the others get a turn. */
const TURN_MS = 1;

const AS_TEXT = { binary: false };

interface Answer {
  reply: Reply;
  text: string | Buffer;
}

/**
 * Joins one WebSocket to one manager: a reply to each message, in order. While a message is being worked on, or the
 * client is not reading, the socket is paused, so what the client sends waits in its own TCP buffer and not in ours.
 */
export class Session {
  private readonly manager: Manager;
  private orders: Orders;
  /** Frames that had already been read when the socket was paused. */
  private readonly inbox: [frame: Buffer, binary: boolean][] = [];
  private paused = false;
  private workedMs = 0;

  constructor(
    private readonly connection: Connection,
    private readonly source: Source,
    private readonly services: Services,
    private readonly log: FastifyBaseLogger,
  ) {
    this.orders = services.catalog.get(connection.mission);
    this.manager = new Manager(() => this.latest());
    connection.socket.on('message', (frame: Buffer, binary) => {
      if (this.paused) this.inbox.push([frame, binary]);
      else if (!this.take(frame, binary)) this.pause();
    });
  }

  /** A deleted mission's orders stand for the moment until its streams are closed. */
  private latest(): Orders {
    return (this.orders = this.services.catalog.find(this.connection.mission) ?? this.orders);
  }

  /** Takes up a frame. Returns whether the next may follow at once; if not, `proceed` is called when it may. */
  private take(frame: Buffer, binary: boolean): boolean {
    const { connection, services } = this;
    if (connection.socket.readyState !== connection.socket.OPEN) return true;
    connection.alive = true;
    const startedAt = performance.now();
    try {
      const refusal = binary ? BINARY : frame.length > LIMITS.frameBytes ? TOO_LARGE : undefined;
      if (!refusal && frame.length > SMALL_BYTES) {
        const decoded = services.workshop.decodeLargeFrame(frame, this.latest().mission);
        return this.sendLater(
          decoded.then((parcel) => this.inSlices(this.answerParcel(parcel))),
          startedAt,
        );
      }
      const steps = this.answer(refusal ?? decodeFrame(frame, this.latest().mission));
      const first = steps.next();
      return first.done ? this.send(first.value, startedAt) : this.sendLater(this.inSlices(steps), startedAt);
    } catch (error) {
      this.fail(error);
      return true;
    }
  }

  private *answer(command: Command | ErrorReply): Steps<Answer> {
    const reply = yield* this.manager.steps(command);
    if ('allocation' in reply && this.manager.crowded) yield;
    return { reply, text: yield* replyText(reply) };
  }

  private *answerParcel(parcel: Parcel): Steps<Answer> {
    return yield* this.answer(yield* unwrap(parcel));
  }

  /** Gives up if the client goes, so that one which vanishes leaves no work behind. */
  private async inSlices(steps: Steps<Answer>): Promise<Answer> {
    // The work so far may have been long, so the other sockets are read before the first slice.
    await endOfTurn();
    const { socket } = this.connection;
    return this.services.workshop.slicer.run(steps, () => socket.readyState !== socket.OPEN);
  }

  private send({ reply, text }: Answer, startedAt: number): boolean {
    const { socket, transport, mission } = this.connection;
    const now = performance.now();
    const ms = now - startedAt;
    this.services.outbox.hold(transport, now);
    socket.send(text, AS_TEXT);
    this.services.metrics.countReply(reply, ms / 1000);
    this.services.watchers.of(mission)?.streamReplied(this.source, this.manager, reply);
    if (socket.bufferedAmount >= BACKLOG_BYTES) transport.once('drain', this.proceed);
    else if ((this.workedMs += ms) >= TURN_MS) setImmediate(this.proceed);
    else return true;
    this.workedMs = 0;
    return false;
  }

  private sendLater(answer: Promise<Answer>, startedAt: number): false {
    this.connection.working = true;
    answer
      .then((result) => {
        this.connection.working = false;
        if (this.send(result, startedAt)) setImmediate(this.proceed);
      })
      .catch((error: unknown) => this.fail(error));
    return false;
  }

  private pause(): void {
    this.paused = true;
    this.connection.socket.pause();
  }

  private readonly proceed = (): void => {
    for (let waiting = this.inbox.shift(); waiting; waiting = this.inbox.shift()) if (!this.take(...waiting)) return;
    this.paused = false;
    this.connection.socket.resume();
  };

  /** After an unforeseen error the manager's state cannot be trusted, so the client must start anew. */
  private fail(error: unknown): void {
    const { socket } = this.connection;
    if (socket.readyState !== socket.OPEN) return;
    this.log.error({ err: error }, 'stream failed');
    socket.send(JSON.stringify(errorReply(INTERNAL)));
    void close(socket, CLOSE.internal, INTERNAL.message);
  }
}
