import type { MissionAndPolicy } from '../../manager/manager.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { Place, StreamThreads } from '../threads/stream-threads.js';
import { estimateWork, LIGHT_WORK } from '../threads/work.js';
import { Responder, type Answer, type Frame, type ResponderState } from './responder.js';

/** Answers a tracker's frames: on the main thread until one of them is heavy, and from then on on another. */
export class Stream {
  private home: Responder | Place;
  /** The mission and policy that its thread has. */
  private sent: MissionAndPolicy | undefined;

  constructor(
    readonly source: Source,
    active: MissionAndPolicy,
    private readonly threads: StreamThreads,
  ) {
    this.home = new Responder(active);
  }

  answer(frame: Frame, latest: MissionAndPolicy, watched: boolean): Answer | Promise<Answer> {
    let state: ResponderState | undefined;
    if (this.home instanceof Responder) {
      this.home.latest = latest;
      const bytes = frame instanceof Uint8Array ? frame.length : 0;
      const known = this.home.manager.tracks.count;
      let work = estimateWork(latest.mission, bytes, known);
      if (work <= LIGHT_WORK) {
        // Only now can its tracks be counted. Decoding changes nothing, so a thread can still start from the bytes.
        const command = this.home.decode(frame);
        const sent = command.type === 'error' ? 0 : (command.tracks?.ids.length ?? 0);
        work = estimateWork(latest.mission, bytes, Math.max(known, sent));
        if (work <= LIGHT_WORK) return this.home.answer(command, watched);
      }
      state = this.home.state();
      this.home = this.threads.place(work);
    }
    const { mission, policy } = latest;
    const changed = mission !== this.sent?.mission || policy !== this.sent.policy;
    this.sent = latest;
    const update = changed ? { mission, bank: policy.bank, state } : undefined;
    return this.home.thread.worker.call('answer', [this.home.id, frame, watched, update]);
  }

  watchFrame(): Uint8Array | Promise<Uint8Array> {
    const { home, source } = this;
    return home instanceof Responder
      ? home.watchFrame(source)
      : home.thread.worker.call('watchFrame', [home.id, source]);
  }

  end(): void {
    if (!(this.home instanceof Responder)) void this.threads.release(this.home);
  }
}
