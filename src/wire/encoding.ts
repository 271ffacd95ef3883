/** A byte-order mark, or the zero bytes of Latin letters in UTF-16. The first that fits counts. */
const SIGNS: [encoding: string, fits: (head: Uint8Array) => boolean][] = [
  ['utf-8', startsWith(0xef, 0xbb, 0xbf)],
  ['utf-32le', startsWith(0xff, 0xfe, 0, 0)],
  ['utf-32be', startsWith(0, 0, 0xfe, 0xff)],
  ['utf-16le', startsWith(0xff, 0xfe)],
  ['utf-16be', startsWith(0xfe, 0xff)],
  ['utf-16le', (head) => head.every((byte, at) => at % 2 === 0 || byte === 0)],
  ['utf-16be', (head) => head.every((byte, at) => at % 2 === 1 || byte === 0)],
];

function startsWith(...mark: number[]): (head: Uint8Array) => boolean {
  return (head) => mark.every((byte, at) => head[at] === byte);
}

/** The encoding that the first bytes of a text show, if any, by the name that TextDecoder and iconv know it by. */
export function encodingOf(head: Uint8Array): string | undefined {
  return head.length < 2 ? undefined : SIGNS.find(([, fits]) => fits(head))?.[0];
}
