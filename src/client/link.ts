import { text } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { Problem } from '../wire/problem.js';
import type { Reply } from '../wire/replies.js';
import type { ClientMessage } from '../wire/schemas/stream.js';
import { responseError } from './errors.js';

const MISSION_DELETED = 4404;
const TOO_BIG = 1009;

interface Pending {
  resolve: (reply: Reply) => void;
  reject: (error: Error) => void;
}

/** One WebSocket with one message under way at a time. Once it has failed it stays failed. */
export class Link {
  private readonly socket: WebSocket;
  private readonly opened: Promise<void>;
  private pending: Pending | undefined;
  private failure: Error | undefined;

  constructor(
    url: URL,
    headers: Record<string, string>,
    private readonly timeoutMs: number,
  ) {
    const socket = (this.socket = new WebSocket(url, { headers, perMessageDeflate: false }));
    this.opened = new Promise((resolve) => socket.once('open', resolve));
    socket.on('message', (data: Buffer) => {
      try {
        this.pending?.resolve(JSON.parse(data.toString()) as Reply);
      } catch (error) {
        this.fail(error as Error);
      }
    });
    socket.on('error', (error) => this.fail(error));
    socket.on('unexpected-response', (_request, response) => {
      void text(response)
        .catch(() => '')
        .then((body) => this.fail(responseError(response.statusCode ?? 0, body)));
    });
    socket.on('close', (code, reason) => {
      if (code === MISSION_DELETED) this.fail(new Problem('mission-not-found', reason.toString()));
      else if (code === TOO_BIG)
        this.fail(new Problem('frame-too-large', 'The message is past the limit on frame size.'));
      else this.fail(new Error(`The connection closed with code ${code}.`));
    });
  }

  get failed(): boolean {
    return this.failure !== undefined;
  }

  /** `message` is called once the socket is open, so that it can be up to date. */
  ask(message: () => ClientMessage): Promise<Reply> {
    const timer = setTimeout(() => this.fail(new Error(`No reply came within ${this.timeoutMs} ms.`)), this.timeoutMs);
    return new Promise<Reply>((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.pending = { resolve, reject };
      this.opened.then(() => this.socket.send(JSON.stringify(message()))).catch(reject);
    }).finally(() => clearTimeout(timer));
  }

  close(): void {
    this.failure ??= new Error('The stream has been closed.');
    this.pending?.reject(this.failure);
    this.socket.close(1000);
  }

  private fail(error: Error): void {
    this.pending?.reject((this.failure ??= error));
    this.failure ??= error;
    this.socket.terminate();
  }
}
