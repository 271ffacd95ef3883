import type { Warning } from '../../model/track.js';
import type { Reply } from '../../wire/replies.js';

const THREAD_SHARED: Warning = {
  code: 'thread-shared',
  detail:
    'The service has more heavy streams than STREAM_THREADS, so this one shares a thread, and its replies may wait ' +
    'seconds for the work of another. Raise STREAM_THREADS, or add a replica.',
};

/** As the manager repeats a warning that lasts. */
const REPEAT_MESSAGES = 600;

/** Warns the heavy streams of one thread while there is more than one. The manager knows nothing of threads. */
export class Sharing {
  /** The replies that each stream has had since the sharing began. */
  private readonly replies = new WeakMap<object, number>();

  /** A stream's reply, as JSON, with the warning if that is due. */
  tell(stream: object, text: string, isShared: boolean): string {
    const count = this.replies.get(stream) ?? 0;
    if (isShared && count % REPEAT_MESSAGES === 0) {
      const reply = JSON.parse(text) as Reply;
      // An error has no warnings, so the next reply brings it.
      if (reply.type === 'error') return text;
      text = JSON.stringify({ ...reply, warnings: [...(reply.warnings ?? []), THREAD_SHARED] });
    }
    this.replies.set(stream, isShared ? count + 1 : 0);
    return text;
  }
}
