import iconv from 'iconv-lite';
import { encodingOf } from '../wire/encoding.js';

/** No row of tracks is this long. The rest of such a line is dropped, so that memory stays bounded. */
export const LONGEST_LINE = 2 ** 20;

/** Fewer zero bytes than those of four letters could be ASTERIX. */
const TELLING_BYTES = 8;

/** Bytes to lines, with any kind of line end. What the encoding cannot decode becomes U+FFFD. */
export class LineReader {
  private readonly decoder: ReturnType<typeof iconv.getDecoder>;
  private rest = '';

  /** `encoding` applies to a file that does not show its own. */
  constructor(head: Buffer, encoding = 'utf-8') {
    const name = encodingOf(head.subarray(0, TELLING_BYTES)) ?? encoding;
    if (!iconv.encodingExists(name)) throw new Error(`the encoding "${encoding}" is unknown; one name is windows-1252`);
    this.decoder = iconv.getDecoder(name);
  }

  /** The lines that `piece` completes. */
  read(piece: Buffer, isLast: boolean): string[] {
    const text = this.rest + this.decoder.write(piece) + (isLast ? (this.decoder.end() ?? '') : '');
    // A last CR may be half of a CRLF.
    const held = !isLast && text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(/\r\n|\r|\n/);
    this.rest = isLast ? '' : lines.pop()!.slice(0, LONGEST_LINE) + held;
    return lines;
  }
}
