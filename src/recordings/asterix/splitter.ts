import type { OnFault } from '../record.js';

/** How a run of bytes divides into frames that state their own lengths. */
export interface Framing {
  /** What a frame is called in a message. */
  name: string;
  headerLength: number;
  /** The length, header included, that the frame at `at` claims, or 0 if no frame can start there. */
  lengthAt(bytes: Buffer, at: number, searching: boolean): number;
  /** Takes in a frame, or returns false if it is corrupt. While `searching` it takes only what chance would not give. */
  accept(frame: Buffer, offset: number, searching: boolean): boolean;
}

/** Feeds frames to a `Framing`. After a corrupt one it searches, byte by byte, for the next that is sound. */
export class Splitter {
  /** The start of a frame that is not yet whole. */
  private rest: Buffer = Buffer.alloc(0);
  private damage: { offset: number; cause: string } | undefined;

  constructor(
    private readonly framing: Framing,
    private readonly onFault: OnFault,
    /** Of the next byte, in the file. */
    private offset = 0,
  ) {}

  push(piece: Buffer, isLast: boolean): void {
    const { framing } = this;
    const bytes = this.rest.length ? Buffer.concat([this.rest, piece]) : piece;
    let at = 0;
    while (at < bytes.length) {
      const searching = this.damage !== undefined;
      const left = bytes.length - at;
      const length = left < framing.headerLength ? Infinity : framing.lengthAt(bytes, at, searching);
      if (length > left && !isLast) break;
      if (
        length > 0 &&
        length <= left &&
        framing.accept(bytes.subarray(at, at + length), this.offset + at, searching)
      ) {
        this.reportDamage(this.offset + at);
        at += length;
      } else {
        this.damage ??= { offset: this.offset + at, cause: length > left ? 'cut short' : 'corrupt' };
        at++;
      }
    }
    this.rest = bytes.subarray(at);
    this.offset += at;
    if (isLast) this.reportDamage(this.offset);
  }

  private reportDamage(end: number): void {
    if (!this.damage) return;
    const { offset, cause } = this.damage;
    this.damage = undefined;
    this.onFault(`offset ${offset}`, `the ${this.framing.name} is ${cause}; ${end - offset} bytes skipped`);
  }
}
