import type { Tally } from '../tally.js';

/** So many lines are kept for a reader that has fallen behind. */
const MOST_LINES = 1000;

/** Prints without waiting for the reader, who must not hold up the devices. */
export class Spool {
  private isPrinting = false;
  private readonly waiting: object[] = [];

  constructor(
    private readonly print: (lines: object[]) => Promise<void>,
    private readonly tally: Tally,
  ) {}

  add(lines: object[]): void {
    for (const line of lines) {
      if (this.waiting.length < MOST_LINES) this.waiting.push(line);
      else this.tally.add('unprinted', 'the output is not being read, so looks are left out. Pointing goes on.', 1);
    }
    if (!this.isPrinting) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isPrinting = true;
    // An output that fails is reported where it is watched.
    while (this.waiting.length > 0) await this.print(this.waiting.splice(0)).catch(() => {});
    this.isPrinting = false;
  }
}
