import type { Latest } from '../journal/journal.js';
import { Manager } from '../manager/manager.js';
import { planLooks } from '../manager/looks.js';
import { schedule } from '../manager/schedule.js';
import { Policy } from '../micro/policy.js';
import { trainingSettings } from '../micro/training.js';
import type { Decision, DwellReply, ErrorReply, LooksReply, PlanReply, Reply, ScheduleReply } from '../wire/replies.js';
import type { LooksRequest } from '../wire/schemas/looks.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { ScheduleRequest } from '../wire/schemas/schedule.js';
import type { ClientMessage, DwellMessage, PlanMessage, TickMessage } from '../wire/schemas/stream.js';
import { readBank, type Bank } from '../training/bank.js';
import { resolveMission } from '../missions/resolve.js';
import { TrainingPool } from '../training/training-pool.js';
import { recording } from './recording.js';

/** What a stream is to the service: one reply to each message. An unusable message gets an `error` reply. */
export interface StreamManager {
  handle(message: PlanMessage): PlanReply | ErrorReply;
  handle(message: DwellMessage): DwellReply | ErrorReply;
  handle(message: TickMessage): Decision | ErrorReply;
  handle(message: ClientMessage): Reply;
}

export interface RecordingManager extends StreamManager {
  /** Completes the journal, as the natural end of the process also does. Rejects if it could not all be written. */
  close(): Promise<void>;
}

/** One mission's scheduler, in this process. It takes and gives what the service does. */
export class Scheduler {
  private active: Latest;

  /** Throws a `Problem` if the mission is not valid, or the bank was trained for other settings. */
  constructor(config: MissionConfig, { bank }: { bank?: Bank } = {}) {
    const resolved = resolveMission(structuredClone(config));
    const { mission } = resolved;
    this.active = { resolved, mission, policy: new Policy(mission, bank && readBank(bank, trainingSettings(mission))) };
  }

  /** Throws a `Problem` if the request has the wrong shape. */
  schedule(request: ScheduleRequest): ScheduleReply {
    return schedule(this.active.mission, request).reply;
  }

  /** The coming ticks' looks. Throws a `Problem` if the request cannot be used. */
  looks(request: LooksRequest): LooksReply {
    return planLooks(this.active.mission, request);
  }

  /** With `record`, the manager writes a journal to that file, for `radar-scheduler replay`. */
  createManager(options: { record: string }): RecordingManager;
  createManager(options?: { record?: string }): StreamManager;
  createManager({ record }: { record?: string } = {}): StreamManager {
    const latest = (): Latest => this.active;
    const manager = new Manager(latest);
    if (record !== undefined) return recording(manager, latest, record) as RecordingManager;
    return { handle: (message: ClientMessage) => manager.handle(message) } as StreamManager;
  }

  /** Trains on worker threads. Managers use the provisional policy until the bank is ready. */
  async train(): Promise<Bank> {
    const { mission } = this.active;
    const pool = new TrainingPool();
    const bank = await pool.train(trainingSettings(mission)).finally(() => pool.close());
    this.active = { ...this.active, policy: new Policy(mission, bank) };
    return structuredClone(bank);
  }
}
