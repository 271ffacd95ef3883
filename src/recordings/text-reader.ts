import { messageOf } from '../wire/problem.js';
import { LineReader } from './lines.js';
import type { OnFault, Reader, TrackRecord } from './record.js';

/** A format that has one message to a line. */
export interface LineParser {
  /** Throws if the line cannot be read. */
  parse(line: string): void;
  /** The records that are complete, and have not been taken. */
  take(isLast: boolean): TrackRecord[];
  /** Why lines that could be read have given no record, if that is known. */
  whyEmpty?(): string | undefined;
}

/** The names of three columns or more. */
const HEADER = /^(?!.*\d{4})("?[a-z_][^,;\t]*[,;\t]){2,}[^,;\t]*$/i;

export class TextReader implements Reader {
  private readonly lines: LineReader;
  private lineNumber = 0;

  constructor(
    head: Buffer,
    private readonly parser: LineParser,
    private readonly onFault: OnFault,
  ) {
    this.lines = new LineReader(head);
  }

  read(piece: Buffer, isLast: boolean): TrackRecord[] {
    for (const line of this.lines.read(piece, isLast).map((line) => line.trim())) {
      this.lineNumber++;
      try {
        if (line) this.parser.parse(line);
      } catch (error) {
        if (this.lineNumber > 1 || !HEADER.test(line.slice(0, 1000))) {
          this.onFault(`line ${this.lineNumber}`, messageOf(error));
        }
      }
    }
    return this.parser.take(isLast);
  }

  whyEmpty(): string | undefined {
    return this.parser.whyEmpty?.();
  }
}
