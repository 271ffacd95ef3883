import { setImmediate as nextTurn } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { WebSocket } from 'ws';
import type { Latest } from '../../journal/journal.js';
import { errorReply } from '../../wire/commands.js';
import { LIMITS } from '../../wire/limits.js';
import { Problem } from '../../wire/problem.js';
import type { Source } from '../../wire/schemas/watch.js';
import { INTERNAL } from '../http/errors.js';
import type { Services } from '../services.js';
import { BACKLOG_BYTES, close, CLOSE, type Connection } from './connections.js';
import type { Answer } from './responder.js';
import { Stream } from './stream.js';

const BINARY = errorReply(new Problem('binary-frame', 'Send JSON in text frames, not binary ones.'));
const TOO_LARGE = errorReply(
  new Problem('frame-too-large', `The limit on a frame's size is ${LIMITS.frameBytes} bytes.`),
);

let turn: Promise<void> | undefined;

/**
 * All who wait on this go on together, so a turn's frames are all read, then all answered, then all sent. Each stage
 * finds its code still in the processor's caches, without which 1,000 streams take nearly a whole core.
 */
function endOfTurn(): Promise<void> {
  return (turn ??= nextTurn().then(() => (turn = undefined)));
}

/**
 * Joins one WebSocket to one stream: a reply to each message, in order. While messages wait, or the client is not
 * reading, the socket is paused, so what the client sends stays in its own TCP buffer and not in ours.
 */
export class Session {
  private readonly stream: Stream;
  private latest: Latest;
  private readonly inbox: [frame: Buffer, binary: boolean][] = [];
  /** Settles when the inbox is empty. */
  private answering: Promise<void> | undefined;
  private outsideGoal = 0;

  constructor(
    private readonly connection: Connection,
    source: Source,
    private readonly services: Services,
    private readonly log: FastifyBaseLogger,
  ) {
    const { socket, mission } = connection;
    this.latest = services.catalog.get(mission);
    const journal = services.journals?.open(mission, source, log);
    this.stream = new Stream(source, services.gauge, services.streamThreads, services.metrics, journal);
    socket.on('message', (frame: Buffer, binary) => {
      if (!this.open) return;
      this.inbox.push([frame, binary]);
      if (this.answering) socket.pause();
      else this.answering = this.answerInbox();
    });
    socket.on('close', () => {
      this.stream.end();
      this.setOutsideGoal(0);
    });

    // ws calls this the moment it reads the client's close. The messages before that get their replies first.
    const closeNow = socket.close.bind(socket);
    socket.close = (code, reason) => void Promise.resolve(this.answering).then(() => closeNow(code, reason));
  }

  private get open(): boolean {
    return this.connection.socket.readyState === WebSocket.OPEN;
  }

  private async answerInbox(): Promise<void> {
    const { connection, inbox } = this;
    const { socket, transport } = connection;
    try {
      while (inbox.length > 0 && this.open) {
        await endOfTurn();
        if (!this.open) break;
        const startedAt = performance.now();
        connection.alive = connection.working = true;
        const answer = await this.answer(...inbox.shift()!);
        connection.working = false;
        if (!this.open) break;
        this.send(answer, startedAt);
        if (socket.bufferedAmount >= BACKLOG_BYTES) await new Promise((resolve) => transport.once('drain', resolve));
      }
    } catch (error) {
      this.fail(error);
    }
    this.answering = undefined;
    if (socket.isPaused) socket.resume();
  }

  private answer(frame: Buffer, binary: boolean): Answer | Promise<Answer> {
    const refusal = binary ? BINARY : frame.length > LIMITS.frameBytes ? TOO_LARGE : undefined;
    const { catalog, watchers } = this.services;
    const { mission } = this.connection;
    // A deleted mission stands for the moment until its streams are closed.
    this.latest = catalog.find(mission) ?? this.latest;
    return this.stream.answer(refusal ?? frame, this.latest, watchers.of(mission) !== undefined);
  }

  private send({ text, outsideGoal }: Answer, startedAt: number): void {
    const { socket, mission } = this.connection;
    socket.send(text, { binary: false });
    this.connection.stream = this.stream;
    if (outsideGoal !== undefined) {
      this.services.metrics.decisionSeconds.observe((performance.now() - startedAt) / 1000);
      this.setOutsideGoal(outsideGoal);
    }
    this.services.watchers.of(mission)?.heard(this.stream);
  }

  private setOutsideGoal(count: number): void {
    if (count !== this.outsideGoal) this.services.metrics.tracksOutsideGoal.inc(count - this.outsideGoal);
    this.outsideGoal = count;
  }

  /** After an unforeseen error the manager's state cannot be trusted, so the client must start anew. */
  private fail(error: unknown): void {
    const { socket } = this.connection;
    if (!this.open) return;
    this.log.error({ err: error }, 'stream failed');
    socket.send(JSON.stringify(errorReply(INTERNAL)));
    void close(socket, CLOSE.internal, INTERNAL.message);
  }
}
