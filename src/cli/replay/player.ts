import { randomBytes } from 'node:crypto';
import { on } from 'node:events';
import { WebSocket } from 'ws';
import { Api } from '../../client/api.js';
import { Link } from '../../client/link.js';
import type { Entry, Header } from '../../journal/format.js';
import type { Step } from '../../journal/replay.js';
import type { ClientMessage } from '../../wire/schemas/stream.js';
import type { WatchMessage } from '../../wire/schemas/watch.js';
import { pause } from '../pace.js';

const REPLY_MS = 60_000;

/** Nobody wants to watch a longer silence. */
const LONGEST_PAUSE = 5;

/** Plays a journal into a service, as a simulated source of a mission that is made for the purpose. */
export class Player {
  private readonly api: Api;
  private readonly mission = `replay-${randomBytes(4).toString('hex')}`;
  private link: Link | undefined;
  private exists = false;
  /** The stream's id on the service, which an operator's orders need. */
  private source: Promise<string> | undefined;
  /** The stream's seconds at the last message, and ours at which that was due. */
  private last: { elapsed: number; due: number } | undefined;

  constructor(
    url: string,
    private readonly header: Header,
    private readonly speed: number,
    private readonly stop: AbortSignal,
  ) {
    this.api = new Api(url, process.env.API_KEY);
  }

  /** Does on the service what an entry that is not a message tells of. */
  async follow(entry: Entry): Promise<void> {
    const { api, mission } = this;
    if ('mission' in entry) {
      await api.request('PUT', api.route(mission), entry.mission);
      if (!this.exists) console.error(`Watch it at ${api.base.href}?mission=${mission}`);
      this.exists = true;
    } else if ('bank' in entry && entry.bank) await api.request('PUT', api.route(mission, '/policy'), entry.bank);
    else if ('orders' in entry)
      await api.request('POST', api.route(mission, `/streams/${await this.source}/views`), entry.orders);
  }

  /** Sends a message when the stream's `elapsed` seconds make it due. */
  async send({ message }: Step, elapsed: number): Promise<void> {
    if (message === undefined) return;
    const now = performance.now() / 1000;
    const gap = Math.min(Math.max(elapsed - (this.last?.elapsed ?? elapsed), 0) / this.speed, LONGEST_PAUSE);
    // After a hold-up it makes up for a second at most.
    const due = Math.max((this.last?.due ?? now) + gap, now - 1);
    this.last = { elapsed, due };
    if (due > now) await pause(due - now, this.stop);
    this.link ??= await this.connect();
    await this.link.ask(() => message as ClientMessage);
  }

  async close(): Promise<void> {
    this.link?.close();
    if (this.exists) await this.api.request('DELETE', this.api.route(this.mission)).catch(() => {});
  }

  private async connect(): Promise<Link> {
    const { api, mission, header } = this;
    // The service names a stream only to those who watch it.
    const viewer = new WebSocket(api.socketRoute(mission, '/watch'), { headers: api.headers });
    const messages = on(viewer, 'message', { close: ['close'], signal: this.stop }) as AsyncIterableIterator<[Buffer]>;
    const findSource = async (): Promise<string> => {
      for await (const [data] of messages) {
        const message = JSON.parse(data.toString()) as WatchMessage;
        if (message.type === 'sources' && message.following) return message.following;
      }
      throw new Error("The service did not name the stream, so an operator's orders cannot be given.");
    };
    await messages.next();
    this.source = findSource();
    this.source.catch(() => {}).finally(() => viewer.terminate());
    const label = `replay: ${header.label || header.started}`.slice(0, 64);
    return new Link(api.socketRoute(mission, '/stream', { label, simulated: true }), api.headers, REPLY_MS);
  }
}
