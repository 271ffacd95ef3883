import { Manager, type MissionAndPolicy } from '../manager/manager.js';
import { Policy } from '../micro/policy.js';
import { trainingSettings } from '../micro/training.js';
import { resolveMission } from '../missions/resolve.js';
import { readBank } from '../training/bank.js';
import { checker } from '../wire/check.js';
import { errorReply } from '../wire/commands.js';
import { readJson } from '../wire/json.js';
import { Problem } from '../wire/problem.js';
import type { Reply } from '../wire/replies.js';
import { ViewOrdersSchema, type ViewOrders } from '../wire/schemas/view.js';
import type { Entry, Exchange } from './format.js';
import { Damage } from './lines.js';

const checkOrders = checker<ViewOrders>(ViewOrdersSchema);

/** A message that has been answered again. */
export interface Step {
  /** Counts the stream's messages from 1. */
  number: number;
  /** Undefined if it could not be parsed. */
  message?: unknown;
  /** Undefined if it was never answered. */
  recorded: unknown;
  reply: Reply;
}

const isExchange = (entry: Entry): entry is Exchange => ['message', 'frame', 'reply'].some((key) => key in entry);

/** Puts a journal's entries to a new manager, as its stream's own met them. */
export class Replay {
  messages = 0;
  /** Why the journal ends, once that has been read. */
  end: string | undefined;
  private latest: MissionAndPolicy | undefined;
  private started: Manager | undefined;

  get manager(): Manager {
    if (!this.latest) throw new Damage('it has no mission');
    return (this.started ??= new Manager(() => this.latest!));
  }

  /** The stream's own time: its client's, or else the seconds of its ticks so far. */
  get time(): number {
    return this.manager.time ?? this.manager.intake.clock.elapsed;
  }

  take(entry: Entry): Step | undefined {
    if (isExchange(entry)) return { ...this.answer(entry), recorded: entry.reply, number: ++this.messages };
    try {
      this.change(entry);
    } catch (error) {
      throw error instanceof Problem ? new Damage(`it holds settings that cannot be used: ${error.message}`) : error;
    }
    return undefined;
  }

  private change(entry: Exclude<Entry, Exchange>): void {
    if ('mission' in entry) {
      const { mission } = resolveMission(structuredClone(entry.mission));
      this.latest = { mission, policy: new Policy(mission) };
    } else if ('bank' in entry) this.install(entry.bank);
    else if ('orders' in entry) this.manager.obey(checkOrders(entry.orders));
    else if ('end' in entry) this.end = String(entry.end);
  }

  private install(bank: unknown): void {
    if (!this.latest) throw new Damage('it has no mission');
    const { mission } = this.latest;
    this.latest = {
      mission,
      policy: new Policy(mission, bank ? readBank(bank, trainingSettings(mission)) : undefined),
    };
  }

  private answer({ message, frame, reply }: Exchange): Pick<Step, 'message' | 'reply'> {
    const { manager } = this;
    if (message === undefined && frame === undefined) return { reply: reply as Reply };
    try {
      if (frame !== undefined) message = readJson(Buffer.from(frame, 'latin1'));
    } catch (error) {
      if (error instanceof Problem) return { reply: errorReply(error) };
      throw error;
    }
    return { message, reply: manager.handle(message) };
  }
}
