// The length of every CAT062 item. Later editions only fill spare bits and add extents, so one table serves all.

/** Where the item that starts at `at` ends. That is past the end of `bytes`, or NaN, if the item is not whole. */
type Extent = (bytes: Buffer, at: number) => number;

/** An item's layout: its length if that is fixed, or null for a slot that no edition uses. */
type Layout = number | Extent | null;

/** Parts of `size` bytes follow for as long as a part's last bit is set. */
const extended =
  (size: number): Extent =>
  (bytes, at) => {
    do at += size;
    while (bytes[at - 1] & 1);
    return at;
  };

/** A count, then that many parts. */
const repeated =
  (size: number): Extent =>
  (bytes, at) =>
    at + 1 + size * bytes[at];

/** A length that counts itself. */
const explicit: Extent = (bytes, at) => (bytes[at] > 0 ? at + bytes[at] : NaN);

const compound =
  (parts: Layout[]): Extent =>
  (bytes, at) =>
    locate(parts, bytes, at, []);

const afterFlags = extended(1);

/**
 * Walks a record or a compound item: bytes of seven presence flags each, then the parts that are present.
 * Notes where each starts in `starts`, by its place in `parts`, and returns the end, or NaN if that is not in `bytes`.
 */
export function locate(parts: Layout[], bytes: Buffer, at: number, starts: (number | undefined)[]): number {
  const flagsEnd = afterFlags(bytes, at);
  let end = flagsEnd;
  for (let index = 0; index < 7 * (flagsEnd - at) && end <= bytes.length; index++) {
    if (!(bytes[at + Math.floor(index / 7)] & (0x80 >> (index % 7)))) continue;
    const part = parts[index];
    if (!part) return NaN;
    starts[index] = end;
    end = typeof part === 'number' ? end + part : part(bytes, end);
  }
  return end <= bytes.length ? end : NaN;
}

/** I062/500 */
export const ACCURACIES = { APC: 4, COV: 2, APW: 4, AGA: 1, ABA: 1, ATV: 2, AA: 2, ARC: 1 };

// prettier-ignore
const AIRCRAFT_DATA = [
  3, 6, 2, 2, 2, 2, 2,
  extended(1), repeated(15), 2, 2, 7, 2, 2,
  2, 2, 2, 2, 1, 8, 1,
  6, 2, 1, repeated(8), 2, 2, 2,
];

/** The items in the order of a record's flags. */
export const ITEMS = {
  I010: 2, // data source
  spare: null,
  I015: 1,
  I070: 3, // time of day
  I105: 8, // WGS-84 position
  I100: 6, // Cartesian position
  I185: 4, // velocity

  I210: 2,
  I060: 2,
  I245: 7,
  I380: compound(AIRCRAFT_DATA),
  I040: 2, // track number
  I080: extended(1), // track status
  I290: compound([1, 1, 1, 1, 2, 1, 1, 1, 1, 1]),

  I200: 1,
  I295: compound(Array<number>(31).fill(1)),
  I136: 2,
  I130: 2,
  I135: 2,
  I220: 2,
  I390: compound([2, 7, 4, 1, 4, 1, 4, 4, 3, 2, 2, repeated(4), 6, 1, 7, 7, 2, 7]),

  I270: extended(1),
  I300: 1,
  I110: compound([1, 4, 6, 2, 2, 1, 1]),
  I120: 2,
  I510: extended(3),
  I500: compound(Object.values(ACCURACIES)),
  I340: compound([2, 4, 2, 2, 2, 1]),

  spare29: null,
  spare30: null,
  spare31: null,
  spare32: null,
  spare33: null,
  RE: explicit,
  SP: explicit,
};

/** Each name's place in its table. */
export function places<Name extends string>(table: Record<Name, Layout>): Record<Name, number> {
  return Object.fromEntries(Object.keys(table).map((name, index) => [name, index])) as Record<Name, number>;
}
