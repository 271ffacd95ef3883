import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { Server } from './servers.js';
import { bytes, PLATFORM, type Track } from './workloads.js';

export interface Stream {
  /** Resolves with the reply's text. Several may be under way. */
  ask(frame: Buffer): Promise<Buffer>;
  close(): void;
}

export async function openStream({ url }: Pick<Server, 'url'>, tracks: Track[], mission = 'example'): Promise<Stream> {
  const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/missions/${mission}/stream`);
  const waiting: ((reply: Buffer) => void)[] = [];
  socket.on('message', (reply: Buffer) => {
    if (reply.toString('latin1', 0, 15) === '{"type":"error"') throw new Error(String(reply));
    waiting.shift()!(reply);
  });
  await once(socket, 'open');
  const stream: Stream = {
    ask: (frame) =>
      new Promise((resolve) => {
        waiting.push(resolve);
        socket.send(frame, { binary: false });
      }),
    close: () => socket.terminate(),
  };
  await stream.ask(bytes({ type: 'plan', platform: PLATFORM, tracks }));
  return stream;
}

export async function openStreams(server: Server, scenes: Track[][]): Promise<Stream[]> {
  const streams: Stream[] = [];
  for (const scene of scenes) streams.push(await openStream(server, scene));
  return streams;
}

export const tickFrame = (tracks: Track[]): Buffer => bytes({ type: 'tick', seq: 1, platform: PLATFORM, tracks });
