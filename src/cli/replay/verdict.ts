import { differenceOf, type Difference } from '../../journal/difference.js';
import { CLOSED, type Header } from '../../journal/format.js';
import type { Step } from '../../journal/replay.js';
import { VERSION } from '../../journal/version.js';
import { quote } from '../../wire/problem.js';
import { count, timeText } from './words.js';

const LONGEST_VALUE = 200;

/** How the replies of a replay compare with those in its journal. It is also what `--json` prints. */
export class Verdict {
  replies = 0;
  different = 0;
  first?: Difference & { message: number; time: number };
  /** Why the journal ends, if it says. */
  end?: string;
  /** What kept the rest of it from being read. */
  damage?: string;

  constructor(readonly journal: Header) {}

  note({ number, recorded, reply }: Step, time: number): void {
    if (recorded === undefined) return;
    this.replies++;
    const difference = differenceOf(recorded, reply);
    if (!difference) return;
    this.different++;
    this.first ??= { message: number, time, ...difference };
  }

  sentences(): string[] {
    return [...this.comparison(), ...this.ending()];
  }

  private comparison(): string[] {
    const { replies, different, first, journal } = this;
    if (!first) return [replies === 0 ? 'It holds no reply.' : `Every reply is the same (${count(replies)}).`];
    const show = (value: unknown): string => JSON.stringify(value)?.slice(0, LONGEST_VALUE) ?? 'absent';
    const where = `The first is to message ${count(first.message)}, at ${timeText(first.time)}`;
    const what = `${first.pointer || 'the reply'} was ${show(first.recorded)}, and is now ${show(first.replayed)}`;
    const sentences = [`Replies differ (${count(different)} of ${count(replies)}). ${where}: ${what}.`];
    if (journal.version !== VERSION)
      sentences.push(`Another version made this file, ${quote(journal.version)}, and this is ${VERSION}.`);
    if (journal.node.split('.')[0] !== process.version.split('.')[0])
      sentences.push(`It was made under Node ${quote(journal.node)}, whose maths may round unlike ${process.version}.`);
    return sentences;
  }

  private ending(): string[] {
    if (this.damage || this.end === CLOSED) return [];
    if (this.end) return [`The journal stopped before its stream did: ${this.end}.`];
    return ['The journal has no end: its stream is still open, or its process was killed, or its disk was full.'];
  }
}
