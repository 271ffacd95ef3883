import type { LooksReply, ScheduleReply } from '../wire/replies.js';
import type { LooksRequest } from '../wire/schemas/looks.js';
import type { MissionStatus } from '../wire/schemas/mission-status.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { ScheduleRequest } from '../wire/schemas/schedule.js';
import { Api } from './api.js';
import { SchedulerStream, type StreamOptions } from './stream.js';
import { untilTrained } from './training.js';

/** A client for the service. Its methods reject with a `Problem` when the service refuses. */
export class SchedulerClient {
  private readonly api: Api;

  /** `url` is the service's root, such as `http://127.0.0.1:8080`. */
  constructor({ url, key }: { url: string; key?: string }) {
    this.api = new Api(url, key);
  }

  /** With `wait`, resolves when the training of the mission's policy has ended, however long that takes. */
  async putMission(id: string, config: MissionConfig, { wait = false } = {}): Promise<MissionStatus> {
    const response = await this.api.send('PUT', this.api.route(id), config);
    const status = (await response.json()) as MissionStatus;
    if (!wait || status.policy.status !== 'training') return status;
    return untilTrained(
      (path, headers) => this.api.request('GET', this.api.route(id, path), undefined, headers),
      response.headers.get('etag') ?? '*',
    );
  }

  getMission(id: string): Promise<MissionStatus> {
    return this.api.request('GET', this.api.route(id));
  }

  deleteMission(id: string): Promise<void> {
    return this.api.request('DELETE', this.api.route(id));
  }

  schedule(id: string, request: ScheduleRequest): Promise<ScheduleReply> {
    return this.api.request('POST', this.api.route(id, '/schedule'), request);
  }

  /** Plans each sensor's looks for the coming ticks. Nothing is stored. */
  looks(id: string, request: LooksRequest): Promise<LooksReply> {
    return this.api.request('POST', this.api.route(id, '/looks'), request);
  }

  /** Connects at its first `plan` or `tick`. */
  stream(id: string, options: StreamOptions): SchedulerStream {
    return new SchedulerStream(this.api.socketRoute(id, '/stream', options), this.api.headers, options);
  }
}
