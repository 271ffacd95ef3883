import ggencoder, { type AisMessage } from 'ggencoder';
import { velocityOf } from '../course.js';
import { Recent } from '../recent.js';
import type { AisClass, Place, TrackRecord } from '../record.js';
import { stampIn, type Stamp } from '../stamps.js';
import type { LineParser } from '../text-reader.js';
import type { AisClock, Report } from './clock.js';
import { AIS_SENTENCE, readAisSentence, readOtherSentence, satelliteTime, stampForNext, utcOf } from './sentences.js';

/* The layouts of AIS messages, and the values for "not available", are those of ITU-R M.1371. */

interface Layout {
  aisClass: AisClass;
  /** How many are needed. */
  bits: number;
  /** The speed that stands for none. */
  noSpeed: number;
  /** Where the UTC second is. */
  second?: number;
}

const CLASS_A: Layout = { aisClass: 'A', bits: 143, noSpeed: 102.3, second: 137 };
const CLASS_B: Layout = { aisClass: 'B', bits: 139, noSpeed: 102.3, second: 133 };
const [BASE_STATION, LONG_RANGE] = [4, 27];
const POSITION_REPORTS: Record<number, Layout> = {
  1: CLASS_A,
  2: CLASS_A,
  3: CLASS_A,
  9: { aisClass: 'SAR', bits: 134, noSpeed: 1023, second: 128 },
  18: CLASS_B,
  19: CLASS_B,
  [LONG_RANGE]: { aisClass: 'A', bits: 94, noSpeed: 63 },
};
const [NO_COURSE, NO_ALTITUDE] = [360, 4095];
/** Where a base station's year, month, day, hour, minute and second start, and where the last ends. */
const UTC_BITS = [38, 52, 56, 61, 66, 72, 78];

function placeOf(message: AisMessage): Place | undefined {
  // The library reads a long-range report's position without its signs.
  const [lat = NaN, lon = NaN] =
    message.aistype === LONG_RANGE
      ? [message.GetInt(62, 17, true) / 600, message.GetInt(44, 18, true) / 600]
      : [message.lat, message.lon];
  if (!(Math.abs(lat) <= 90 && Math.abs(lon) <= 180)) return undefined;
  const { alt: altitude = NO_ALTITUDE } = message;
  return altitude === NO_ALTITUDE ? { lat, lon } : { lat, lon, altitude };
}

function reportOf(message: AisMessage): Report | undefined {
  const { aistype, immsi, sog, cog } = message;
  const layout = POSITION_REPORTS[aistype!];
  if (!layout) return undefined;
  if (6 * message.msglen < layout.bits) throw new Error(`the report of type ${aistype} is cut short`);
  const position = placeOf(message);
  if (!position) return undefined;
  const record: Report['record'] = { id: String(immsi), time: NaN, position };
  const velocity = velocityOf(sog < layout.noSpeed ? sog : undefined, cog < NO_COURSE ? cog : undefined);
  if (velocity) record.velocity = velocity;
  record.aisClass = layout.aisClass;
  if (aistype === LONG_RANGE) record.coarse = true;
  const second = layout.second && message.GetInt(layout.second, 6);
  return { record, second: second! < 60 ? second : undefined };
}

const timeOfBaseStation = (message: AisMessage): Stamp | undefined =>
  utcOf(UTC_BITS.slice(1).map((end, k) => message.GetInt(UTC_BITS[k], end - UTC_BITS[k])));

/** Gives a record for each position report of another vessel. */
export class AisParser implements LineParser {
  private readonly messages = new Recent<{ fragments: object; stamp?: Stamp } | undefined>();
  private nextStamp: Stamp | undefined;
  private readonly counts = { other: 0, ownShip: 0, ais: 0 };

  constructor(
    private readonly clock: AisClock,
    private readonly utcOffset = 0,
  ) {}

  parse(line: string): void {
    if (AIS_SENTENCE.test(line)) return this.parseAis(line);
    const sentence = readOtherSentence(line);
    if (!sentence && line.startsWith('#')) return;
    if (!sentence) throw new Error('it is no NMEA sentence, which would start like "!AIVDM,"');
    this.counts.other++;
    this.nextStamp = stampForNext(sentence.fields) ?? this.nextStamp;
    const stamp = stampIn(sentence.around, this.utcOffset) ?? satelliteTime(sentence.fields);
    if (stamp) this.clock.set(stamp);
  }

  take(isLast: boolean): TrackRecord[] {
    return this.clock.take(isLast);
  }

  whyEmpty(): string | undefined {
    const { other, ownShip, ais } = this.counts;
    if (ais > 0) return `none of its ${ais} AIS messages from other stations is a vessel's position`;
    if (ownShip > 0) return 'its AIS sentences are all of the own ship (VDO), and other vessels come as VDM';
    return other > 0 ? `it has ${other} NMEA sentences, but none of AIS, which would start like "!AIVDM,"` : undefined;
  }

  private parseAis(line: string): void {
    const { text, isOwnShip, part, parts, group, around } = readAisSentence(line);
    const earlier = part > 1 ? this.messages.get(group) : undefined;
    const stamp = (around && stampIn(around, this.utcOffset)) || (earlier?.stamp ?? this.nextStamp);
    this.nextStamp = undefined;
    if (isOwnShip) return void this.counts.ownShip++;

    const fragments = earlier?.fragments ?? {};
    const message = new ggencoder.AisDecode(text, fragments);
    if (parts > 1) this.messages.set(group, part < parts ? { fragments, stamp } : undefined);
    // A lost fragment is usual on the air.
    if (part < parts || message.error) return;
    if (message.aistype === undefined) throw new Error('the payload has a character that AIS does not use');

    const report = reportOf(message);
    this.counts.ais++;
    if (report) return this.clock.hear(report, stamp);
    const utc = message.aistype === BASE_STATION && !stamp && timeOfBaseStation(message);
    if (utc) this.clock.hearBaseStation(message.immsi, utc);
    else if (stamp) this.clock.set(stamp);
  }
}
