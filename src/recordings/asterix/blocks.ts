import { BLOCK_HEADER, CAT062, flawOf, readBlock, type Report } from './cat062.js';
import { Splitter, type Framing } from './splitter.js';
import type { TrackCollector } from './tracks.js';

const isSound = (reports: Report[] | undefined): boolean => !!reports?.length && !reports.some(flawOf);

/** A block's length is wrong if sound CAT062 blocks lie within it. For other categories this is our only check. */
function hidesTracks(block: Buffer): boolean {
  for (let at = 0; (at = block.indexOf(CAT062, at + 1)) > 0 && at + BLOCK_HEADER < block.length;) {
    const end = at + block.readUInt16BE(at + 1);
    if (end <= block.length && isSound(readBlock(block.subarray(at, end)))) return true;
  }
  return false;
}

/** Data blocks, back to back. */
export function rawBlocks(tracks: TrackCollector): Framing {
  return {
    name: 'data block',
    headerLength: BLOCK_HEADER,
    lengthAt(bytes, at, searching) {
      const length = bytes.readUInt16BE(at + 1);
      return length < BLOCK_HEADER || bytes[at] === 0 || (searching && bytes[at] !== CAT062) ? 0 : length;
    },
    accept(block, offset, searching) {
      if (block[0] !== CAT062) {
        if (hidesTracks(block)) return false;
        tracks.skipped.add(block[0]);
        return true;
      }
      const reports = readBlock(block);
      // A wrong length can take in the next block, whose header then passes for the flags of a flawed record.
      if (!reports || (!isSound(reports) && (searching || hidesTracks(block)))) return false;
      for (const report of reports) tracks.add(report, offset);
      return true;
    },
  };
}

/** Reads the data blocks of one datagram or frame, which starts at `offset` in its file. */
export function readPayload(payload: Buffer, offset: number, tracks: TrackCollector): void {
  new Splitter(rawBlocks(tracks), tracks.onFault, offset).push(payload, true);
}
