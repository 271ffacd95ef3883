import { messageOf } from '../wire/problem.js';
import type { LooksReply, ScheduleReply } from '../wire/replies.js';
import type { LooksRequest } from '../wire/schemas/looks.js';
import type { MissionStatus } from '../wire/schemas/mission-status.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { ScheduleRequest } from '../wire/schemas/schedule.js';
import { responseError } from './errors.js';
import { SchedulerStream, type StreamOptions } from './stream.js';
import { untilTrained } from './training.js';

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

  /** With `wait`, resolves when the training of the mission's policy has ended, however long that takes. */
  async putMission(id: string, config: MissionConfig, { wait = false } = {}): Promise<MissionStatus> {
    const response = await this.send('PUT', this.route(id), config);
    const status = (await response.json()) as MissionStatus;
    if (!wait || status.policy.status !== 'training') return status;
    return untilTrained(
      (path, headers) => this.request('GET', this.route(id, path), undefined, headers),
      response.headers.get('etag') ?? '*',
    );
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

  /** Plans each sensor's looks for the coming ticks. Nothing is stored. */
  looks(id: string, request: LooksRequest): Promise<LooksReply> {
    return this.request('POST', this.route(id, '/looks'), request);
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

  private async request<Result>(method: string, url: URL, body?: object, headers = {}): Promise<Result> {
    const text = await (await this.send(method, url, body, headers)).text();
    return (text ? JSON.parse(text) : undefined) as Result;
  }

  private async send(method: string, url: URL, body?: object, more = {}): Promise<Response> {
    const headers = { ...this.headers, ...more, ...(body && { 'content-type': 'application/json' }) };
    const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) }).catch((error: Error) => {
      throw new Error(`Cannot reach ${url.origin}: ${messageOf(error.cause ?? error)}`, { cause: error });
    });
    if (!response.ok) throw responseError(response.status, await response.text());
    return response;
  }
}
