import { messageOf } from '../wire/problem.js';
import { responseError } from './errors.js';

/** The service's routes over HTTP. A refusal rejects with its `Problem`. */
export class Api {
  readonly base: URL;
  readonly headers: Record<string, string>;

  constructor(url: string, key?: string) {
    if (!/^(http|ws)s?:\/\//.test(url) || !URL.canParse(url))
      throw new Error('The URL must start with http:// or https://.');
    this.base = new URL(url.replace(/^ws/, 'http').replace(/\/*$/, '/'));
    this.headers = key ? { authorization: `Bearer ${key}` } : {};
  }

  route(mission: string, rest = ''): URL {
    return new URL(`v1/missions/${encodeURIComponent(mission)}${rest}`, this.base);
  }

  socketRoute(mission: string, rest: string, { label = '', simulated = false } = {}): URL {
    const url = this.route(mission, rest);
    url.protocol = url.protocol.replace('http', 'ws');
    if (label) url.searchParams.set('label', label);
    if (simulated) url.searchParams.set('simulated', 'true');
    return url;
  }

  async request<Result>(method: string, url: URL, body?: unknown, headers = {}): Promise<Result> {
    const text = await (await this.send(method, url, body, headers)).text();
    return (text ? JSON.parse(text) : undefined) as Result;
  }

  async send(method: string, url: URL, body?: unknown, more = {}): Promise<Response> {
    const headers = { ...this.headers, ...more, ...(body !== undefined && { 'content-type': 'application/json' }) };
    const response = await fetch(url, { method, headers, body: JSON.stringify(body) }).catch((error: Error) => {
      throw new Error(`Cannot reach ${url.origin}: ${messageOf(error.cause ?? error)}`, { cause: error });
    });
    if (!response.ok) throw responseError(response.status, await response.text());
    return response;
  }
}
