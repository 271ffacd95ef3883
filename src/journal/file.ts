import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Folder } from './folder.js';
import { BLOCK_START } from './format.js';

/** Damage costs the block that it is in, so a busy stream's second is split into several. */
const BLOCK_BYTES = 2 ** 16;

/** Not creating: a file that has been moved away must not come back without its beginning. */
const APPEND = constants.O_WRONLY | constants.O_APPEND;

const [MESSAGE, REPLY, NEXT_REPLY, CLOSE, NEWLINE, ERROR] = [
  '{"message":',
  '{"reply":',
  ',"reply":',
  '}',
  '\n',
  '{"type":"error"',
].map((text) => Buffer.from(text));

const UNFIT = ['\n', 'NaN', 'Infinity'].map((text) => Buffer.from(text));

/** A message that was not refused may still have a byte-order mark, two bytes a letter, several lines or Python's NaN. */
function fitsInLine(frame: Buffer, reply: Buffer): boolean {
  const isRefused = ERROR.compare(reply, 0, ERROR.length) === 0;
  return !isRefused && frame[0] === MESSAGE[0] && frame[1] !== 0 && !UNFIT.some((text) => frame.includes(text));
}

const asText = (frame: Buffer): Buffer => Buffer.from(`{"frame":${JSON.stringify(frame.toString('latin1'))}`);

/** One journal on disk. Its methods wait for the disk, and throw if that fails. */
export class JournalFile {
  private pieces: Buffer[] = [];
  private bytes = 0;
  private exists = false;
  /** The message that awaits its reply. */
  private frame: Buffer | undefined;

  constructor(
    readonly path: string,
    private readonly folder?: Folder,
  ) {}

  line(json: Buffer): void {
    this.add(json, NEWLINE);
  }

  message(frame: Buffer): void {
    this.frame = frame;
  }

  reply(reply: Buffer): void {
    const { frame } = this;
    this.frame = undefined;
    if (!frame) this.add(REPLY, reply, CLOSE, NEWLINE);
    else if (fitsInLine(frame, reply)) this.add(MESSAGE, frame, NEXT_REPLY, reply, CLOSE, NEWLINE);
    else this.add(asText(frame), NEXT_REPLY, reply, CLOSE, NEWLINE);
  }

  end(cause: Buffer): void {
    if (this.frame) this.add(asText(this.frame), CLOSE, NEWLINE);
    this.line(Buffer.from(JSON.stringify({ end: cause.toString() })));
    this.writeBlock();
  }

  writeBlock(): void {
    if (this.bytes === 0) return;
    const start = this.exists ? [Buffer.from(`${BLOCK_START}"${new Date().toISOString()}"}\n`)] : [];
    const block = gzipSync(Buffer.concat([...start, ...this.pieces]), { level: 1 });
    [this.pieces, this.bytes] = [[], 0];
    this.folder?.reserve(block.length);
    const file = openSync(this.path, this.exists ? APPEND : 'w');
    this.exists = true;
    try {
      writeFileSync(file, block);
    } finally {
      closeSync(file);
    }
  }

  private add(...pieces: Buffer[]): void {
    this.pieces.push(...pieces);
    for (const { length } of pieces) this.bytes += length;
    if (this.bytes >= BLOCK_BYTES) this.writeBlock();
  }
}
