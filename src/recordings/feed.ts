import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { messageOf } from '../wire/problem.js';
import { readPayload } from './asterix/blocks.js';
import { angleLimitFor, TrackCollector, type AsterixOptions } from './asterix/tracks.js';
import { FeedClock } from './feed-clock.js';
import { MotionCheck } from './motion-check.js';
import type { Picture } from './picture.js';
import type { Listener } from './record.js';
import type { Step } from './replay.js';
import { Timeline } from './timeline.js';

export interface FeedAddress {
  port: number;
  /** The address to listen on or, with `multicast`, that of the interface on which to join. */
  host?: string;
  multicast?: string;
}

/** Room for the burst of a large picture. The system may grant less. */
const RECEIVE_BUFFER = 4 * 2 ** 20;

const wallSeconds = (): number => performance.now() / 1000;

export async function listen({ port, host, multicast }: FeedAddress): Promise<Socket> {
  // Bound to the group's own address, a socket hears nothing else that is sent to the port. Windows forbids that.
  const address = multicast ? (process.platform === 'win32' ? undefined : multicast) : (host ?? '127.0.0.1');
  const type = isIPv6(multicast ?? host ?? '') ? 'udp6' : 'udp4';
  const socket = createSocket({ type, reuseAddr: !!multicast, recvBufferSize: RECEIVE_BUFFER });
  try {
    await once(socket.bind(port, address), 'listening');
    if (multicast) socket.addMembership(multicast, host);
    return socket;
  } catch (error) {
    socket.close();
    const what = multicast ? `join the multicast group ${multicast}` : `listen on ${address}`;
    throw new Error(`cannot ${what}, UDP port ${port}: ${messageOf(error)}`, { cause: error });
  }
}

/** Keeps a picture up to date from CAT062 datagrams. */
export class Feed {
  private readonly clock = new FeedClock();
  private readonly timeline: Timeline;
  private readonly tracks: TrackCollector;
  private readonly check: MotionCheck;
  private datagrams = 0;

  constructor(
    private readonly picture: Picture,
    options: AsterixOptions & { maxAge: number },
    { onFault, onWarning }: Listener,
  ) {
    this.check = new MotionCheck(angleLimitFor(options), onWarning);
    this.timeline = new Timeline(options.maxAge, onFault);
    this.tracks = new TrackCollector(options, (place, cause) => onFault(`datagram ${this.datagrams}, ${place}`, cause));
  }

  receive(datagram: Buffer): void {
    this.datagrams++;
    readPayload(datagram, 0, this.tracks);
    const records = this.tracks.take();
    this.check.add(records);
    for (const { record, rewound } of records.flatMap((record) => this.timeline.admit(record))) {
      if (rewound) {
        this.clock.reset();
        this.picture.clear();
      }
      this.clock.hear(record.time, wallSeconds());
      this.picture.add(record);
    }
  }

  /** Brings the picture to the present. Undefined until the first record has come. */
  step(): Step | undefined {
    const step = this.clock.read(wallSeconds());
    if (step) this.picture.expire(step.time);
    return step;
  }

  /** What has come, for a user who sees no looks. */
  describe(): string {
    const others = [...this.tracks.skipped].slice(0, 8).join(', ');
    return `${this.datagrams} datagrams${others && ` (category ${others} skipped)`}`;
  }
}
