import type { TrainingSettings } from '../../micro/training.js';
import type { Bank } from '../../training/bank.js';
import type { MissionDocument, Reading } from '../../store/document.js';
import { BELOW_TICKS, Threads } from '../../threads/threads.js';
import type { Mission } from '../../model/mission.js';
import { asList, isObject, readJson } from '../../wire/json.js';
import { Problem } from '../../wire/problem.js';
import { REQUESTS, type RequestAnswer, type RequestKind } from './requests.js';
import { tasks, type Tasks } from './tasks.js';
import { estimateWork, LIGHT_WORK } from './work.js';

/** Up to this size, parsing takes a few milliseconds and stays on the main thread. */
const SMALL_BYTES = 256 * 1024;

/** A byte of map costs more than a byte of tracks. */
const SMALL_MISSION_BYTES = 16 * 1024;

const MOST_WAITING = { small: 2000, large: 32 };

/** Microseconds of light requests in one turn of the event loop. A burst beyond that goes to the threads. */
const TURN_WORK = 4 * LIGHT_WORK;

const WORKER = new URL('task-worker', import.meta.url);

/** Decides where work runs, so that no client's request holds up another's tick. */
export class TaskRunner {
  private turnWork = 0;
  // Two pools, so that a request never queues behind a map.
  private readonly requests: Threads<Tasks>;
  /** Its thread ends soon after its work, which gives a map's memory back. */
  private readonly maps = new Threads<Tasks>(WORKER, {
    maxThreads: 1,
    niceIncrement: BELOW_TICKS,
    idleTimeout: 1000,
    // With a limit of 2 GB or more, V8 lets a heap grow to four times what is alive before it collects.
    resourceLimits: { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1536 },
  });

  constructor(keepWarm: boolean) {
    this.requests = new Threads(WORKER, { minThreads: keepWarm ? 1 : 0, maxThreads: 4, niceIncrement: BELOW_TICKS });
    // A thread that cannot start fails its first request, which logs the cause.
    if (keepWarm) this.requests.call('warmUp', []).catch(() => {});
  }

  async answer(kind: RequestKind, body: Buffer, mission: Mission, watched = false): Promise<RequestAnswer> {
    const small = body.length <= SMALL_BYTES;
    if (small && this.turnWork < TURN_WORK) {
      const request = readJson(body);
      const { tracks = [], ticks } = isObject(request) ? request : {};
      const planned = kind === 'schedule' ? 0 : typeof ticks === 'number' && ticks > 1 ? ticks : 1;
      const work = estimateWork(mission, body.length, asList(tracks).length, planned);
      if (this.turnWork === 0) setImmediate(() => (this.turnWork = 0));
      this.turnWork += Math.min(work, LIGHT_WORK);
      if (work <= LIGHT_WORK) return REQUESTS[kind](request, mission, watched);
    }
    this.refuseIfBusy(this.requests, small ? 'small' : 'large');
    return this.requests.call('answer', [kind, body, mission, watched]);
  }

  async readMission(body: Buffer): Promise<MissionDocument> {
    this.refuseIfBusy(this.maps);
    return body.length <= SMALL_MISSION_BYTES ? tasks.readMission(body) : this.maps.call('readMission', [body]);
  }

  async readStoredMission(config: Uint8Array, bytes: number): Promise<Reading> {
    return bytes <= SMALL_MISSION_BYTES
      ? tasks.readStoredMission(config, bytes)
      : this.maps.call('readStoredMission', [config, bytes]);
  }

  async roadLines(config: Uint8Array, configBytes: number): Promise<Uint8Array> {
    this.refuseIfBusy(this.maps);
    return configBytes <= SMALL_MISSION_BYTES ? tasks.roadLines(config) : this.maps.call('roadLines', [config]);
  }

  async readBank(body: Buffer, settings: TrainingSettings): Promise<Bank> {
    this.refuseIfBusy(this.maps);
    return body.length <= SMALL_BYTES ? tasks.readBank(body, settings) : this.maps.call('readBank', [body, settings]);
  }

  async close(): Promise<void> {
    await Promise.all([this.requests, this.maps].map((threads) => threads.close()));
  }

  /** Waiting requests hold their bodies in memory, so there is a limit to them. */
  private refuseIfBusy(threads: Threads<Tasks>, size: keyof typeof MOST_WAITING = 'large'): void {
    if (threads.waiting < MOST_WAITING[size]) return;
    throw new Problem(
      'busy',
      `The limit on ${size} requests waiting their turn is ${MOST_WAITING[size]}. Try again shortly.`,
    );
  }
}
