import type { TrainingSettings } from '../micro/training.js';
import type { Bank } from '../missions/bank.js';
import type { MissionDocument } from '../missions/document.js';
import { Threads } from '../missions/threads.js';
import type { Mission } from '../model/mission.js';
import type { Command } from '../wire/commands.js';
import { Problem } from '../wire/problem.js';
import type { ErrorReply } from '../wire/replies.js';
import { answerSchedule, tasks, type ScheduleAnswer, type Tasks } from './tasks.js';
import { TimeSlicer } from './time-slicer.js';

/** Up to this size, parsing takes a few milliseconds and stays on the main thread. */
export const SMALL_BYTES = 256 * 1024;

/** A byte of map costs more than a byte of tracks. */
const SMALL_MISSION_BYTES = 16 * 1024;

const MOST_WAITING = { small: 2000, large: 32 };

const WORKER = new URL('task-worker', import.meta.url);

/** Decides where work runs, so that no client's request holds up another's tick. */
export class Workshop {
  readonly slicer = new TimeSlicer();
  private readonly requests = new Threads<Tasks>(WORKER, {
    maxThreads: 2,
    niceIncrement: process.platform === 'linux' ? 2 : 0,
  });
  /** Apart from `requests`, so that a large tick never queues behind a map or a schedule request. */
  private readonly frames = new Threads<Tasks>(WORKER, { maxThreads: 4 });

  schedule(body: Buffer, mission: Mission, watched: boolean): Promise<ScheduleAnswer> {
    this.refuseIfBusy(body.length);
    if (body.length <= SMALL_BYTES) return this.slicer.run(answerSchedule(body, mission, watched));
    return this.requests.call('schedule', [body, mission, watched]);
  }

  async readMission(body: Uint8Array): Promise<MissionDocument> {
    return body.length <= SMALL_MISSION_BYTES ? tasks.readMission(body) : this.requests.call('readMission', [body]);
  }

  async readBank(body: Buffer, settings: TrainingSettings): Promise<Bank> {
    return body.length <= SMALL_BYTES
      ? tasks.readBank(body, settings)
      : this.requests.call('readBank', [body, settings]);
  }

  async roadLines(config: Uint8Array): Promise<Uint8Array> {
    return config.length <= SMALL_MISSION_BYTES ? tasks.roadLines(config) : this.requests.call('roadLines', [config]);
  }

  decodeLargeFrame(frame: Buffer, mission: Mission): Promise<Command | ErrorReply> {
    return this.frames.call('decodeFrame', [frame, mission]);
  }

  /** Waiting requests hold their bodies in memory, so there is a limit to them. */
  refuseIfBusy(bytes: number): void {
    const size = bytes <= SMALL_BYTES ? 'small' : 'large';
    if ((size === 'small' ? this.slicer : this.requests).waiting < MOST_WAITING[size]) return;
    throw new Problem(
      'busy',
      `The limit on ${size} requests waiting their turn is ${MOST_WAITING[size]}. Try again shortly.`,
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.requests.close(), this.frames.close()]);
  }
}
