import { createHash, randomBytes } from 'node:crypto';

/* HTTP digest authentication, RFC 7616. Node gives and takes headers with one character for each byte. */

export interface Login {
  username: string;
  password: string;
}

/** The parameters of a `WWW-Authenticate: Digest`, by their names in lower case. */
export type Challenge = Record<string, string | undefined>;

/** The strongest first. */
const HASHES = new Map([
  ['SHA-512-256', 'sha512-256'],
  ['SHA-256', 'sha256'],
  ['MD5', 'md5'],
]);

const algorithmOf = ({ algorithm = 'MD5' }: Challenge): string => algorithm.toUpperCase().replace(/-SESS$/, '');
const inBytes = (text: string): string => Buffer.from(text).toString('latin1');
const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** The strongest of a header's challenges that can be answered. */
export function challengeIn(header = ''): Challenge | undefined {
  const offered: Challenge[] = [];
  // A word with no value names the scheme of the parameters that follow it.
  for (const [, name, text, token] of header.matchAll(/([\w-]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s,]*)))?/g)) {
    const value = text?.replace(/\\(.)/g, '$1') ?? token;
    if (value === undefined) offered.push({ scheme: name.toLowerCase() });
    else if (offered.length > 0) offered.at(-1)![name.toLowerCase()] = value;
  }
  const digests = offered.filter(({ scheme }) => scheme === 'digest');
  return [...HASHES.keys()].flatMap((name) => digests.filter((one) => algorithmOf(one) === name))[0];
}

/** The `Authorization` for a request, which is the `count`th to answer this challenge. */
export function authorization(
  challenge: Challenge,
  login: Login,
  { method, uri, body }: { method: string; uri: string; body: Buffer },
  count: number,
  cnonce = randomBytes(16).toString('hex'),
): string {
  const { realm = '', nonce = '', algorithm, opaque } = challenge;
  const hash = (...parts: string[]): string =>
    createHash(HASHES.get(algorithmOf(challenge))!)
      .update(parts.join(':'), 'latin1')
      .digest('hex');
  const qop = ['auth', 'auth-int'].find((one) => challenge.qop?.split(/[\s,]+/).includes(one));
  const [username, nc] = [inBytes(login.username), count.toString(16).padStart(8, '0')];

  const secret = hash(username, realm, inBytes(login.password));
  const key = /-sess$/i.test(algorithm ?? '') ? hash(secret, nonce, cnonce) : secret;
  const request = qop === 'auth-int' ? hash(method, uri, hash(body.toString('latin1'))) : hash(method, uri);
  const response = qop ? hash(key, nonce, nc, cnonce, qop, request) : hash(key, nonce, request);

  const texts = Object.entries({ username, realm, nonce, uri, response, opaque, cnonce: qop && cnonce });
  const tokens = Object.entries({ algorithm, qop, nc: qop && nc });
  const fields = [
    ...texts.flatMap(([name, text]) => (text === undefined ? [] : `${name}=${quoted(text)}`)),
    ...tokens.flatMap(([name, token]) => (token === undefined ? [] : `${name}=${token}`)),
  ];
  return `Digest ${fields.join(', ')}`;
}
