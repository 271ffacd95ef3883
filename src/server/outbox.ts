import type { Duplex } from 'node:stream';

/** No reply waits behind more than this many others, nor longer than this, for its write. */
const MOST_HELD = 32;
const LONGEST_HOLD_MS = 1;

/**
 * Holds replies until the end of this turn of the event loop, then writes them one after another. A write costs more
 * than a decision, and several in a row cost much less than the same ones spread between decisions.
 */
export class Outbox {
  private readonly held: Duplex[] = [];
  private heldSince = 0;

  /** Call before writing to `transport`. */
  hold(transport: Duplex, now: number): void {
    if (this.held.length >= MOST_HELD || now - this.heldSince > LONGEST_HOLD_MS) this.flush();
    transport.cork();
    if (this.held.push(transport) > 1) return;
    this.heldSince = now;
    setImmediate(this.flush);
  }

  private readonly flush = (): void => {
    for (const transport of this.held) transport.uncork();
    this.held.length = 0;
  };
}
