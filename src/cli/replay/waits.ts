import type { TrackId } from '../../model/track.js';
import type { Section } from '../../simulation/report/section.js';
import type { Moment } from './run.js';
import { Timeline } from './timeline.js';
import { count, timeText } from './words.js';

/** A run may have any number of tracks, so only those that waited longest are kept. */
const MOST_ROWS = 1000;

interface Wait {
  id: TrackId;
  /** As `elapsed`: when it joined, was last known, and was last looked at or else joined. */
  from: number;
  to: number;
  since: number;
  looks: number;
  longest: number;
  /** The stream's own time at the end of the longest wait. */
  longestUntil: number;
}

const byLongest = (a: Wait, b: Wait): number => b.longest - a.longest;

/** How long each track went between looks. */
export class Waits {
  private readonly live = new Map<TrackId, Wait>();
  private gone: Wait[] = [];
  private tracks = 0;
  private readonly timeline = new Timeline();

  note({ known, lookedAt, elapsed, time }: Moment): void {
    const seen = new Set(lookedAt);
    let [longest, sum] = [0, 0];
    for (const id of known) {
      const wait = this.live.get(id) ?? this.join(id, elapsed, time);
      const waited = elapsed - wait.since;
      if (waited > wait.longest) [wait.longest, wait.longestUntil] = [waited, time];
      if (seen.has(id)) [wait.since, wait.looks] = [elapsed, wait.looks + 1];
      wait.to = elapsed;
      [longest, sum] = [Math.max(longest, waited), sum + waited];
    }
    if (this.live.size > known.length) this.retire(new Set(known));
    this.timeline.add(elapsed, 'messages', 1);
    this.timeline.add(elapsed, 'longest', longest);
    this.timeline.add(elapsed, 'mean', sum / (known.length || 1));
  }

  section(): Section {
    const waits = [...this.gone, ...this.live.values()].sort(byLongest).slice(0, MOST_ROWS);
    const rows = waits.map(({ id, from, to, looks, longest, longestUntil }) => [
      String(id),
      (to - from).toFixed(1),
      count(looks),
      looks > 0 ? ((to - from) / looks).toFixed(2) : '–',
      longest.toFixed(2),
      timeText(longestUntil),
    ]);
    const notes = ['A wait runs from one look that has the track in its beam to the next, whatever they detect.'];
    if (this.tracks > MOST_ROWS)
      notes.push(`These are the ${count(MOST_ROWS)} of ${count(this.tracks)} tracks that waited longest.`);
    const average = (sum: number, span: Map<string, number>): number => sum / span.get('messages')!;
    return {
      title: "Each track's waits",
      notes,
      table: [['Track', 'Known for (s)', 'Looks', 'Mean wait (s)', 'Longest wait (s)', 'Which ended at'], ...rows],
      plots: this.timeline.plots('Time since a look, over all tracks', 'Seconds', ['longest', 'mean'], average),
    };
  }

  private join(id: TrackId, elapsed: number, time: number): Wait {
    const wait = { id, from: elapsed, to: elapsed, since: elapsed, looks: 0, longest: 0, longestUntil: time };
    this.live.set(id, wait);
    this.tracks++;
    return wait;
  }

  private retire(known: Set<TrackId>): void {
    for (const [id, wait] of this.live) if (!known.has(id) && this.live.delete(id)) this.gone.push(wait);
    if (this.gone.length > 2 * MOST_ROWS) this.gone = this.gone.sort(byLongest).slice(0, MOST_ROWS);
  }
}
