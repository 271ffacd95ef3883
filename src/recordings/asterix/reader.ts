import type { OnFault, Reader, TrackRecord } from '../record.js';
import { rawBlocks } from './blocks.js';
import { captureFraming } from './captures.js';
import { finalFrames, isFinalFormat } from './final-format.js';
import { Splitter } from './splitter.js';
import { TrackCollector, type AsterixOptions } from './tracks.js';

/** Reads CAT062 from a capture, from "final format" or from raw blocks, whichever `head` is the start of. */
export class AsterixReader implements Reader {
  private readonly tracks: TrackCollector;
  private readonly splitter: Splitter;
  private count = 0;

  constructor(head: Buffer, options: AsterixOptions, onFault: OnFault) {
    const framing = captureFraming(head) ?? (isFinalFormat(head) ? finalFrames : rawBlocks);
    this.tracks = new TrackCollector(options, onFault);
    this.splitter = new Splitter(framing(this.tracks), onFault);
  }

  read(piece: Buffer, isLast: boolean): TrackRecord[] {
    this.splitter.push(piece, isLast);
    const records = this.tracks.take();
    this.count += records.length;
    if (isLast && this.count === 0) {
      const others = [...this.tracks.skipped].slice(0, 8).join(', ');
      throw new Error(
        `the file holds no usable ASTERIX CAT062 record${others && `, but blocks of category ${others}`}`,
      );
    }
    return records;
  }
}
