import type { MissionAndPolicy } from '../../manager/manager.js';
import type { Source } from '../../wire/schemas/watch.js';
import type { StreamThreads, ThreadedResponder } from '../threads/stream-threads.js';
import { estimateWork, LIGHT_WORK } from '../threads/work.js';
import { Responder, type Answer, type Frame } from './responder.js';

/** Answers a tracker's frames: on the main thread until one of them is heavy, and from then on on another. */
export class Stream {
  private responder: Responder | ThreadedResponder;

  constructor(
    readonly source: Source,
    active: MissionAndPolicy,
    private readonly threads: StreamThreads,
  ) {
    this.responder = new Responder(active);
  }

  answer(frame: Frame, latest: MissionAndPolicy, watched: boolean): Answer | Promise<Answer> {
    if (this.responder instanceof Responder) {
      this.responder.latest = latest;
      const bytes = frame instanceof Uint8Array ? frame.length : 0;
      const known = this.responder.manager.tracks.count;
      let work = estimateWork(latest.mission, bytes, known);
      if (work <= LIGHT_WORK) {
        // Only now can its tracks be counted. Decoding changes nothing, so a thread can still start from the bytes.
        const command = this.responder.decode(frame);
        const sent = command.type === 'error' ? 0 : (command.tracks?.ids.length ?? 0);
        work = estimateWork(latest.mission, bytes, Math.max(known, sent));
        if (work <= LIGHT_WORK) return this.responder.answer(command, watched);
      }
      this.responder = this.threads.adopt(this.responder.state(), work);
    }
    return this.responder.answer(frame, latest, watched);
  }

  watchFrame(): Uint8Array | Promise<Uint8Array> {
    return this.responder.watchFrame(this.source);
  }

  end(): void {
    if (!(this.responder instanceof Responder)) void this.responder.release();
  }
}
