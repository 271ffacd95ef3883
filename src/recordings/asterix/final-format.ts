// "Final format": each frame is its length, six more bytes of header, data blocks, and a trailer.
import { readPayload } from './blocks.js';
import type { Framing } from './splitter.js';
import type { TrackCollector } from './tracks.js';

const HEADER = 8;
const TRAILER = Buffer.of(0xa5, 0xa5, 0xa5, 0xa5);

function lengthAt(bytes: Buffer, at: number): number {
  const length = bytes.readUInt16BE(at);
  return length < HEADER + TRAILER.length ? 0 : length;
}

const hasTrailer = (frame: Buffer): boolean => frame.readUInt32BE(frame.length - TRAILER.length) === 0xa5a5a5a5;

/** In a damaged file, many a length lands on some later frame's trailer. Few are also the sum of their blocks'. */
function isFilledByBlocks(frame: Buffer): boolean {
  const end = frame.length - TRAILER.length;
  let at = HEADER;
  while (at < end && frame.readUInt16BE(at + 1) > 0) at += frame.readUInt16BE(at + 1);
  return at === end;
}

/** Whether a whole frame starts the file or, should the first be damaged, follows a trailer. */
export function isFinalFormat(head: Buffer): boolean {
  for (let at = 0; at + HEADER < head.length;) {
    const length = lengthAt(head, at);
    if (length > 0 && at + length <= head.length && hasTrailer(head.subarray(at, at + length))) return true;
    const trailer = head.indexOf(TRAILER, at);
    if (trailer < 0) break;
    at = trailer + TRAILER.length;
  }
  return false;
}

export function finalFrames(tracks: TrackCollector): Framing {
  return {
    name: 'frame',
    headerLength: HEADER,
    lengthAt,
    accept(frame, offset, searching) {
      if (!hasTrailer(frame)) return false;
      const payload = frame.subarray(HEADER, -TRAILER.length);
      if ((searching || payload.includes(TRAILER)) && !isFilledByBlocks(frame)) return false;
      readPayload(payload, offset + HEADER, tracks);
      return true;
    },
  };
}
