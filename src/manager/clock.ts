import { Problem } from '../wire/problem.js';
import { SAME_TIME } from '../wire/time.js';

/** A stream's time, as its client tells it. It has no origin until a message gives one. */
export class Clock {
  /** Seconds of ticks since the stream opened. */
  elapsed = 0;
  // Kept apart so that adding ticks to a Unix time does not pile up rounding.
  private stated: number | undefined;
  private sinceStated = 0;

  get now(): number | undefined {
    return this.stated === undefined ? undefined : this.stated + this.sinceStated;
  }

  /** Seconds from now to a tick at `time`. Changes nothing. */
  gapTo(time: number | undefined, tickSeconds: number): number {
    const { now } = this;
    if (time === undefined || now === undefined) return tickSeconds;
    if (time < now - SAME_TIME) {
      const gap = (now - time).toPrecision(3);
      throw new Problem(
        'time-reversed',
        `The time is ${gap} s earlier than the stream's. A new plan restarts the clock.`,
      );
    }
    return Math.max(time - now, 0);
  }

  advance(seconds: number, time: number | undefined): void {
    this.elapsed += seconds;
    this.sinceStated = time === undefined ? this.sinceStated + seconds : 0;
    this.stated = time ?? this.stated;
  }
}
