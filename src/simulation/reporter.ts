import { unpack } from '../math/sym4.js';
import { COVARIANCE, type TrackId } from '../model/track.js';
import type { Track as WireTrack } from '../wire/schemas/schedule.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import type { Height } from './height-filter.js';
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

export function noNews(): News {
  return { changed: new Set(), missed: new Set(), dropped: [] };
}

const EARTH = 6_371_000;

/** A state and a covariance with z and vz after the rest. Over a round earth, those are in the plane's axes. */
function withHeight(
  [x, vx, y, vy]: number[],
  P: number[][],
  [z, vz, zz, zv, vv]: Height,
  isRound: boolean,
): Partial<WireTrack> {
  const covariance = [...P.map((row) => [...row, 0, 0]), [0, 0, 0, 0, zz, zv], [0, 0, 0, 0, zv, vv]];
  if (!isRound) return { state: [x, vx, y, vy, z, vz], covariance };
  const [scale, level] = [1 + z / EARTH, Math.sqrt(EARTH * EARTH - x * x - y * y)];
  const rise = vz - (x * vx + y * vy) / EARTH;
  return {
    state: [scale * x, vx + (vz * x) / EARTH, scale * y, vy + (vz * y) / EARTH, scale * level - EARTH, rise],
    covariance,
  };
}

/** Puts tracks on the wire, with the tracker's habits. */
export class Reporter {
  constructor(
    private readonly world: World,
    private readonly tracker: Tracker,
  ) {}

  /** The tracks as they stand on this tick. */
  all(tracks: Track[], tick: number): WireTrack[] {
    return tracks.filter((track) => this.tells(track)).map((track) => this.current(track, tick));
  }

  /** The part of a `tick` message that tells of tracks. */
  tell(tracks: Track[], news: News, tick: number): Pick<TickMessage, 'dropped' | 'complete'> & { tracks: WireTrack[] } {
    const { coasting = 'silent', sends = 'changed', reportsDrops = true } = this.world.habits ?? {};
    const sent: WireTrack[] = [];
    for (const track of tracks) {
      if (!this.tells(track)) continue;
      if (news.changed.has(track)) sent.push(this.measured(track, tick));
      else if (sends !== 'changed' || (coasting !== 'silent' && news.missed.has(track.id))) {
        if (coasting === 'repeated') sent.push(this.measured(track, tick));
        else sent.push({ ...this.current(track, tick), ...(coasting === 'flagged' && { coasted: true }) });
      }
    }
    if (sends === 'complete') return { tracks: sent, complete: true };
    return { tracks: sent, ...(reportsDrops && news.dropped.length > 0 && { dropped: news.dropped }) };
  }

  private tells({ tentative }: Track): boolean {
    return !tentative || this.world.habits?.tentative !== 'withheld';
  }

  private current(track: Track, tick: number): WireTrack {
    return this.write(track, track.estimate, tick);
  }

  /** The track as its latest detection left it, with its own time if that is past. */
  private measured(track: Track, tick: number): WireTrack {
    const written = this.write(track, track.measured, tick, track.measuredOn);
    if (track.snrDb !== undefined && this.world.habits?.snr !== false) written.snrDb = track.snrDb;
    if (track.measuredOn < tick) written.time = track.measuredOn * this.world.mission.radar.tickSeconds;
    return written;
  }

  private write(track: Track, data: Float64Array, tick: number, asOf = tick): WireTrack {
    const [state, covariance] = [[data[0], data[1], data[2], data[3]], unpack(data, COVARIANCE)];
    const { tentative, existence, priority } = track;
    const tellsNoise = (this.world.manoeuvres ?? track.accelerationSigma) !== undefined;
    const accelerationSigma = tellsNoise ? this.tracker.accelerationSigma(track, tick) : undefined;
    const flags = (this.world.habits?.tentative ?? 'flagged') === 'flagged';
    return {
      id: track.id,
      state,
      covariance,
      ...(flags && tentative !== undefined && { tentative }),
      ...(flags && existence !== undefined && { existence }),
      ...(track.height && withHeight(state, covariance, track.height.at(asOf), !!this.world.mission.origin)),
      ...((tellsNoise || priority) && { scheduling: { accelerationSigma, ...(priority && { priority }) } }),
    };
  }
}
