import type { Steps } from '../math/steps.js';
import { ITEMS_PER_PIECE, jsonPieces } from '../wire/json-pieces.js';
import type { Reply, ScheduleReply } from '../wire/replies.js';

/** A reply as JSON. A long one is written and encoded in several steps. */
export function* replyText(reply: Reply | ScheduleReply): Steps<string | Buffer> {
  const { queue, rejected, warnings } = reply as Partial<ScheduleReply>;
  const longest = Math.max(queue?.length ?? 0, rejected?.length ?? 0, warnings?.length ?? 0);
  if (longest <= ITEMS_PER_PIECE) return JSON.stringify(reply);
  const pieces: Buffer[] = [];
  for (const piece of jsonPieces(reply)) {
    pieces.push(Buffer.from(piece));
    yield;
  }
  return Buffer.concat(pieces);
}
