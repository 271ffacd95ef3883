import { messageOf } from '../wire/problem.js';
import type { ScheduleReply } from '../wire/replies.js';
import type { MissionStatus } from '../wire/schemas/mission-status.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { ScheduleRequest } from '../wire/schemas/schedule.js';
import { responseError } from './errors.js';
import { SchedulerStream, type StreamOptions } from './stream.js';

/** A client for the service. Its methods reject with a `Problem` when the service refuses. */
export class SchedulerClient {
  private readonly base: URL;
  private readonly headers: Record<string, string>;

  /** `url` is the service's root, such as `http://127.0.0.1:8080`. */
  constructor({ url, key }: { url: string; key?: string }) {
    if (!/^(http|ws)s?:\/\//.test(url) || !URL.canParse(url))
      throw new Error('The URL must start with http:// or https://.');
    this.base = new URL(url.replace(/^ws/, 'http').replace(/\/*$/, '/'));
    this.headers = key ? { authorization: `Bearer ${key}` } : {};
  }

  /** With `wait`, resolves when the mission's policy is trained. */
  putMission(id: string, config: MissionConfig, { wait = false } = {}): Promise<MissionStatus> {
    return this.request('PUT', this.route(id, wait ? '?wait=true' : ''), config);
  }

  getMission(id: string): Promise<MissionStatus> {
    return this.request('GET', this.route(id));
  }

  deleteMission(id: string): Promise<void> {
    return this.request('DELETE', this.route(id));
  }

  schedule(id: string, request: ScheduleRequest): Promise<ScheduleReply> {
    return this.request('POST', this.route(id, '/schedule'), request);
  }

  /** Connects at its first `plan` or `tick`. */
  stream(id: string, options: StreamOptions): SchedulerStream {
    const url = this.route(id, '/stream');
    url.protocol = url.protocol.replace('http', 'ws');
    if (options.label) url.searchParams.set('label', options.label);
    if (options.simulated) url.searchParams.set('simulated', 'true');
    return new SchedulerStream(url, this.headers, options);
  }

  private route(id: string, rest = ''): URL {
    return new URL(`v1/missions/${encodeURIComponent(id)}${rest}`, this.base);
  }

  private async request<Result>(method: string, url: URL, body?: object): Promise<Result> {
    const headers = { ...this.headers, ...(body && { 'content-type': 'application/json' }) };
    const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) }).catch((error: Error) => {
      throw new Error(`Cannot reach ${url.origin}: ${messageOf(error.cause ?? error)}`, { cause: error });
    });
    const text = await response.text();
    if (!response.ok) throw responseError(response.status, text);
    return (text ? JSON.parse(text) : undefined) as Result;
  }
}
