import { unpack } from '../math/sym4.js';
import { COVARIANCE, type TrackId } from '../model/track.js';
import type { Track as WireTrack } from '../wire/schemas/schedule.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import type { Track, Tracker } from './tracker.js';
import type { World } from './world.js';

/** What one tick did to the tracks. */
export interface News {
  /** Started, renamed or updated. */
  changed: Set<Track>;
  /** Looked for, and not detected. */
  missed: Set<TrackId>;
  dropped: TrackId[];
}

/** Puts tracks on the wire, with the tracker's habits. */
export class Reporter {
  constructor(
    private readonly world: World,
    private readonly tracker: Tracker,
  ) {}

  /** The track as it stands on this tick. */
  current(track: Track, tick: number): WireTrack {
    return this.write(track, track.estimate, tick);
  }

  /** The part of a `tick` message that tells of tracks. */
  tell(tracks: Track[], news: News, tick: number): Pick<TickMessage, 'dropped' | 'complete'> & { tracks: WireTrack[] } {
    const { coasting = 'silent', sends = 'changed', reportsDrops = true } = this.world.habits ?? {};
    const sent: WireTrack[] = [];
    for (const track of tracks) {
      if (news.changed.has(track)) sent.push(this.measured(track, tick));
      else if (sends !== 'changed' || (coasting !== 'silent' && news.missed.has(track.id))) {
        if (coasting === 'repeated') sent.push(this.measured(track, tick));
        else sent.push({ ...this.current(track, tick), ...(coasting === 'flagged' && { coasted: true }) });
      }
    }
    if (sends === 'complete') return { tracks: sent, complete: true };
    return { tracks: sent, ...(reportsDrops && news.dropped.length > 0 && { dropped: news.dropped }) };
  }

  /** The track as its latest detection left it, with its own time if that is past. */
  private measured(track: Track, tick: number): WireTrack {
    const written = this.write(track, track.measured, tick);
    if (track.measuredOn < tick) written.time = track.measuredOn * this.world.mission.radar.tickSeconds;
    return written;
  }

  private write(track: Track, data: Float64Array, tick: number): WireTrack {
    return {
      id: track.id,
      state: [data[0], data[1], data[2], data[3]],
      covariance: unpack(data, COVARIANCE),
      ...(this.world.manoeuvres && { scheduling: { accelerationSigma: this.tracker.accelerationSigma(track, tick) } }),
    };
  }
}
