// Nearly every reply is a decision with no lists. ws would write its header and its text apart, for which Node allocates
// and gathers; as one string it goes straight to the socket.
import type { Reply } from '../wire/replies.js';

// RFC 6455, 5.2: a whole text message, whose length follows in two bytes. Every such decision has 126 to 65,535.
const FINAL_TEXT = 0x81;
const TWO_BYTE_LENGTH = 126;

function isAscii(value: string | number | null | undefined): boolean {
  if (typeof value === 'string')
    for (let at = 0; at < value.length; at++) if (value.charCodeAt(at) > 0x7f) return false;
  return true;
}

/** The reply's WebSocket frame, a byte to a character. Undefined unless it is a decision with no lists, in ASCII. */
export function decisionFrame(reply: Reply): string | undefined {
  if (reply.type !== 'decision' || reply.queue || reply.allocation || reply.rejected || reply.warnings) return;
  if (!isAscii(reply.target) || !isAscii(reply.next) || !isAscii(reply.seq)) return;
  const text = JSON.stringify(reply);
  return String.fromCharCode(FINAL_TEXT, TWO_BYTE_LENGTH, text.length >> 8, text.length & 0xff) + text;
}
