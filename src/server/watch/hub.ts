import type { FastifyBaseLogger } from 'fastify';
import type { WebSocket } from 'ws';
import { Problem } from '../../wire/problem.js';
import { Channel } from './channel.js';

const MOST_VIEWERS = 32;

/** The channels of the missions that are being watched. For any other, a tick pays one failed lookup. */
export class WatchHub {
  private readonly channels = new Map<string, Channel>();
  private viewers = 0;

  constructor(private readonly log: FastifyBaseLogger) {}

  of(mission: string): Channel | undefined {
    return this.channels.get(mission);
  }

  requireRoom(): void {
    if (this.viewers >= MOST_VIEWERS)
      throw new Problem('too-many-connections', `The limit on viewers is ${MOST_VIEWERS}.`);
  }

  join(mission: string, socket: WebSocket, source: string | undefined): void {
    let channel = this.channels.get(mission);
    if (!channel) this.channels.set(mission, (channel = new Channel(this.log, () => this.channels.delete(mission))));
    channel.join(socket, source);
    this.viewers++;
    socket.on('close', () => this.viewers--);
  }
}
