import iconv from 'iconv-lite';

/** No row of tracks is this long. The rest of such a line is dropped, so that memory stays bounded. */
export const LONGEST_LINE = 2 ** 20;

/** The encoding that a byte-order mark shows, or the zero bytes of UTF-16's Latin letters. */
function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 8);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (start.startsWith('fffe0000')) return 'utf-32le';
  if (start.startsWith('0000feff')) return 'utf-32be';
  if (/^(fffe|(..00){4})/.test(start)) return 'utf-16le';
  return /^(feff|(00..){4})/.test(start) ? 'utf-16be' : undefined;
}

/** Bytes to lines, with any kind of line end. What the encoding cannot decode becomes U+FFFD. */
export class LineReader {
  private readonly decoder: ReturnType<typeof iconv.getDecoder>;
  private rest = '';

  /** `encoding` applies to a file that does not show its own. */
  constructor(head: Buffer, encoding = 'utf-8') {
    const name = markedEncoding(head) ?? encoding;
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
