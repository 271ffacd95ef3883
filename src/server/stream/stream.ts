import type { Journal, Latest } from '../../journal/journal.js';
import { explain } from '../../manager/explain/explain.js';
import type { MissionAndPolicy } from '../../manager/manager.js';
import type { Mission } from '../../model/mission.js';
import type { Warning } from '../../model/track.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import type { ViewOrders } from '../../wire/schemas/view.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { Metrics } from '../metrics.js';
import { serialOf } from '../threads/copies.js';
import { SMALL_BYTES, type Gauge, type Verdict } from '../threads/gauge.js';
import { Overruns } from '../threads/overruns.js';
import { pack } from '../threads/packed-mission.js';
import type { Place, StreamThreads } from '../threads/stream-threads.js';
import type { Update } from '../threads/stream-worker.js';
import { parseFrame, Responder, sizeOf, type Answer, type Frame, type Parsed } from './responder.js';

/** Long, because a stream may be slow only on the rare tick that ranks. */
const OVERRUN_MEMORY = 10_000;

/** Answers a tracker's frames: on the main thread or a shared one while they are known to be light, and then on its own. */
export class Stream {
  /** At most one of these two is set. Neither is before the first frame, since even starting may be heavy. */
  private responder: Responder | undefined;
  private place: Place | undefined;
  /** The mission and policy that its thread has. */
  private sent: MissionAndPolicy | undefined;
  private readonly overruns = new Overruns(OVERRUN_MEMORY);
  /** The mission and the size for which it was last found light. */
  private light: { mission: Mission; tracks: number } | undefined;
  /** Settles when the frame in hand has been answered. */
  private inHand: Promise<Answer> | undefined;
  private ended = false;

  constructor(
    readonly source: Source,
    private readonly gauge: Gauge,
    private readonly threads: StreamThreads,
    private readonly metrics: Metrics,
    private readonly journal?: Journal,
  ) {}

  answer(frame: Frame, latest: Latest, watched: boolean): Answer | Promise<Answer> {
    const { journal } = this;
    journal?.message(frame instanceof Uint8Array ? frame : undefined, latest);
    const note = (answer: Answer): Answer => {
      journal?.reply(answer.text);
      return answer;
    };
    const answer = this.route(frame, latest, watched);
    return answer instanceof Promise ? (this.inHand = answer.then(note)) : note(answer);
  }

  /** Only after the first answer. */
  watchFrame(): Uint8Array | Promise<Uint8Array> {
    return this.responder ? this.responder.watchFrame(this.source) : this.threads.watchFrame(this.place!, this.source);
  }

  /** An operator's orders, between two frames. Returns what could not be done. Only after the first answer. */
  async obey(orders: ViewOrders): Promise<Warning[]> {
    // Otherwise they might overtake a frame that waits for its trial or its batch, and the journal could not tell.
    await this.inHand?.catch(() => {});
    this.journal?.orders(orders);
    return this.responder ? this.responder.manager.obey(orders) : this.threads.obey(this.place!, orders);
  }

  /** Only after the first answer. */
  async explain(track: string): Promise<Explanation | undefined> {
    return this.responder ? explain(this.responder.manager, track) : this.threads.explain(this.place!, track);
  }

  end(): void {
    this.ended = true;
    void this.journal?.end();
    this.threads.leaveMain(this);
    if (this.place) void this.threads.release(this.place);
  }

  private route(frame: Frame, latest: MissionAndPolicy, watched: boolean): Answer | Promise<Answer> {
    if (this.ended) throw new Error('The stream has ended.');
    const isHeavy = this.overruns.tooMany || (frame instanceof Uint8Array && frame.length > SMALL_BYTES);
    if (this.place?.thread.batches)
      return this.answerOnShared(frame, latest, watched, isHeavy ? Infinity : this.light!.tracks);
    if (this.place || isHeavy) return this.answerOnThread(frame, latest, watched);
    const startedAt = performance.now();
    const parsed = parseFrame(frame);
    const light = this.isLight(parsed, latest);
    if (light instanceof Promise) return light.then(() => this.route(frame, latest, watched));
    if (!light) return this.answerOnThread(frame, latest, watched);
    if (!this.responder) this.place = this.threads.placeLight(this);
    if (this.place) return this.route(frame, latest, watched);

    this.responder ??= new Responder(latest);
    this.responder.latest = latest;
    const answer = this.responder.answer(parsed, watched, this.metrics.tally);
    this.overruns.note(performance.now() - startedAt);
    return answer;
  }

  private isLight(parsed: Parsed, { mission }: MissionAndPolicy): Verdict {
    const manager = this.responder?.manager;
    const job = { kind: 'stream', tracks: sizeOf(parsed, manager) } as const;
    if (this.light?.mission === mission && manager?.mission === mission && job.tracks <= this.light.tracks) return true;
    const light = this.gauge.isLight(mission, job);
    if (light === true) this.light = { mission, tracks: job.tracks };
    // A mission that has been replaced stays in force to the end of its dwell.
    return light === true && manager && manager.mission !== mission ? this.gauge.isLight(manager.mission, job) : light;
  }

  /** The shared thread parses the frame, and sends it back unanswered if it has more than so many `tracks`. */
  private async answerOnShared(
    frame: Frame,
    latest: MissionAndPolicy,
    watched: boolean,
    tracks: number,
  ): Promise<Answer> {
    const [{ mission }, place] = [latest, this.place!];
    if (mission !== this.light!.mission || tracks > this.light!.tracks) {
      const isLight = await this.gauge.isLight(mission, { kind: 'stream', tracks });
      if (this.ended) throw new Error('The stream has ended.');
      if (!isLight) return this.threads.moveOut(place).then(() => this.route(frame, latest, watched));
      this.light = { mission, tracks };
    }
    const outcome = await this.threads.answerLight(place, frame, watched, tracks, this.updateFor(latest));
    if (typeof outcome === 'number') return this.answerOnShared(frame, latest, watched, outcome);
    const [text, outsideGoal, ms] = outcome;
    this.overruns.note(ms);
    return { text, outsideGoal };
  }

  private answerOnThread(frame: Frame, latest: MissionAndPolicy, watched: boolean): Promise<Answer> {
    const update = this.updateFor(latest);
    this.responder = undefined;
    this.threads.leaveMain(this);
    this.place ??= this.threads.place();
    return this.threads.answer(this.place, frame, watched, update);
  }

  /** What its thread has yet to be told. */
  private updateFor(latest: MissionAndPolicy): Update | undefined {
    const { responder, sent } = this;
    const { mission, policy } = latest;
    if (mission === sent?.mission && policy === sent.policy) return undefined;
    this.sent = latest;
    // A stream that has moved holds a copy of its own, and would take any other for a replacement.
    if (mission === sent?.mission && !this.place?.thread.batches) return { bank: policy.bank, first: false };
    // The snapshot must know whether its mission is still the latest, or it would never take up the new one.
    if (responder) responder.latest = latest;
    // Posted with a snapshot that holds it, a mission arrives as the same object, and so is not taken for a new one.
    const posted =
      responder?.manager.mission === mission
        ? mission
        : { packed: pack(mission), serial: serialOf(mission), policySerial: serialOf(policy) };
    return { mission: posted, bank: policy.bank, first: !sent, state: responder?.state() };
  }
}
