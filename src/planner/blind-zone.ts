import type { TrackId } from '../model/track.js';
import type { KnownTracks } from './forecast.js';

/** What a look has shown of a target's radial speed fades over about this long. */
const MEMORY_SECONDS = 24;

/** Nearer to certainty than this, a track's own numbers say all there is to say. */
const SURE = 0.999;

/**
 * What one sensor's looks have shown of which targets are in its blind zone. A tracker learns nothing from a miss, so
 * its covariance cannot tell a target that has just been seen from one that has just been missed.
 */
export class BlindZone {
  /** After a track's last look, if that missed: the chance that it is clear of the zone. */
  private readonly looked = new Map<TrackId, { clear: number; detections: number; at: number }>();
  private now = 0;

  /** The chance that a track is clear of the zone, where its own numbers give `prior`. */
  clear(tracks: KnownTracks, row: number, prior: number): number {
    const last = prior < SURE ? this.looked.get(tracks.ids[row]) : undefined;
    if (!last) return prior;
    const shown = tracks.detections[row] > last.detections ? 1 : last.clear;
    return prior + (shown - prior) * Math.exp(-(((this.now - last.at) / MEMORY_SECONDS) ** 2));
  }

  /** Bayes' rule for a look that had `chance` of a detection in all. It counts as a miss until it is answered. */
  note(tracks: KnownTracks, row: number, clear: number, chance: number): void {
    const id = tracks.ids[row];
    this.looked.delete(id);
    if (chance >= 1) return;
    this.looked.set(id, { clear: (clear - chance) / (1 - chance), detections: tracks.detections[row], at: this.now });
  }

  advance(seconds: number): void {
    this.now += seconds;
    for (const [id, { at }] of this.looked) {
      if (this.now - at < 3 * MEMORY_SECONDS) break;
      this.looked.delete(id);
    }
  }
}
