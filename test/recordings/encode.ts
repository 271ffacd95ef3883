// Writes CAT062 and its containers from the specification. It shares no code with the reader.
import { Readable } from 'node:stream';
import { Recording } from '../../src/recordings/read.js';

const UAP =
  '010 - 015 070 105 100 185 210 060 245 380 040 080 290 200 295 136 130 135 220 390 270 300 110 120 510 500 340 - - - - - RE SP';

export const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const join = (...parts) => Buffer.concat(parts.flat());

/** Big-endian whole numbers of `size` bytes each, in two's complement. */
export const ints = (size, ...values) =>
  join(
    values.map((value) =>
      hex(
        BigInt.asUintN(8 * size, BigInt(Math.round(value)))
          .toString(16)
          .padStart(2 * size, '0'),
      ),
    ),
  );

/** Presence flags, then the parts. `parts` has a hole for each that is absent. */
export function flagged(parts) {
  const flags = Buffer.alloc(Math.ceil((parts.findLastIndex(Boolean) + 1) / 7), 1);
  flags[flags.length - 1] = 0;
  parts.forEach((part, n) => part && (flags[Math.floor(n / 7)] |= 0x80 >> (n % 7)));
  return join(flags, parts.filter(Boolean));
}

/** `items` adds to or replaces the usual ones, by their numbers. */
export function record({ track = 1, time = 100, place, point, velocity = [10, -20], items = {} } = {}) {
  const all = {
    '010': ints(1, 7, 9),
    '070': ints(3, time * 128),
    105: place && ints(4, ...place.map((degrees) => (degrees * 2 ** 25) / 180)),
    100: point && ints(3, point[0] * 2, point[1] * 2),
    185: velocity && ints(2, velocity[0] * 4, velocity[1] * 4),
    '040': ints(2, track),
    '080': hex('00'),
    ...items,
  };
  return flagged(UAP.split(' ').map((name) => all[name]));
}

export const blockOf = (category, body) => join(ints(1, category), ints(2, body.length + 3), body);
export const block = (...records) => blockOf(62, join(records));

export const finalFrame = (payload) => join(ints(2, payload.length + 12), Buffer.alloc(6), payload, hex('a5a5a5a5'));

export function ipPacket(payload, { port = 8600, version = 4 } = {}) {
  const udp = join(ints(2, 40000, port, payload.length + 8, 0), payload);
  if (version === 6) return join(hex('60000000'), ints(2, udp.length), hex('1140'), Buffer.alloc(32), udp);
  return join(hex('4500'), ints(2, udp.length + 20), hex('0000 4000 4011 0000 7f000001 7f000001'), udp);
}

export const ethernet = (payload, options = {}) => join(Buffer.alloc(12), hex('0800'), ipPacket(payload, options));

const words = (little, ...values) => (little ? ints(4, ...values).swap32() : ints(4, ...values));

export const pcapPacket = (packet, little = true) => join(words(little, 1, 2, packet.length, packet.length), packet);
export const pcapHeader = (link = 1, little = true) =>
  join(words(little, 0xa1b2c3d4, little ? 0x00040002 : 0x00020004, 0, 0, 65535, link));
export const pcap = (packets, { link = 1, little = true } = {}) =>
  join(
    pcapHeader(link, little),
    packets.map((packet) => pcapPacket(packet, little)),
  );

function ngBlock(type, body) {
  const padded = join(body, Buffer.alloc(-body.length & 3));
  return join(words(true, type, padded.length + 12), padded, words(true, padded.length + 12));
}

export const pcapngHeader = join(
  ngBlock(0x0a0d0d0a, words(true, 0x1a2b3c4d, 1, -1, -1)),
  ngBlock(1, words(true, 1, 0)),
);
export const pcapngPacket = (packet) => ngBlock(6, join(words(true, 0, 0, 0, packet.length, packet.length), packet));

/** Each container, as the bytes that start a file and the bytes that carry one payload. */
export const CONTAINERS = {
  raw: { header: Buffer.alloc(0), wrap: (payload) => payload },
  final: { header: Buffer.alloc(0), wrap: finalFrame },
  pcap: { header: pcapHeader(), wrap: (payload) => pcapPacket(ethernet(payload)) },
  pcapng: { header: pcapngHeader, wrap: (payload) => pcapngPacket(ethernet(payload)) },
};

export const contain = ({ header, wrap }, payloads) => join(header, payloads.map(wrap));

/** What the reader makes of some bytes or text, given in pieces of a size. */
export async function read(content, options = {}, size = 2 ** 16) {
  const bytes = Buffer.from(content);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
    bytes.subarray(n * size, (n + 1) * size),
  );
  const result = { records: [], faults: [] };
  const listener = {
    onFault: (place, cause) => result.faults.push(`${place}: ${cause}`),
    onWarning: (text) => (result.warning = text),
  };
  const recording = await Recording.open(Readable.from(pieces));
  for await (const batch of recording.batches(options, listener)) result.records.push(...batch);
  return result;
}
