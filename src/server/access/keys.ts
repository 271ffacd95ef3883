import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { unescape } from 'node:querystring';

export type Role = 'operator' | 'tracker';

/** A browser cannot set a WebSocket's headers, so it offers two subprotocols: this one, then its key. */
export const KEY_PROTOCOL = 'bearer';

/** For pino. A key may be put in a URL's query by mistake, under any name, so no query is logged. */
export const WITHOUT_QUERIES = {
  // Where Fastify and its WebSocket plugin log a URL.
  paths: ['req.url', 'path'],
  censor: (url: unknown): unknown => (typeof url === 'string' ? url.replace(/[?#;&].*/s, '') : url),
};

/** Equal lengths let the comparison take constant time. */
function digest(key: string): Buffer {
  return createHash('sha256').update(key).digest();
}

export function presentedKey(headers: IncomingHttpHeaders): string | undefined {
  const bearer = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '');
  if (bearer) return bearer[1];
  const protocols = headers['sec-websocket-protocol']?.split(',').map((protocol) => protocol.trim());
  return protocols?.[0] === KEY_PROTOCOL && protocols[1] ? unescape(protocols[1]) : undefined;
}

export class Keyring {
  private readonly keys: { digest: Buffer; role: Role }[];

  constructor(apiKeys: string[], trackerKeys: string[]) {
    const as = (role: Role) => (key: string) => ({ digest: digest(key), role });
    this.keys = [...apiKeys.map(as('operator')), ...trackerKeys.map(as('tracker'))];
  }

  get empty(): boolean {
    return this.keys.length === 0;
  }

  /** Compares with every key, so that the time taken says nothing. A key in both lists has the lesser role. */
  roleOf(key: string): Role | undefined {
    const presented = digest(key);
    let role: Role | undefined;
    for (const known of this.keys) if (timingSafeEqual(known.digest, presented)) role = known.role;
    return role;
  }
}
