import { Manager, type Orders } from '../manager/manager.js';
import { scheduleSteps } from '../manager/schedule.js';
import { complete } from '../math/steps.js';
import { Policy } from '../micro/policy.js';
import { trainingSettings } from '../micro/training.js';
import type { Reply, ScheduleReply } from '../wire/replies.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import type { ScheduleRequest } from '../wire/schemas/schedule.js';
import type { ClientMessage } from '../wire/schemas/stream.js';
import { readBank, type Bank } from './bank.js';
import { resolveMission } from './resolve.js';
import { TrainingPool } from './training-pool.js';

/** What a stream is to the service: one reply to each message. An unusable message gets an `error` reply. */
export interface StreamManager {
  handle(message: ClientMessage): Reply;
}

/** One mission's scheduler, in this process. It takes and gives what the service does. */
export class Scheduler {
  private orders: Orders;

  /** Throws a `Problem` if the mission is not valid, or the bank was trained for other settings. */
  constructor(config: MissionConfig, { bank }: { bank?: Bank } = {}) {
    const { mission } = resolveMission(structuredClone(config));
    this.orders = { mission, policy: new Policy(mission, bank && readBank(bank, trainingSettings(mission))) };
  }

  /** Throws a `Problem` if the request has the wrong shape. */
  schedule(request: ScheduleRequest): ScheduleReply {
    return complete(scheduleSteps(this.orders.mission, request)).reply;
  }

  createManager(): StreamManager {
    const manager = new Manager(() => this.orders);
    return { handle: (message) => manager.handle(message) };
  }

  /** Trains on worker threads. Managers use the provisional policy until the bank is ready. */
  async train(): Promise<Bank> {
    const { mission } = this.orders;
    const pool = new TrainingPool();
    const bank = await pool.train(trainingSettings(mission)).finally(() => pool.close());
    this.orders = { mission, policy: new Policy(mission, bank) };
    return structuredClone(bank);
  }
}
