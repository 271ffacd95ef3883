/** What a recorder tells its thread about a journal: its path, a ready line, a message, a reply, and why it ends. */
const KINDS = ['open', 'line', 'message', 'reply', 'end'] as const;
export type Kind = (typeof KINDS)[number];

/** The journal's number, the kind and the length. */
const HEAD_BYTES = 9;
const USUAL_BYTES = 2 ** 17;

export type Content = string | Uint8Array;

/** The most that an item can take. */
const roomFor = (content: Content): number => HEAD_BYTES + content.length * (typeof content === 'string' ? 3 : 1);

/** Items of any number of journals in one piece of memory, which changes threads without a copy and leaves no garbage. */
export class Batch {
  private readonly bytes: Buffer<ArrayBuffer>;
  private used = 0;

  constructor(first: Content) {
    this.bytes = Buffer.allocUnsafeSlow(Math.max(USUAL_BYTES, roomFor(first)));
  }

  get filled(): Uint8Array<ArrayBuffer> {
    return this.bytes.subarray(0, this.used);
  }

  fits(content: Content): boolean {
    return this.used + roomFor(content) <= this.bytes.length;
  }

  add(journal: number, kind: Kind, content: Content): void {
    const { bytes, used } = this;
    const start = used + HEAD_BYTES;
    let { length } = content;
    if (typeof content === 'string') length = bytes.write(content, start);
    else bytes.set(content, start);
    bytes.writeUInt32LE(journal, used);
    bytes[used + 4] = KINDS.indexOf(kind);
    bytes.writeUInt32LE(length, used + 5);
    this.used = start + length;
  }
}

export function* itemsOf(filled: Uint8Array): Generator<[journal: number, kind: Kind, content: Buffer]> {
  const bytes = Buffer.from(filled.buffer, 0, filled.length);
  for (let at = 0, end; at < bytes.length; at = end) {
    end = at + HEAD_BYTES + bytes.readUInt32LE(at + 5);
    yield [bytes.readUInt32LE(at), KINDS[bytes[at + 4]], bytes.subarray(at + HEAD_BYTES, end)];
  }
}
