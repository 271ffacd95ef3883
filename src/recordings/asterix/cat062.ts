import type { LatLon } from '../../model/mission.js';
import { FOOT } from '../../math/units.js';
import type { Datum } from '../record.js';
import { ACCURACIES, ITEMS, locate, places } from './items.js';

export const CAT062 = 62;
/** A data block starts with its category and its length. */
export const BLOCK_HEADER = 3;

/** The flags of I062/080 that a record keeps, each as its byte and its mask. */
const STATUS = {
  coasted: [3, 0x80], // CST
  ended: [1, 0x40], // TSE
  begun: [1, 0x20], // TSB
  tentative: [0, 0x02], // CNF
  simulated: [1, 0x80], // SIM
};
type Flag = keyof typeof STATUS;
const FLAGS = Object.keys(STATUS) as Flag[];
/** MRH: of the two altitudes, the geometric one is the more reliable. */
const GEOMETRIC_IS_BETTER = [0, 0x20];

/** What we read of a CAT062 record, in metres, seconds and degrees. */
export interface Report {
  /** From the start of its block. */
  offset: number;
  /** SAC and SIC. */
  source?: number[];
  trackNumber?: number;
  timeOfDay?: number;
  place?: LatLon;
  altitude?: { metres: number; datum?: Datum };
  climb?: number;
  point?: number[];
  velocity?: number[];
  accuracies?: Accuracies;
  flags: Flag[];
}

/** Standard deviations, and the covariance of x and y. */
export interface Accuracies {
  point?: number[];
  xy?: number;
  place?: LatLon;
  velocity?: number[];
}

const [ITEM, ITEM_LAYOUTS] = [places(ITEMS), Object.values(ITEMS)];
const [ACCURACY, ACCURACY_LAYOUTS] = [places(ACCURACIES), Object.values(ACCURACIES)];
const DEGREES = 180 / 2 ** 25;

function ifPresent<Value>(at: number | undefined, read: (at: number) => Value): Value | undefined {
  return at === undefined ? undefined : read(at);
}

function readAccuracies(block: Buffer, start: number): Accuracies {
  const starts: number[] = [];
  locate(ACCURACY_LAYOUTS, block, start, starts);
  // COV is sent as a signed square root.
  const root = ifPresent(starts[ACCURACY.COV], (at) => block.readInt16BE(at) / 2);
  return {
    point: ifPresent(starts[ACCURACY.APC], (at) => [block.readUInt16BE(at) / 2, block.readUInt16BE(at + 2) / 2]),
    xy: root && root * Math.abs(root),
    place: ifPresent(starts[ACCURACY.APW], (at) => ({
      lat: block.readUInt16BE(at) * DEGREES,
      lon: block.readUInt16BE(at + 2) * DEGREES,
    })),
    velocity: ifPresent(starts[ACCURACY.ATV], (at) => [block[at] / 4, block[at + 1] / 4]),
  };
}

/** A flag of I062/080, which is clear if the item ends before the flag's byte. */
function statusFlag(block: Buffer, at: number | undefined, [byte, mask]: number[]): boolean {
  if (at === undefined) return false;
  for (let before = 0; before < byte; before++) if (!(block[at + before] & 1)) return false;
  return (block[at + byte] & mask) !== 0;
}

/** The tracker's own estimate, of the kind that it trusts more, or else the flight level last measured. */
function readAltitude(block: Buffer, starts: number[]): Report['altitude'] {
  type Altitude = Report['altitude'];
  const geometric = ifPresent<Altitude>(starts[ITEM.I130], (at) => ({
    metres: block.readInt16BE(at) * 6.25 * FOOT,
    datum: 'ellipsoid',
  }));
  // The first bit of I062/135 says that the QNH has been applied, and the other fifteen are signed.
  const barometric =
    ifPresent<Altitude>(starts[ITEM.I135], (at) => ({
      metres: ((block.readUInt16BE(at) << 17) >> 17) * 25 * FOOT,
      datum: block[at] & 0x80 ? undefined : 'pressure',
    })) ??
    ifPresent<Altitude>(starts[ITEM.I136], (at) => ({ metres: block.readInt16BE(at) * 25 * FOOT, datum: 'pressure' }));
  return statusFlag(block, starts[ITEM.I080], GEOMETRIC_IS_BETTER)
    ? (geometric ?? barometric)
    : (barometric ?? geometric);
}

function readReport(block: Buffer, offset: number, starts: number[]): Report {
  return {
    offset,
    source: ifPresent(starts[ITEM.I010], (at) => [block[at], block[at + 1]]),
    trackNumber: ifPresent(starts[ITEM.I040], (at) => block.readUInt16BE(at)),
    timeOfDay: ifPresent(starts[ITEM.I070], (at) => block.readUIntBE(at, 3) / 128),
    place: ifPresent(starts[ITEM.I105], (at) => ({
      lat: block.readInt32BE(at) * DEGREES,
      lon: block.readInt32BE(at + 4) * DEGREES,
    })),
    altitude: readAltitude(block, starts),
    climb: ifPresent(starts[ITEM.I220], (at) => (block.readInt16BE(at) * 6.25 * FOOT) / 60),
    point: ifPresent(starts[ITEM.I100], (at) => [block.readIntBE(at, 3) / 2, block.readIntBE(at + 3, 3) / 2]),
    velocity: ifPresent(starts[ITEM.I185], (at) => [block.readInt16BE(at) / 4, block.readInt16BE(at + 2) / 4]),
    accuracies: ifPresent(starts[ITEM.I500], (at) => readAccuracies(block, at)),
    flags: FLAGS.filter((flag) => statusFlag(block, starts[ITEM.I080], STATUS[flag])),
  };
}

/** The records of a data block, or undefined if they do not fill it exactly: then none of them can be trusted. */
export function readBlock(block: Buffer): Report[] | undefined {
  const reports: Report[] = [];
  for (let at = BLOCK_HEADER; at < block.length;) {
    const starts: number[] = [];
    const end = locate(ITEM_LAYOUTS, block, at, starts);
    if (Number.isNaN(end) || starts.length === 0) return undefined;
    reports.push(readReport(block, at, starts));
    at = end;
  }
  return reports;
}

/** Why a record is of no use, if so. */
export function flawOf({ source, trackNumber, timeOfDay, place }: Report): string | undefined {
  if (!source) return 'the record has no data source (I062/010)';
  if (trackNumber === undefined) return 'the record has no track number (I062/040)';
  if (timeOfDay === undefined) return 'the record has no time (I062/070)';
  if (place && (Math.abs(place.lat) > 90 || Math.abs(place.lon) > 180)) return "the record's position is off the globe";
  return undefined;
}
