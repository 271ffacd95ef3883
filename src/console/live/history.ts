import type { TrackId } from '../../model/track.js';
import type { WatchedTick, WatchFrame } from '../../wire/schemas/watch.js';

/** How many ticks, and how many frames, the charts look back. */
const KEPT = 200;

/** The recent past of one source. */
export class History {
  ticks: WatchedTick[] = [];
  samples: { time: number; logDets: Map<TrackId, number> }[] = [];
  private readonly openedAt = performance.now();

  constructor(readonly source?: string) {}

  add({ beam, tracks, ticks }: WatchFrame): void {
    // Schedule requests have no clock of their own.
    const time = beam?.elapsed ?? (performance.now() - this.openedAt) / 1000;
    const logDets = new Map(tracks.map(({ id, logDet }) => [id, logDet]));
    this.samples = [...this.samples.filter((sample) => sample.time < time), { time, logDets }].slice(-KEPT);
    this.ticks = [...this.ticks, ...ticks].slice(-KEPT);
  }
}
