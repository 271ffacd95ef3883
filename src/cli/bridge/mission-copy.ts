import { isDeepStrictEqual } from 'node:util';
import type { SchedulerClient } from '../../client/client.js';
import { messageOf, Problem, PROBLEM_STATUS } from '../../wire/problem.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import { pause } from '../pace.js';

const POLL_SECONDS = 1;
const PATIENCE_MS = 5000;

/** The bridge's copy of its mission, which follows the service's until `signal` aborts. */
export class MissionCopy {
  /** Replaced when the mission is. */
  config: MissionConfig | undefined;
  private revision: string | null = null;

  constructor(
    private readonly client: SchedulerClient,
    private readonly service: { url: string; key?: string },
    private readonly id: string,
    private readonly signal: AbortSignal,
    private readonly log: (line: string) => void,
  ) {}

  /** Waits for a service that is not up yet. */
  async load(): Promise<void> {
    for (let attempt = 0; !this.signal.aborted; attempt++) {
      try {
        return await this.refresh();
      } catch (error) {
        if (error instanceof Problem && PROBLEM_STATUS[error.code] < 500) throw error;
        if (attempt === 0) this.log(`warning: ${messageOf(error)}. Trying again every second.`);
        await pause(POLL_SECONDS, this.signal);
      }
    }
  }

  /** It reports no failure, since the stream meets the same one. */
  async follow(): Promise<void> {
    const { signal } = this;
    for (await pause(POLL_SECONDS, signal); !signal.aborted; await pause(POLL_SECONDS, signal)) {
      await this.refresh().catch(() => {});
    }
  }

  async refresh(): Promise<void> {
    // The revision first: a change between the two requests is then fetched again, and not missed.
    const revision = await this.askRevision();
    if (this.signal.aborted || (revision !== null && revision === this.revision)) return;
    const { config, warnings } = await this.client.getMission(this.id);
    this.revision = revision;
    if (isDeepStrictEqual(config, this.config)) return;
    this.config = config;
    for (const { code, detail } of warnings) this.log(`warning: ${code}: ${detail}`);
  }

  /** The ETag alone, since a mission may hold a large map. */
  private async askRevision(): Promise<string | null> {
    const { service, revision } = this;
    const url = `${service.url.replace(/^ws/, 'http').replace(/\/*$/, '')}/v1/missions/${encodeURIComponent(this.id)}`;
    const headers = {
      ...(service.key && { authorization: `Bearer ${service.key}` }),
      ...(revision && { 'if-none-match': revision }),
    };
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch(url, { method: 'HEAD', headers, signal }).catch(() => {});
    return response?.headers.get('etag') ?? null;
  }
}
