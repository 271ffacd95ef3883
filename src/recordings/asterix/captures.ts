// Network captures, as tcpdump (pcap) and Wireshark (pcapng) save them.
import { readPayload } from './blocks.js';
import { BLOCK_HEADER, CAT062 } from './cat062.js';
import type { Framing } from './splitter.js';
import type { TrackCollector } from './tracks.js';
import { findDatagram, isKnownLink } from './udp.js';

const LONGEST_PACKET = 2 ** 18;

const PCAP_MAGIC = [0xa1b2c3d4, 0xa1b23c4d];
const PCAP_FILE_HEADER = 24;
const PCAP_HEADER = 16;

const SECTION = 0x0a0d0d0a;
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const [INTERFACE, SIMPLE_PACKET, ENHANCED_PACKET] = [1, 3, 6];
const MOST_INTERFACES = 1024;

function word(bytes: Buffer, at: number, littleEndian: boolean): number {
  return littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
}

/** Whether the lengths of data blocks add up to the payload's, as those of other traffic do only by chance. */
function isAsterix(payload: Buffer): boolean {
  let at = 0;
  while (at + BLOCK_HEADER < payload.length && payload.readUInt16BE(at + 1) > 0) at += payload.readUInt16BE(at + 1);
  return at > 0 && at === payload.length;
}

/** Reads the ASTERIX in captured packets, and passes over other traffic. */
class PacketReader {
  /** On these, what is not ASTERIX is damage. */
  private readonly ports = new Set<number>();

  constructor(private readonly tracks: TrackCollector) {}

  checkLink(linkType: number, offset: number): void {
    if (isKnownLink(linkType)) return;
    this.tracks.onFault(`offset ${offset}`, `packets of link type ${linkType} cannot be read; capture Ethernet or IP`);
  }

  read(packet: Buffer, offset: number, linkType: number): void {
    const datagram = findDatagram(packet, linkType);
    if (!datagram) return;
    const { port, start, end } = datagram;
    const payload = packet.subarray(start, end);
    if (isAsterix(payload)) this.ports.add(port);
    else if (!this.ports.has(port) && payload[0] !== CAT062) return;
    readPayload(payload, offset + start, this.tracks);
    if (end > packet.length) {
      const cause = `the datagram lacks its last ${end - packet.length} bytes: it was fragmented, or the capture cut it`;
      this.tracks.onFault(`offset ${offset + start}`, cause);
    }
  }
}

function pcap(tracks: TrackCollector, littleEndian: boolean): Framing {
  const packets = new PacketReader(tracks);
  let linkType: number | undefined;
  let snapLength = 0;
  /** Whether an editor has cut the last packet that was read. */
  let isEdited: boolean | undefined;
  return {
    name: 'packet',
    headerLength: PCAP_HEADER,
    lengthAt(bytes, at) {
      if (linkType === undefined) return PCAP_FILE_HEADER;
      const [captured, sent] = [word(bytes, at + 8, littleEndian), word(bytes, at + 12, littleEndian)];
      // A packet is shorter than it was sent if the capture cut its end, or an editor its first headers.
      return captured > 0 && captured <= sent && sent <= LONGEST_PACKET ? PCAP_HEADER + captured : 0;
    },
    accept(frame, offset, searching) {
      if (linkType === undefined) {
        snapLength = word(frame, 16, littleEndian);
        linkType = word(frame, 20, littleEndian) & 0xffff;
        packets.checkLink(linkType, offset);
        return true;
      }
      const packet = frame.subarray(PCAP_HEADER);
      const isShort = packet.length < word(frame, 12, littleEndian) && packet.length !== snapLength;
      // Among whole packets a short one may be a damaged header, so it must hold just one datagram.
      const isDoubtful = searching || (isShort && isEdited === false);
      if (isDoubtful && findDatagram(packet, linkType)?.end !== packet.length) return false;
      isEdited = isShort;
      packets.read(packet, offset + PCAP_HEADER, linkType);
      return true;
    },
  };
}

function pcapng(tracks: TrackCollector): Framing {
  const packets = new PacketReader(tracks);
  let linkTypes: number[] = [];
  let littleEndian = true;
  const orderAt = (bytes: Buffer, at: number): boolean =>
    bytes.readUInt32LE(at) === SECTION ? bytes.readUInt32LE(at + 8) === BYTE_ORDER_MAGIC : littleEndian;
  return {
    name: 'packet',
    headerLength: 12,
    lengthAt(bytes, at) {
      const length = word(bytes, at + 4, orderAt(bytes, at));
      return length >= 12 && length % 4 === 0 && length <= 2 * LONGEST_PACKET ? length : 0;
    },
    accept(block, offset) {
      const order = orderAt(block, 0);
      // A block ends with its length again.
      if (word(block, block.length - 4, order) !== block.length) return false;
      littleEndian = order;
      const type = word(block, 0, order);
      if (type === SECTION) linkTypes = [];
      if (type === INTERFACE && linkTypes.length < MOST_INTERFACES) {
        linkTypes.push(order ? block.readUInt16LE(8) : block.readUInt16BE(8));
        packets.checkLink(linkTypes.at(-1)!, offset);
      }
      if (type !== SIMPLE_PACKET && type !== ENHANCED_PACKET) return true;
      if (type === ENHANCED_PACKET && block.length < 32) return false;
      const [start, link] = type === SIMPLE_PACKET ? [12, 0] : [28, word(block, 8, order)];
      if (link >= linkTypes.length) return false;
      // Padding and options follow the packet.
      const end = Math.min(start + word(block, type === SIMPLE_PACKET ? 8 : 20, order), block.length - 4);
      packets.read(block.subarray(start, end), offset + start, linkTypes[link]);
      return true;
    },
  };
}

/** The framing of a capture that starts with `head`, if it is one. */
export function captureFraming(head: Buffer): ((tracks: TrackCollector) => Framing) | undefined {
  if (head.length < 4) return undefined;
  if (head.readUInt32LE(0) === SECTION) return pcapng;
  const littleEndian = [true, false].find((order) => PCAP_MAGIC.includes(word(head, 0, order)));
  return littleEndian === undefined ? undefined : (tracks) => pcap(tracks, littleEndian);
}
