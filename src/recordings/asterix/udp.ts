/** Where the IP header starts, by a capture's link type. */
const IP_START: Record<number, (packet: Buffer) => number> = {
  0: () => 4, // BSD loopback
  1: afterEthernet,
  101: () => 0, // raw IP
  108: () => 4, // OpenBSD loopback
  113: () => 16, // Linux "any"
  228: () => 0, // raw IPv4
  229: () => 0, // raw IPv6
  276: () => 20, // Linux "any", version 2
};

const VLAN_TAGS = [0x8100, 0x88a8, 0x9100];
const IP_TYPES = [0x0800, 0x86dd];
const UDP = 17;
const UDP_HEADER = 8;

function afterEthernet(packet: Buffer): number {
  for (let at = 12; at + 2 <= packet.length; at += 4) {
    const type = packet.readUInt16BE(at);
    if (!VLAN_TAGS.includes(type)) return IP_TYPES.includes(type) ? at + 2 : NaN;
  }
  return NaN;
}

export const isKnownLink = (linkType: number): boolean => linkType in IP_START;

function udpStart(packet: Buffer, ip: number): number {
  const version = packet[ip] >> 4;
  if (version === 6) return packet[ip + 6] === UDP ? ip + 40 : NaN;
  const isLaterFragment = (packet[ip + 6] & 0x1f) !== 0 || packet[ip + 7] !== 0;
  return version === 4 && packet[ip + 9] === UDP && !isLaterFragment ? ip + 4 * (packet[ip] & 0x0f) : NaN;
}

export interface Datagram {
  port: number;
  /** The payload's place in the packet. The end is past the packet's if the capture or a router cut it. */
  start: number;
  end: number;
}

/** The UDP datagram in a captured packet, if it holds one. */
export function findDatagram(packet: Buffer, linkType: number): Datagram | undefined {
  const at = isKnownLink(linkType) ? udpStart(packet, IP_START[linkType](packet)) : NaN;
  if (!(at + UDP_HEADER <= packet.length)) return undefined;
  return { port: packet.readUInt16BE(at + 2), start: at + UDP_HEADER, end: at + packet.readUInt16BE(at + 4) };
}
