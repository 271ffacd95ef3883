import { isIP } from 'node:net';
import type { IncomingHttpHeaders } from 'node:http';
import { Problem, quote } from '../../wire/problem.js';

export function isLoopback(name: string): boolean {
  return ['localhost', '::1', '[::1]'].includes(name) || (isIP(name) === 4 && name.startsWith('127.'));
}

/** A web page can point a public name at this machine, but not an address or a name without a dot. */
function cannotBeRebound(name: string): boolean {
  return isIP(name) !== 0 || !name.includes('.');
}

/**
 * Without keys, any web page the user opens could drive the service. This refuses other pages by their Origin, and
 * DNS rebinding by its Host.
 */
export function checkHostAndOrigin(
  { host = '', origin }: IncomingHttpHeaders,
  { allowedHosts, allowAnonymous }: { allowedHosts: string[]; allowAnonymous: boolean },
): void {
  const name = host.toLowerCase().replace(/:\d+$/, '');
  if (!isLoopback(name) && !allowedHosts.includes(name) && !(allowAnonymous && cannotBeRebound(name))) {
    throw new Problem(
      'foreign-host',
      `The Host ${quote(host)} is refused. Add its name to ALLOWED_HOSTS, or set API_KEYS.`,
    );
  }
  if (origin === undefined) return;
  const page = URL.canParse(origin) ? new URL(origin) : undefined;
  if (page?.host !== host.toLowerCase() && !allowedHosts.includes(page?.hostname ?? '')) {
    throw new Problem(
      'foreign-origin',
      `The Origin ${quote(origin)} is refused. Add its name to ALLOWED_HOSTS, or set API_KEYS.`,
    );
  }
}
