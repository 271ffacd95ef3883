import type { Warning, WarningCode } from '../model/track.js';

/** Messages before a lasting warning is sent again: a minute, at ten a second. */
const QUIET_MESSAGES = 600;
/** A fault that has not been raised for so many messages has ended, and its return is news. */
const ENDED_MESSAGES = 50;

/** Warnings that could come with every message, by what each is about. The client's mistakes are about its stream. */
const OF_DRIVE: WarningCode[] = ['beam-off-bearing', 'beam-off-elevation', 'shadow-unreported'];
const OF_ID: WarningCode[] = ['stale-update', 'updated-and-dropped', 'report-time-ignored', ...OF_DRIVE];
const OF_SENSOR: WarningCode[] = ['sensor-silent', 'detections-low', 'sector-dark', 'drive-stalled'];
const FAULTS: WarningCode[] = [...OF_SENSOR, 'goals-unmet', 'revisit-bound-unmet', 'region-uncovered'];
const OF_TIME: WarningCode[] = ['long-gap', 'tick-rate', 'cycle-cut-short', 'motion-mismatch', 'tracks-timing-out'];
const OF_PLACE: WarningCode[] = [
  'far-from-assets',
  'position-in-degrees',
  'position-key-unknown',
  'sensor-unplaced',
  'beyond-horizon',
  'under-ground',
  'clutter',
];
const OF_STREAM: WarningCode[] = [
  ...OF_TIME,
  ...OF_PLACE,
  'scheduling-unused',
  'covariance-constant',
  'existence-unusable',
];

/** Lets a lasting warning through when it starts, and then seldom. */
export class Throttle {
  private messages = 0;
  /** When each was last sent and last raised, in the order of sending. */
  private readonly known = new Map<string, { sent: number; raised: number }>();

  /** Those of one message's warnings that are to be sent. */
  filter(warnings: Warning[]): Warning[] {
    const { known } = this;
    const now = ++this.messages;
    if (warnings.length === 0) return warnings;
    for (const [key, { sent }] of known) {
      if (now - sent < QUIET_MESSAGES) break;
      known.delete(key);
    }
    return warnings.filter(({ code, id }) => {
      if (![OF_STREAM, OF_ID, FAULTS].some((codes) => codes.includes(code))) return true;
      const key = OF_STREAM.includes(code) ? code : `${code} ${JSON.stringify(id)}`;
      const last = known.get(key);
      const isNews = !last || (FAULTS.includes(code) && now - last.raised > ENDED_MESSAGES);
      if (last) last.raised = now;
      if (!isNews) return false;
      known.delete(key);
      known.set(key, { sent: now, raised: now });
      return true;
    });
  }
}
