import type { MissionAndPolicy } from '../manager/manager.js';
import type { ResolvedMission } from '../missions/resolve.js';
import type { ViewOrders } from '../wire/schemas/view.js';
import type { Content, Kind } from './batch.js';
import { CLOSED, FORMAT, type Header, type Subject } from './format.js';
import { bankLine, missionLine } from './mission-lines.js';
import { VERSION } from './version.js';

/** A mission and its policy, with the settings that they came from. */
export interface Latest extends MissionAndPolicy {
  resolved: ResolvedMission;
}

export interface Sink {
  add(kind: Kind, content: Content): void;
  end(cause: string): Promise<void>;
}

/** Is told all that happens to one stream, in the order in which its manager meets it. */
export class Journal {
  private latest: MissionAndPolicy | undefined;

  constructor(
    private readonly subject: Subject,
    private readonly sink: Sink,
  ) {}

  /** A message is about to be answered under `latest`. Its bytes are copied at once. It has none if it was refused unread. */
  message(frame: Content | undefined, latest: Latest): void {
    if (latest.mission !== this.latest?.mission || latest.policy !== this.latest.policy) this.takeUp(latest);
    if (frame !== undefined) this.sink.add('message', frame);
  }

  reply(json: Content): void {
    this.sink.add('reply', json);
  }

  orders(orders: ViewOrders): void {
    this.sink.add('line', JSON.stringify({ orders }));
  }

  /** Resolves when the file is complete, or has failed. */
  end(cause = CLOSED): Promise<void> {
    return this.sink.end(cause);
  }

  private takeUp({ mission, policy, resolved }: Latest): void {
    const { sink, latest: before } = this;
    if (!before) {
      const made = { version: VERSION, node: process.version, started: new Date().toISOString() };
      sink.add('line', JSON.stringify({ journal: FORMAT, ...made, ...this.subject } satisfies Header));
    }
    const isReplaced = mission !== before?.mission;
    if (isReplaced) sink.add('line', missionLine(resolved));
    if (policy.bank !== (isReplaced ? undefined : before.policy.bank)) sink.add('line', bankLine(policy));
    this.latest = { mission, policy };
  }
}
