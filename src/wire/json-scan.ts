// The structure of UTF-8 JSON, read off its bytes without parsing it.
import { LIMITS } from './limits.js';
import { Problem } from './problem.js';

const enum Byte {
  Quote = 0x22,
  Comma = 0x2c,
  OpenList = 0x5b,
  Backslash = 0x5c,
  CloseList = 0x5d,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}

/** The closing quote of the string that opens at `at`. */
function endOfString(bytes: Uint8Array, at: number): number {
  for (at++; at < bytes.length; at++) {
    const byte: Byte = bytes[at];
    if (byte === Byte.Quote) break;
    if (byte === Byte.Backslash) at++;
  }
  return at;
}

/** Whether four bytes all lack bit 6, which brackets have, and have bit 3 or 4, which a quote lacks. Numbers do. */
function isAllNumeric(word: number): boolean {
  return ((word & 0x40404040) | (~(word | (word >> 1)) & 0x08080808)) === 0;
}

/** Quicker than walking the parsed value, and it spares the parser the worst. */
export function checkNesting(bytes: Uint8Array): void {
  const { length } = bytes;
  const words = new DataView(bytes.buffer, bytes.byteOffset, length);
  let depth = 0;
  for (let at = 0; at < length; at++) {
    while (at + 4 < length && isAllNumeric(words.getInt32(at, true))) at += 4;
    const byte: Byte = bytes[at];
    if (byte === Byte.Quote) at = endOfString(bytes, at);
    else if (byte === Byte.CloseList || byte === Byte.CloseObject) depth--;
    else if ((byte === Byte.OpenList || byte === Byte.OpenObject) && ++depth > LIMITS.nesting) {
      throw new Problem('limit-exceeded', `The limit on nesting is ${LIMITS.nesting} levels, and this is deeper.`);
    }
  }
}

/**
 * Where to cut the list that opens at `open` into runs of whole items of about `size` bytes: its opening bracket, some
 * of its commas, and its closing bracket. Undefined if it does not close.
 */
export function cutList(bytes: Uint8Array, open: number, size: number): number[] | undefined {
  const cuts = [open];
  const { length } = bytes;
  const words = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (let at = open, depth = 0; at < length; at++) {
    while (depth > 1 && at + 4 < length && isAllNumeric(words.getInt32(at, true))) at += 4;
    const byte: Byte = bytes[at];
    if (byte === Byte.Quote) at = endOfString(bytes, at);
    else if (byte === Byte.OpenList || byte === Byte.OpenObject) depth++;
    else if (byte === Byte.Comma && depth === 1 && at - cuts[cuts.length - 1] > size) cuts.push(at);
    else if ((byte === Byte.CloseList || byte === Byte.CloseObject) && --depth === 0) {
      return byte === Byte.CloseList ? [...cuts, at] : undefined;
    }
  }
  return undefined;
}
