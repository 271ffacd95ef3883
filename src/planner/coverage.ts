import { RADIANS, wrap } from '../math/angles.js';
import type { RadarSettings } from '../model/mission.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import { Sighting, withinArc, type Obstacle } from '../model/sensor.js';
import { TRACK_SIZE, type TrackSet } from '../model/track.js';

/** Further than this many σ outside a beam, a track is not in it. */
const OUTSIDE = 3;

/** A track in a beam. */
export interface Lit {
  row: number;
  /** That it is really in the beam, and that it is detected. */
  inBeam: number;
  chance: number;
}

export function heightOf({ heights }: TrackSet, row: number): number {
  return heights?.[row] || 0;
}

/** How every track stands to one sensor at the time of the coming look, by row. */
export class Coverage {
  /** The sensor's platform at that time. */
  readonly platform = new Float64Array(PLATFORM_SIZE);
  count = 0;
  /** How many of the tracks can be seen. */
  visible = 0;
  azimuth = new Float64Array(0);
  spread = new Float64Array(0);
  /** Of a detection, if the beam takes the track in. */
  chance = new Float64Array(0);
  /** Of being clear of the blind zone. */
  clear = new Float64Array(0);
  readonly obstacles: (Obstacle | 'unavailable' | undefined)[] = [];
  /** The rows whose azimuth has been moved to one side of the estimate's. */
  readonly sidestepped = new Set<number>();

  /** `tracks` and `platform` must be those of the look's time. */
  survey(
    radar: RadarSettings,
    tracks: TrackSet,
    available: boolean,
    revise?: (at: number, clear: number) => number,
  ): void {
    this.count = this.obstacles.length = tracks.ids.length;
    if (this.chance.length < this.count) {
      [this.azimuth, this.spread, this.chance, this.clear] = [0, 1, 2, 3].map(() => new Float64Array(2 * this.count));
    }
    const sighting = new Sighting(radar, this.platform);
    this.visible = 0;
    this.sidestepped.clear();
    if (!available) {
      this.chance.fill(0);
      this.obstacles.fill('unavailable');
      return;
    }
    for (let row = 0; row < this.count; row++) {
      sighting.of(tracks.data, row * TRACK_SIZE, heightOf(tracks, row), revise);
      this.clear[row] = sighting.clear;
      this.azimuth[row] = sighting.azimuth;
      this.spread[row] = sighting.spread;
      this.chance[row] = sighting.chance;
      this.obstacles[row] = sighting.obstacle;
      if (sighting.chance > 0) this.visible++;
    }
  }

  /** The tracks that a look along `bearing` may detect. With no beam width that is its own target, in row `main`. */
  litBy({ beamWidthDeg }: RadarSettings, bearing: number, main: number | undefined): Lit[] {
    const { azimuth, spread, chance } = this;
    if (beamWidthDeg === undefined) return main === undefined ? [] : [{ row: main, inBeam: 1, chance: chance[main] }];
    const half = (beamWidthDeg * RADIANS) / 2;
    const lit: Lit[] = [];
    for (let row = 0; row < this.count; row++) {
      const offset = wrap(azimuth[row] - bearing);
      if (chance[row] === 0 || Math.abs(offset) > half + OUTSIDE * spread[row]) continue;
      const inBeam = withinArc(offset, spread[row], half);
      lit.push({ row, inBeam, chance: inBeam * chance[row] });
    }
    return lit;
  }
}
