import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf } from '../wire/problem.js';
import { LogClock } from './ais/clock.js';
import { AisParser } from './ais/parser.js';
import { AIS_SENTENCE, ANY_SENTENCE } from './ais/sentences.js';
import { captureFraming } from './asterix/captures.js';
import { isFinalFormat } from './asterix/final-format.js';
import { AsterixReader } from './asterix/reader.js';
import { angleLimitFor, type AsterixOptions } from './asterix/tracks.js';
import { CsvReader, type CsvOptions } from './csv/reader.js';
import { isRecordLine, recordParser } from './json-lines.js';
import { LineReader } from './lines.js';
import { ANY_AXES, MotionCheck } from './motion-check.js';
import type { Listener, Reader, TrackRecord } from './record.js';
import type { RefinerOptions } from './refiner.js';
import { isSbsLine, isSbsMessage, SbsParser } from './sbs.js';
import { TextReader } from './text-reader.js';

export type RecordingOptions = AsterixOptions & CsvOptions & RefinerOptions;

/** `records` is what the `tracks` command prints, `json` any other JSON, and `text` has not even a table's shape. */
export type Format = 'asterix' | 'csv' | 'sbs' | 'ais' | 'records' | 'json' | 'text';

/** Enough to tell the format by. */
const HEAD_BYTES = 2 ** 16;

const GZIP = '1f8b08';

const PACKED: [RegExp, string][] = [
  [/^(1f8b08|425a683|fd377a58|28b52ffd)/, 'compressed, and not just with gzip; unpack it first'],
  [/^(504b0304|d0cf11e0)/, 'a workbook or an archive; save it as CSV, or unpack it'],
];

const STARTS_JSON = /^\s*(\{\s*($|["'}]|\w+\s*:)|\[\s*($|[[\]{]))/;

function formatOf(head: Buffer): Format {
  if (captureFraming(head) ?? isFinalFormat(head)) return 'asterix';
  const lines = new LineReader(head).read(head, true).filter((line) => line.trim());
  const text = lines.join('');
  // ASTERIX is full of bytes that text has no use for.
  const controls = text.match(/[^\t -\uFFFF]/g)?.length ?? 0;
  if (controls > text.length / 50) return 'asterix';
  if (lines.length > 0 && isRecordLine(lines[0].trim())) return 'records';
  // A capture may start in mid-line. A table may have a column of such messages, but it has a header too.
  const isLog = !/lat/i.test(lines[0]) || isSbsLine(lines[0]) || ANY_SENTENCE.test(lines[0]);
  if (lines.slice(0, 2).some(isLog ? isSbsLine : isSbsMessage)) return 'sbs';
  const sentences = lines.filter((line) => ANY_SENTENCE.test(line) && !STARTS_JSON.test(line));
  if (isLog && (sentences.length > lines.length / 2 || sentences.some((line) => AIS_SENTENCE.test(line)))) return 'ais';
  if (lines.length === 0 || lines.some((line) => STARTS_JSON.test(line))) return 'json';
  return lines.some((line) => !line.startsWith('[') && line.split(/[,;\t|]/, 3).length === 3) ? 'csv' : 'text';
}

async function* inflate(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // A failure reaches the reader through the last stream.
    yield* pipeline(bytes, createGunzip({ chunkSize: HEAD_BYTES }), () => {});
  } catch (error) {
    throw new Error(`the gzip data cannot be inflated: ${messageOf(error)}`, { cause: error });
  }
}

/** A file or a pipe whose format has been told from its first bytes. It can be read once. */
export class Recording {
  readonly format: Format;

  private constructor(
    private readonly head: Buffer,
    private readonly rest: AsyncIterator<Buffer>,
  ) {
    this.format = formatOf(head);
  }

  /** A gzipped source is inflated on the way. */
  static async open(source: AsyncIterable<Buffer>): Promise<Recording> {
    const recording = await Recording.peek(source);
    return recording.head.toString('hex', 0, 3) === GZIP ? Recording.peek(inflate(recording.bytes())) : recording;
  }

  private static async peek(source: AsyncIterable<Buffer>): Promise<Recording> {
    const rest = source[Symbol.asyncIterator]();
    const pieces: Buffer[] = [];
    for (let length = 0; length < HEAD_BYTES; length += pieces.at(-1)!.length) {
      const next = await rest.next();
      if (next.done) break;
      pieces.push(next.value);
    }
    return new Recording(Buffer.concat(pieces), rest);
  }

  async *bytes(): AsyncGenerator<Buffer> {
    try {
      yield this.head;
      yield* { [Symbol.asyncIterator]: () => this.rest };
    } finally {
      await this.rest.return?.();
    }
  }

  /**
   * The records, as many at a time as a piece of the input holds. Throws if the input as a whole is unusable. `mend`
   * has them before their motion is checked, so that jumps are not taken for a wrong unit.
   */
  async *batches(
    options: RecordingOptions,
    listener: Listener,
    mend = (records: TrackRecord[]): TrackRecord[] => records,
  ): AsyncGenerator<TrackRecord[]> {
    const check = new MotionCheck(this.format === 'asterix' ? angleLimitFor(options) : ANY_AXES, listener.onWarning);
    let reader: Reader | undefined;
    let count = 0;
    for await (const piece of this.bytes()) {
      const records = mend((reader ??= this.reader(options, listener)).read(piece, false));
      count += records.length;
      check.add(records);
      yield records;
    }
    const last = mend(reader!.read(Buffer.alloc(0), true));
    if (count + last.length === 0) throw new Error(reader!.whyEmpty?.() ?? 'the file holds no usable record');
    check.add(last, true);
    yield last;
  }

  async *records(options: RecordingOptions, listener: Listener): AsyncGenerator<TrackRecord> {
    for await (const batch of this.batches(options, listener)) yield* batch;
  }

  private reader(options: RecordingOptions, listener: Listener): Reader {
    const { head, format } = this;
    const { onFault } = listener;
    const packed = PACKED.find(([magic]) => magic.test(head.toString('hex', 0, 4)));
    if (packed) throw new Error(`the file is ${packed[1]}`);
    if (format === 'asterix') return new AsterixReader(head, options, onFault);
    // Only a table has columns to name.
    const isNamed = options.columns !== undefined && (format === 'sbs' || format === 'ais');
    if (format === 'csv' || format === 'text' || isNamed) return new CsvReader(head, options, listener);
    if (format === 'records') return new TextReader(head, recordParser(), onFault);
    if (format === 'sbs') return new TextReader(head, new SbsParser(options.utcOffset), onFault);
    if (format === 'ais') {
      return new TextReader(head, new AisParser(new LogClock(listener.onWarning), options.utcOffset), onFault);
    }
    const isEmpty = !/[{[]/.test(head.toString('latin1'));
    throw new Error(isEmpty ? 'the file is empty' : 'the file is JSON, not an ASTERIX or CSV recording');
  }
}
