import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { WebSocket } from 'ws';
import { Manager, type MissionAndPolicy } from '../../manager/manager.js';
import { complete, type Steps } from '../../math/steps.js';
import { decodeFrame, errorReply, type Command } from '../../wire/commands.js';
import { LIMITS } from '../../wire/limits.js';
import { Problem } from '../../wire/problem.js';
import type { ErrorReply, Reply } from '../../wire/replies.js';
import type { Source } from '../../wire/schemas/watch.js';
import { BACKLOG_BYTES, close, CLOSE, type Connection } from './connections.js';
import { decisionFrame } from '../decision-frame.js';
import { INTERNAL } from '../http/errors.js';
import { unwrap, type Parcel } from '../parcel.js';
import { replyText } from '../reply-text.js';
import type { Services } from '../services.js';
import { SMALL_BYTES } from '../threads/task-runner.js';

const BINARY = errorReply(new Problem('binary-frame', 'Send JSON in text frames, not binary ones.'));
const TOO_LARGE = errorReply(
  new Problem('frame-too-large', `The limit on a frame's size is ${LIMITS.frameBytes} bytes.`),
);

/** After this much work for one client, or this many of its frames, the others get a turn. */
const TURN_MS = 1;
const TURN_FRAMES = 64;

const AS_TEXT = { binary: false };

interface Answer {
  reply: Reply;
  text: string | Buffer;
  /** Whether `text` is a whole WebSocket frame already. */
  framed: boolean;
}

/**
 * Joins one WebSocket to one manager: a reply to each message, in order. While a message is being worked on, or the
 * client is not reading, the socket is paused, so what the client sends waits in its own TCP buffer and not in ours.
 */
export class Session {
  private readonly manager: Manager;
  private active: MissionAndPolicy;
  /** Frames that were read while an earlier one was in hand. */
  private readonly inbox: [frame: Buffer, binary: boolean][] = [];
  private busy = false;

  constructor(
    private readonly connection: Connection,
    private readonly source: Source,
    private readonly services: Services,
    private readonly log: FastifyBaseLogger,
  ) {
    this.active = services.catalog.get(connection.mission);
    this.manager = new Manager(() => this.latest());
    connection.socket.on('message', (frame: Buffer, binary) => {
      if (this.busy) {
        this.inbox.push([frame, binary]);
        this.pause();
      } else {
        this.busy = true;
        services.batcher.add(this.takeInBatch(frame, binary));
      }
    });
  }

  private get open(): boolean {
    return this.connection.socket.readyState === WebSocket.OPEN;
  }

  /** A deleted mission's orders stand for the moment until its streams are closed. */
  private latest(): MissionAndPolicy {
    return (this.active = this.services.catalog.find(this.connection.mission) ?? this.active);
  }

  private *takeInBatch(frame: Buffer, binary: boolean): Steps<void> {
    if (!(yield* this.take(frame, binary))) this.pause();
    else if (this.inbox.length > 0) this.proceed();
    else this.busy = false;
  }

  /**
   * Decodes a frame, decides and sends, with a pause between each. Returns whether the next frame may follow at once; if
   * not, `proceed` is called when it may.
   */
  private *take(frame: Buffer, binary: boolean): Steps<boolean> {
    const { connection, services } = this;
    if (!this.open) return true;
    connection.alive = true;
    const startedAt = performance.now();
    try {
      const refusal = binary ? BINARY : frame.length > LIMITS.frameBytes ? TOO_LARGE : undefined;
      if (!refusal && frame.length > SMALL_BYTES) {
        const decoded = services.taskRunner.decodeLargeFrame(frame, this.latest().mission);
        return this.sendLater(
          decoded.then((parcel) => this.inSlices(this.answerParcel(parcel))),
          startedAt,
        );
      }
      const command = refusal ?? decodeFrame(frame, this.latest().mission);
      yield;
      const steps = this.answer(command);
      const first = steps.next();
      if (!first.done) return this.sendLater(this.inSlices(steps), startedAt);
      yield;
      return this.send(first.value, startedAt);
    } catch (error) {
      this.fail(error);
      return true;
    }
  }

  private *answer(command: Command | ErrorReply): Steps<Answer> {
    const reply = this.manager.execute(command);
    const frame = decisionFrame(reply);
    if (frame) return { reply, text: frame, framed: true };
    return { reply, text: yield* replyText(reply), framed: false };
  }

  private *answerParcel(parcel: Parcel): Steps<Answer> {
    return yield* this.answer(yield* unwrap(parcel));
  }

  /** Gives up if the client goes, so that one which vanishes leaves no work behind. */
  private async inSlices(steps: Steps<Answer>): Promise<Answer> {
    // The work so far may have been long, so the other sockets are read before the first slice.
    await endOfTurn();
    return this.services.taskRunner.slicer.run(steps, () => !this.open);
  }

  private send({ reply, text, framed }: Answer, startedAt: number): boolean {
    const { socket, transport, mission } = this.connection;
    // Without compression ws queues nothing itself, so its frames and ours stay in order.
    if (!framed) socket.send(text, AS_TEXT);
    else if (this.open) transport.write(text, 'latin1');
    this.services.metrics.countReply(reply, (performance.now() - startedAt) / 1000);
    this.services.watchers.of(mission)?.streamReplied(this.source, this.manager, reply);
    if (socket.bufferedAmount < BACKLOG_BYTES) return true;
    transport.once('drain', this.proceed);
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

  /** A closing socket must stay readable, for the client's side of the close. */
  private pause(): void {
    if (this.open) this.connection.socket.pause();
  }

  /** Works through the inbox for a turn, with one write for all its replies. */
  private readonly proceed = (): void => {
    const { socket, transport } = this.connection;
    const deadline = performance.now() + TURN_MS;
    let free = true;
    transport.cork();
    for (let left = Math.min(this.inbox.length, TURN_FRAMES); free && left > 0 && performance.now() < deadline; left--)
      free = complete(this.take(...this.inbox.shift()!));
    transport.uncork();
    if (!free) return;
    this.busy = this.inbox.length > 0;
    if (this.busy) setImmediate(this.proceed);
    else socket.resume();
  };

  /** After an unforeseen error the manager's state cannot be trusted, so the client must start anew. */
  private fail(error: unknown): void {
    const { socket } = this.connection;
    if (!this.open) return;
    this.log.error({ err: error }, 'stream failed');
    socket.send(JSON.stringify(errorReply(INTERNAL)));
    void close(socket, CLOSE.internal, INTERNAL.message);
  }
}
