import { explain } from '../../manager/explain/explain.js';
import { sentencesOf } from '../../manager/explain/sentences.js';
import type { Manager } from '../../manager/manager.js';
import type { TrackId } from '../../model/track.js';
import { quote } from '../../wire/problem.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import { SAME_TIME, timeAdvice, toSeconds } from '../../wire/time.js';
import type { Moment } from './run.js';
import { secondsText, timeText } from './words.js';

/** An explanation, with what only the whole journal can tell. Times are the stream's own. */
export interface Finding extends Explanation {
  time: number;
  lastLookedAt: number | null;
  nextLookedAt: number | null;
}

/** The first and the last time of something. */
type Span = [number, number] | undefined;

const extended = (span: Span, time: number): Span => [span?.[0] ?? time, time];
const spanText = (span: Span): string => span!.map(timeText).join(' to ');

/** Asks how one track stood at the first message that reaches a time. */
export class Inquiry {
  private readonly at: number;
  private finding: Finding | undefined;
  private isReached = false;
  private lastLookedAt: number | null = null;
  private stream: Span;
  private known: Span;

  constructor(
    private readonly track: string,
    at: string,
  ) {
    const value = at.trim() && !Number.isNaN(Number(at)) ? Number(at) : at;
    this.at = toSeconds(value);
    if (Number.isNaN(this.at)) throw new Error(`--at ${timeAdvice(value)}`);
  }

  note({ time, reply, known, lookedAt }: Moment, manager: Manager): void {
    if (reply.type === 'error') return;
    const isIt = (id: TrackId): boolean => String(id) === this.track;
    this.stream = extended(this.stream, time);
    if (known.some(isIt)) this.known = extended(this.known, time);
    if (lookedAt.some(isIt)) {
      if (this.finding) this.finding.nextLookedAt ??= time;
      else this.lastLookedAt = time;
    }
    if (this.isReached || time < this.at - SAME_TIME || this.at < this.stream![0] - SAME_TIME) return;
    this.isReached = true;
    const explanation = explain(manager, this.track);
    this.finding = explanation && { time, ...explanation, lastLookedAt: this.lastLookedAt, nextLookedAt: null };
  }

  /** Throws if the journal has no such track at that time. */
  result(): Finding {
    if (this.finding) return this.finding;
    const [track, at] = [quote(this.track), timeText(this.at)];
    if (!this.isReached)
      throw new Error(
        `--at is ${at}, but the stream ${this.stream ? `runs from ${spanText(this.stream)}` : 'never started'}`,
      );
    if (!this.known) throw new Error(`the stream never had a track ${track}`);
    throw new Error(
      `there was no track ${track} at ${at}. It was first and last known at ${this.known.map(timeText).join(' and ')}`,
    );
  }
}

export function findingText(finding: Finding): string[] {
  const { time, lastLookedAt: last, nextLookedAt: next } = finding;
  const past =
    last === null
      ? 'It had not been looked at'
      : `It was last looked at ${secondsText(time - last)} before, at ${timeText(last)}`;
  const future =
    next === null
      ? 'no later look had it in the beam'
      : `was next looked at ${secondsText(next - time)} later, at ${timeText(next)}`;
  return [`At ${timeText(time)}:`, ...sentencesOf(finding), `${past}, and ${future}.`];
}
