import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { messageOf, quote } from '../../wire/problem.js';

/** How long a program has to finish, once its input has ended. */
const GRACE_SECONDS = 5;

/** A program that writes more than this without being asked again is not answering. */
const LONGEST_REPLY_BYTES = 2 ** 26;

/** On Windows a process has no group. */
const HAS_GROUPS = process.platform !== 'win32';

export interface ProgramOptions {
  /** What errors call it, such as "the tracker". */
  label: string;
  /** For the shell. */
  command: string;
  /** Written to the file that its RADAR_SCHEDULER_MISSION names. */
  mission: object;
  replySeconds: number;
}

/** Gives undefined if `work` takes longer than this. */
async function within<Result>(seconds: number, work: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), 1000 * seconds)));
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

/** A user's program, which answers each line of JSON on its standard input with one on its standard output. */
export class Program {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly lines: AsyncIterator<string, undefined>;
  /** Says how it ended, once it has. */
  private readonly ending: Promise<string>;
  private readonly folder = mkdtempSync(join(tmpdir(), 'radar-scheduler-'));
  private asked = 0;
  private bytes = 0;
  private stopped = false;

  constructor(private readonly options: ProgramOptions) {
    const missionFile = join(this.folder, 'mission.json');
    writeFileSync(missionFile, JSON.stringify(options.mission));
    const env = { ...process.env, RADAR_SCHEDULER_MISSION: missionFile };
    // In a group of its own, so that whatever the shell starts can be ended with it.
    this.child = spawn(options.command, { shell: true, detached: HAS_GROUPS, env, stdio: ['pipe', 'pipe', 'inherit'] });
    process.once('exit', this.stop);
    this.ending = new Promise((resolve) => {
      this.child.once('error', (error) => resolve(`could not be started (${error.message})`));
      this.child.once('exit', (code, signal) =>
        resolve(signal ? `was ended by ${signal}` : `exited with code ${code}`),
      );
    });
    // A broken pipe means that it has ended, which `ask` reports.
    this.child.stdin.on('error', () => {});
    const reader = createInterface({ input: this.child.stdout });
    this.lines = reader[Symbol.asyncIterator]();
    this.child.stdout.on('data', (chunk: Buffer) => {
      if ((this.bytes += chunk.length) > LONGEST_REPLY_BYTES) reader.close();
    });
  }

  /** Sends a message, and gives the reply as `read` takes it. Any fault stops the program, and throws. */
  async ask<Reply>(message: object, read: (reply: unknown) => Reply): Promise<Reply> {
    const { replySeconds } = this.options;
    const which = `message ${++this.asked}`;
    this.bytes = 0;
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
    const next = await within(replySeconds, this.lines.next());
    if (!next)
      this.fail(
        `did not answer ${which} within ${replySeconds} s. It must end each reply with a newline, and flush it`,
      );
    if (this.bytes > LONGEST_REPLY_BYTES) this.fail(`wrote over ${LONGEST_REPLY_BYTES} bytes in answer to ${which}`);
    if (next.done) {
      const ending = (await within(GRACE_SECONDS, this.ending)) ?? 'closed its standard output';
      this.fail(`${ending} before it answered ${which}`);
    }
    let reply: unknown;
    try {
      reply = JSON.parse(next.value);
    } catch (error) {
      this.fail(
        `answered ${which} with ${quote(next.value)}, which is not JSON (${messageOf(error)}). Logs belong on standard error`,
      );
    }
    try {
      return read(reply);
    } catch (error) {
      this.fail(`gave an unusable answer to ${which}: ${messageOf(error)}`);
    }
  }

  /** Ends its input, and lets it finish. Throws if it had replies left over, since then they were out of step. */
  async close(): Promise<void> {
    if (this.stopped) return;
    this.child.stdin.end();
    const extra = await within(GRACE_SECONDS, this.lines.next());
    if (extra?.value?.startsWith('{')) this.fail(`wrote more replies than the ${this.asked} messages that it was sent`);
    if (extra) await within(GRACE_SECONDS, this.ending);
    this.stop();
  }

  private fail(what: string): never {
    this.stop();
    throw new Error(`${this.options.label} ${what}`);
  }

  private readonly stop = (): void => {
    this.stopped = true;
    process.off('exit', this.stop);
    rmSync(this.folder, { recursive: true, force: true });
    this.child.stdin.destroy();
    this.child.stdout.destroy();
    try {
      if (this.child.pid) process.kill(HAS_GROUPS ? -this.child.pid : this.child.pid, 'SIGKILL');
    } catch {
      // It has ended by itself.
    }
  };
}
