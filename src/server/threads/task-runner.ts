import { setImmediate as nextTurn } from 'node:timers/promises';
import type { TrainingSettings } from '../../micro/training.js';
import type { Bank } from '../../training/bank.js';
import type { MissionDocument, Reading, StoredSurvey } from '../../store/document.js';
import { BELOW_TICKS, Threads } from '../../threads/threads.js';
import type { ResolvedMission } from '../../missions/resolve.js';
import type { Mission } from '../../model/mission.js';
import { isObject, readJson, tracksIn } from '../../wire/json.js';
import { SMALL_BYTES, type Gauge } from './gauge.js';
import { Lane, type Caller } from './lane.js';
import { Overruns } from './overruns.js';
import { pack } from './packed-mission.js';
import { REQUESTS, type RequestAnswer, type RequestKind } from './requests.js';
import type { Job } from './samples.js';
import type { Tasks } from './tasks.js';

/** A larger mission may hold a map. */
const SMALL_MISSION_BYTES = 16 * 1024;

/** Of requests in one turn of the event loop. */
const TURN_MS = 20;

/** A burst that needs more turns than this goes to the threads. For less, starting them would cost more than it saves. */
const MOST_TURNS = 5;

/** Short, because a mission's many requests meet every pause of a busy machine. */
const OVERRUN_MEMORY = 10;

const WORKER = new URL('task-worker', import.meta.url);

function jobOf(kind: RequestKind, request: unknown): Job {
  const ticks = isObject(request) && typeof request.ticks === 'number' ? request.ticks : 1;
  return { kind, tracks: tracksIn(request), ticks: kind === 'looks' ? ticks : 1 };
}

/** Decides where a request's work runs, so that it holds up no tick. Missions and banks are always read on a thread. */
export class TaskRunner {
  private turnMs = 0;
  /** The last in the line of work that a stream may be waiting for. */
  private loading: Promise<unknown> = Promise.resolve();
  private readonly overruns = new WeakMap<Mission, Overruns>();
  // Two lanes, so that a request never queues behind a map.
  private readonly requests: Lane;
  /** Its thread ends soon after its work, which gives a map's memory back. */
  private readonly maps = new Lane(
    new Threads<Tasks>(WORKER, {
      maxThreads: 1,
      niceIncrement: BELOW_TICKS,
      idleTimeout: 1000,
      // With a limit of 2 GB or more, V8 lets a heap grow to four times what is alive before it collects.
      resourceLimits: { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 1536 },
    }),
  );

  constructor(
    private readonly gauge: Gauge,
    keepWarm: boolean,
  ) {
    const options = { minThreads: keepWarm ? 1 : 0, maxThreads: 4, niceIncrement: BELOW_TICKS };
    this.requests = new Lane(new Threads(WORKER, options));
  }

  /** Starts a thread before the first mission needs it. */
  async start(): Promise<void> {
    // A thread that cannot start fails its first request, which logs the cause.
    await this.load((threads) => threads.call('start', [])).catch(() => {});
  }

  async answer(
    kind: RequestKind,
    body: Buffer,
    mission: Mission,
    gone: AbortSignal,
    watched = false,
  ): Promise<RequestAnswer> {
    const small = body.length <= SMALL_BYTES;
    for (let turn = 0; small && turn < MOST_TURNS; turn++) {
      if (turn > 0) await nextTurn();
      if (this.turnMs >= TURN_MS) continue;
      const request = this.inTurn(() => readJson(body));
      const job = jobOf(kind, request);
      const light = this.gauge.isLight(mission, job);
      if (light === true) {
        return this.inTurn(
          () => REQUESTS[kind](request, mission, watched),
          (ms) => this.review(mission, job, ms),
        );
      }
      if (!(await light)) break;
    }
    return this.requests.run((threads, stop) => threads.call('answer', [kind, body, pack(mission), watched], stop), {
      gone,
      size: small ? 'small' : 'large',
    });
  }

  /** A write that has begun is finished, even if its client goes. */
  readMission(body: Buffer, gone: AbortSignal): Promise<MissionDocument> {
    const [lane, size] = this.laneFor(body.length <= SMALL_MISSION_BYTES);
    return lane.run((threads) => threads.call('readMission', [body]), { gone, size });
  }

  readBank(body: Buffer, settings: TrainingSettings, gone: AbortSignal): Promise<Bank> {
    const [lane, size] = this.laneFor(body.length <= SMALL_BYTES);
    return lane.run((threads) => threads.call('readBank', [body, settings]), { gone, size });
  }

  readStoredMission(config: Uint8Array, bytes: number): Promise<Reading> {
    const read = (threads: Threads<Tasks>): Promise<Reading> => threads.call('readStoredMission', [config, bytes]);
    return bytes <= SMALL_BYTES ? this.load(read) : this.maps.run(read);
  }

  readSurveyed(survey: StoredSurvey): Promise<ResolvedMission | undefined> {
    return this.load((threads) => threads.call('resolveSurveyed', [survey]));
  }

  roadLines(config: Uint8Array, configBytes: number, gone: AbortSignal): Promise<Uint8Array> {
    const [lane, size] = this.laneFor(configBytes <= SMALL_MISSION_BYTES);
    return lane.run((threads, stop) => threads.call('roadLines', [config], stop), { gone, size });
  }

  async close(): Promise<void> {
    await Promise.all([this.requests.close(), this.maps.close()]);
  }

  /** One at a time. For two, the pool would start another thread, which takes far longer than reading a mission. */
  private load<Result>(task: (threads: Threads<Tasks>) => Promise<Result>): Promise<Result> {
    const result = this.loading.then(() => this.requests.run(task));
    this.loading = result.catch(() => {});
    return result;
  }

  private laneFor(small: boolean): [Lane, Caller['size']] {
    return small ? [this.requests, 'small'] : [this.maps, 'large'];
  }

  /** Does work here, and charges its time to this turn of the event loop. */
  private inTurn<Result>(work: () => Result, took?: (ms: number) => void): Result {
    if (this.turnMs === 0) setImmediate(() => (this.turnMs = 0));
    const startedAt = performance.now();
    try {
      return work();
    } finally {
      const ms = performance.now() - startedAt;
      this.turnMs += ms;
      took?.(ms);
    }
  }

  private review(mission: Mission, job: Job, ms: number): void {
    const overruns = this.overruns.get(mission) ?? new Overruns(OVERRUN_MEMORY);
    this.overruns.set(mission, overruns);
    overruns.note(ms);
    if (!overruns.tooMany) return;
    this.gauge.overrule(mission, job);
    this.overruns.delete(mission);
  }
}
