import { createHash, randomBytes, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { request as plainRequest, type IncomingMessage } from 'node:http';
import { Agent, request as secureRequest } from 'node:https';
import { checkServerIdentity, type TLSSocket } from 'node:tls';
import { messageOf, quote } from '../../wire/problem.js';
import { inTime, LoginRefused } from '../device.js';
import { authorization, challengeIn, type Challenge, type Login } from './digest.js';
import { escape, find, findAll, parseXml, textOf, type Element } from './xml.js';

const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';

/** A recorder's profiles for all its channels take less than this. */
const MOST_BYTES = 2 ** 22;

export interface Access {
  login?: Login;
  /** For HTTPS, as PEM: the authorities to trust, or the camera's own certificate. */
  authority?: string;
  /** The seconds that an answer may take. */
  timeout: number;
}

/** One of a camera's services, and the addresses at which it may be, the likeliest first. */
export interface Service {
  namespace: string;
  urls: URL[];
}

/** The camera has understood a request, and refuses it. `codes` are those of the fault, without their prefixes. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly codes: string[],
  ) {
    super(message);
  }
}

interface Answer {
  response: IncomingMessage;
  envelope: Element | undefined;
}

/** WS-Security's UsernameToken, whose digest is Base64(SHA-1(nonce + created + password)). */
function securityHeader({ username, password }: Login, now: number): string {
  const [nonce, created] = [randomBytes(16), new Date(now).toISOString()];
  const digest = createHash('sha1').update(nonce).update(created).update(password).digest('base64');
  return [
    `<s:Header><Security s:mustUnderstand="1" xmlns="${WSS}-wssecurity-secext-1.0.xsd"><UsernameToken>`,
    `<Username>${escape(username)}</Username>`,
    `<Password Type="${WSS}-username-token-profile-1.0#PasswordDigest">${digest}</Password>`,
    `<Nonce EncodingType="${WSS}-soap-message-security-1.0#Base64Binary">${nonce.toString('base64')}</Nonce>`,
    `<Created xmlns="${WSS}-wssecurity-utility-1.0.xsd">${created}</Created>`,
    '</UsernameToken></Security></s:Header>',
  ].join('');
}

/** A camera's own certificate seldom has the name by which it is reached, and needs none if it is the one trusted. */
function agentTrusting(ca: string | undefined): Agent {
  const own = ca && new X509Certificate(ca).fingerprint256;
  return new Agent({
    ca,
    checkServerIdentity: (host, shown) => (shown.fingerprint256 === own ? undefined : checkServerIdentity(host, shown)),
  });
}

async function bodyOf(response: IncomingMessage): Promise<string> {
  let body = '';
  for await (const text of response.setEncoding('utf8')) {
    if ((body += text).length > MOST_BYTES) throw new Error('its answer has no end');
  }
  return body;
}

/** Calls a camera's operations, and logs in by both means of the ONVIF Core Specification. It follows no redirect. */
export class SoapClient {
  /** The milliseconds by which the camera's clock is ahead. It refuses a login that is not of its own present. */
  clockLead = 0;
  private readonly agent: Agent;
  private readonly underWay = new Set<{ destroy(error: Error): void }>();
  /** By origin: the last challenge, and how often it has been answered. */
  private readonly challenges = new Map<string, { challenge: Challenge; count: number }>();
  private isClosed = false;

  constructor(private readonly access: Access) {
    this.agent = agentTrusting(access.authority);
  }

  /** Returns the operation's response. A service's address is given up for its next if no camera answers there. */
  async call(service: Service, operation: string, content = '', { anonymous = false } = {}): Promise<Element> {
    const { namespace, urls } = service;
    const body = `<s:Body><${operation} xmlns="${namespace}">${content}</${operation}></s:Body>`;
    const login = anonymous ? undefined : this.access.login;
    try {
      const response = this.responseIn(await this.send(urls[0], `${namespace}/${operation}`, body, login), operation);
      service.urls = [urls[0]];
      return response;
    } catch (error) {
      if (error instanceof Fault || error instanceof LoginRefused || urls.length === 1) throw error;
      service.urls = urls.slice(1);
      return this.call(service, operation, content, { anonymous });
    }
  }

  close(): void {
    this.isClosed = true;
    for (const request of this.underWay) request.destroy(new Error('the connection is closed'));
  }

  /** Answers a challenge once. The last one is answered unasked, to spare a request. */
  private async send(url: URL, action: string, body: string, login: Login | undefined): Promise<Answer> {
    const attempt = (): Promise<Answer> => {
      const header = login ? securityHeader(login, Date.now() + this.clockLead) : '';
      const bytes = Buffer.from(
        `<s:Envelope xmlns:s="http://www.w3.org/2003/05/soap-envelope">${header}${body}</s:Envelope>`,
      );
      const headers: Record<string, string> = {
        'Content-Type': `application/soap+xml;charset=utf-8;action="${action}"`,
      };
      const known = this.challenges.get(url.origin);
      const request = { method: 'POST', uri: url.pathname + url.search, body: bytes };
      if (login && known) headers.Authorization = authorization(known.challenge, login, request, ++known.count);
      return inTime(this.post(url, headers, bytes), this.access.timeout);
    };
    const first = await attempt();
    const challenge = first.response.statusCode === 401 && challengeIn(first.response.headers['www-authenticate']);
    if (!challenge) return first;
    this.challenges.set(url.origin, { challenge, count: 0 });
    return login ? attempt() : first;
  }

  private async post(url: URL, headers: Record<string, string>, body: Buffer): Promise<Answer> {
    if (this.isClosed) throw new Error('the connection is closed');
    const [send, agent] = url.protocol === 'https:' ? [secureRequest, this.agent] : [plainRequest, false];
    const request = send(url, { method: 'POST', headers, agent }).on('error', () => {});
    this.underWay.add(request);
    try {
      const [response] = (await once(request.end(body), 'response')) as [IncomingMessage];
      return { response, envelope: parseXml(await bodyOf(response)) };
    } catch (error) {
      if (!(request.socket as TLSSocket | null)?.authorizationError) throw error;
      const advice = "set ONVIF_CA_FILE to its authority's certificate, or to its own";
      throw new Error(`its certificate is not trusted (${messageOf(error)}); ${advice}`, { cause: error });
    } finally {
      this.underWay.delete(request);
    }
  }

  private responseIn({ response: { statusCode }, envelope }: Answer, operation: string): Element {
    const response = find(envelope, 'Body', `${operation}Response`);
    if (response) return response;
    const fault = find(envelope, 'Body', 'Fault');
    const codes = findAll(find(fault, 'Code'), 'Value').map((value) => textOf(value).replace(/.*:/, ''));
    const reason = textOf(fault, 'Reason', 'Text') || textOf(fault, 'faultstring') || codes.at(-1);
    if (statusCode === 401 || statusCode === 403 || /authori[sz]|authenticat/i.test([reason, ...codes].join())) {
      const what = this.access.login ? `refuses the login for ${operation}; check` : 'needs a login; set';
      throw new LoginRefused(`it ${what} ONVIF_USER and ONVIF_PASSWORD`);
    }
    if (!fault) throw new Error(`its answer to ${operation}, with HTTP status ${statusCode}, is not ONVIF's`);
    throw new Fault(`it answers ${operation} with ${reason ? quote(this.withoutLogin(reason)) : 'a fault'}`, codes);
  }

  /** A camera's fault may repeat what it was sent. */
  private withoutLogin(text: string): string {
    const { login } = this.access;
    return login ? text.replaceAll(login.password, '…').replaceAll(login.username, '…') : text;
  }
}
