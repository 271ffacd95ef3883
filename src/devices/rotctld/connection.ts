import { once } from 'node:events';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { inTime } from '../device.js';

/** No reply is this long. */
const MOST_BYTES = 2 ** 16;

/** A socket to rotctld, which takes a command to a line and answers in lines. */
export class Connection {
  /** As much of the last reply as has come. */
  reply: string[] = [];
  private readonly socket = new Socket().setNoDelay();
  private readonly lines: AsyncIterator<string>;
  private askedAt = 0;

  constructor(private readonly timeout: number) {
    const { socket } = this;
    const reader = createInterface({ input: socket, crlfDelay: Infinity });
    // An error reaches whoever awaits a line. One that comes after that must not end the process.
    this.lines = reader.on('error', () => {})[Symbol.asyncIterator]();
    socket.on('error', () => {});
    socket.on('data', () => {
      if (socket.bytesRead > this.askedAt + MOST_BYTES) socket.destroy(new Error('it does not answer like rotctld'));
    });
  }

  async open(host: string, port: number): Promise<void> {
    await inTime(once(this.socket.connect(port, host), 'connect'), this.timeout);
  }

  /** A reply ends after `most` lines, or at a status such as `RPRT -1`. */
  ask(command: string, most: number): Promise<string[]> {
    this.askedAt = this.socket.bytesRead;
    this.socket.write(`${command}\n`);
    return inTime(this.collect((this.reply = []), most), this.timeout);
  }

  close(): void {
    this.socket.destroy(new Error('the connection is closed'));
  }

  private async collect(reply: string[], most: number): Promise<string[]> {
    while (reply.length < most && !reply.at(-1)?.startsWith('RPRT')) {
      const line = await this.lines.next();
      if (line.done) throw new Error('it closed the connection');
      reply.push(line.value.trim());
    }
    return reply;
  }
}
