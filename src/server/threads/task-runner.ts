import type { TrainingSettings } from '../../micro/training.js';
import type { Bank } from '../../training/bank.js';
import type { MissionDocument } from '../../store/document.js';
import { BELOW_TICKS, Threads } from '../../threads/threads.js';
import type { Mission } from '../../model/mission.js';
import { Problem } from '../../wire/problem.js';
import type { Parcel } from '../parcel.js';
import { answerSchedule, tasks, type ScheduleAnswer, type Tasks } from './tasks.js';
import { TimeSlicer } from '../time-slicer.js';

/** Up to this size, parsing takes a few milliseconds and stays on the main thread. */
export const SMALL_BYTES = 256 * 1024;

/** A byte of map costs more than a byte of tracks. */
const SMALL_MISSION_BYTES = 16 * 1024;

const MOST_WAITING = { small: 2000, large: 32 };

const WORKER = new URL('task-worker', import.meta.url);

/** Decides where work runs, so that no client's request holds up another's tick. */
export class TaskRunner {
  readonly slicer = new TimeSlicer();
  // Three pools, so that a large tick never queues behind a schedule request, nor that behind a map.
  private readonly frames = new Threads<Tasks>(WORKER, { maxThreads: 4 });
  private readonly requests = new Threads<Tasks>(WORKER, { maxThreads: 2, niceIncrement: BELOW_TICKS });
  /** Its thread ends soon after its work, which gives a map's memory back. */
  private readonly maps = new Threads<Tasks>(WORKER, { maxThreads: 1, niceIncrement: BELOW_TICKS, idleTimeout: 1000 });

  schedule(body: Buffer, mission: Mission, watched: boolean): Promise<ScheduleAnswer> {
    this.refuseIfBusy(body.length <= SMALL_BYTES ? this.slicer : this.requests);
    if (body.length <= SMALL_BYTES) return this.slicer.run(answerSchedule(body, mission, watched));
    return this.requests.call('schedule', [body, mission, watched]);
  }

  async readMission(body: Buffer): Promise<MissionDocument> {
    this.refuseIfBusy(this.maps);
    return body.length <= SMALL_MISSION_BYTES ? tasks.readMission(body) : this.maps.call('readMission', [body]);
  }

  async readStoredMission(config: Uint8Array, bytes: number): Promise<MissionDocument> {
    return bytes <= SMALL_MISSION_BYTES
      ? tasks.readStoredMission(config)
      : this.maps.call('readStoredMission', [config]);
  }

  async roadLines({ config, configBytes }: MissionDocument): Promise<Uint8Array> {
    this.refuseIfBusy(this.maps);
    return configBytes <= SMALL_MISSION_BYTES ? tasks.roadLines(config) : this.maps.call('roadLines', [config]);
  }

  async readBank(body: Buffer, settings: TrainingSettings): Promise<Bank> {
    this.refuseIfBusy(this.maps);
    return body.length <= SMALL_BYTES ? tasks.readBank(body, settings) : this.maps.call('readBank', [body, settings]);
  }

  decodeLargeFrame(frame: Buffer, mission: Mission): Promise<Parcel> {
    return this.frames.call('decodeFrame', [frame, mission]);
  }

  async close(): Promise<void> {
    await Promise.all([this.requests, this.frames, this.maps].map((threads) => threads.close()));
  }

  /** Waiting requests hold their bodies in memory, so there is a limit to them. */
  private refuseIfBusy(line: TimeSlicer | Threads<Tasks>): void {
    const size = line === this.slicer ? 'small' : 'large';
    if (line.waiting < MOST_WAITING[size]) return;
    throw new Problem(
      'busy',
      `The limit on ${size} requests waiting their turn is ${MOST_WAITING[size]}. Try again shortly.`,
    );
  }
}
