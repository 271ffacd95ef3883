import type { Warning, WarningCode } from '../model/track.js';

/** Messages before a lasting warning is sent again: a minute, at ten a second. */
const QUIET_MESSAGES = 600;

/** Warnings that could come with every message, and whether each is about the stream as a whole or about one track. */
const LASTING: Partial<Record<WarningCode, 'stream' | 'track'>> = {
  'beam-off-bearing': 'stream',
  'goals-unmet': 'stream',
  'scheduling-unused': 'stream',
  'sensor-unplaced': 'stream',
  'covariance-constant': 'stream',
  'cycle-cut-short': 'stream',
  'far-from-assets': 'stream',
  'long-gap': 'stream',
  'position-in-degrees': 'stream',
  'tick-rate': 'stream',
  'stale-update': 'track',
  'updated-and-dropped': 'track',
};

/** Lets a lasting warning through when it starts, and then seldom. */
export class Seldom {
  private messages = 0;
  /** Oldest first. */
  private readonly sentAt = new Map<string, number>();

  /** Those of one message's warnings that are to be sent. */
  filter(warnings: Warning[]): Warning[] {
    const { sentAt } = this;
    this.messages++;
    if (warnings.length === 0) return warnings;
    for (const [key, sent] of sentAt) {
      if (this.messages - sent < QUIET_MESSAGES) break;
      sentAt.delete(key);
    }
    return warnings.filter(({ code, id }) => {
      if (!LASTING[code]) return true;
      const key = LASTING[code] === 'track' ? `${code} ${JSON.stringify(id)}` : code;
      if (sentAt.has(key)) return false;
      sentAt.set(key, this.messages);
      return true;
    });
  }
}
