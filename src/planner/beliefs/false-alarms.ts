import { wrap } from '../../math/angles.js';
import type { Mission } from '../../model/mission.js';
import { COVARIANCE } from '../../model/track.js';
import type { Beam } from '../beam.js';
import { isOn } from '../rules.js';
import { CLUTTER } from '../tuning.js';
import { isTentative, setExistence, type Existence } from './existence.js';
import { keyOf, type SearchGrid } from './search-grid.js';

/** A square of ground, and the false tracks that have lately begun in it. */
interface Place {
  position: number[];
  falseTracks: number;
}

/** A place that keeps making false tracks. */
export interface Clutter extends Place {
  radius: number;
}

/** A tracker's gate on the squared distance, in σ: 99.9% in two dimensions. */
const GATE = 13.8;

/** Past so many, further places are counted only in the total. */
const MOST_PLACES = 10_000;

/**
 * Measures how many false tracks a look begins, and where. A new track is counted by its chance of being false, and the
 * count follows that chance until the track is confirmed or dropped.
 */
export class FalseAlarms {
  private readonly places = new Map<string, Place>();
  /** Of late: all the tracks begun, and the false ones. */
  private begun = 0;
  private falseTracks = 0;
  private unfadedSeconds = 0;
  private side = CLUTTER.placeMetres;

  constructor(private readonly searchGrid: SearchGrid) {}

  adopt({ search }: Mission): void {
    const side = search ? CLUTTER.placeCells * search.cellSize : CLUTTER.placeMetres;
    if (side !== this.side) this.places.clear();
    this.side = side;
  }

  /** A look has begun a track at this place. Its odds of being real are the unfound targets there over the false alarms. */
  begin(existence: Existence, x: number, y: number, beams: Beam[]): void {
    const key = keyOf(x, y, this.side);
    const position = [x, y].map((at) => (Math.floor(at / this.side) + 0.5) * this.side);
    const place = this.places.get(key) ?? { position, falseTracks: 0 };
    if (this.places.size < MOST_PLACES) this.places.set(key, place);
    const findable = this.searchGrid.findableAt(x, y);
    const [real, unreal] =
      findable === undefined
        ? [this.begun - this.falseTracks + 1, (this.falseTracks + 1) * this.excessAt(place)]
        : [findable, this.meanRate * this.excessAt(place)];
    setExistence(existence, Math.max(real / (real + unreal), CLUTTER.leastExistence));
    existence.hits = 1;
    existence.birth = { place, sensor: finderOf(beams, x, y).falseAlarms, counted: 0 };
    this.begun++;
    this.recount(existence);
  }

  /** Call it when a track's existence has changed. */
  recount(existence: Existence): void {
    const { birth } = existence;
    if (!birth) return;
    const change = 1 - existence.chance - birth.counted;
    birth.counted += change;
    for (const count of [birth.place, birth.sensor]) count.falseTracks = Math.max(count.falseTracks + change, 0);
    this.falseTracks = Math.max(this.falseTracks + change, 0);
    if (!isTentative(existence)) existence.birth = undefined;
  }

  noteDrop({ birth }: Existence): void {
    if (birth) birth.sensor.dropped += birth.counted;
  }

  /** Whether there are any, and search has measured how dense they are. */
  get areMapped(): boolean {
    return this.falseTracks > 0 && this.searchGrid.cellLooks > 0;
  }

  /** The chance that a look puts a false alarm in the gate of the track at `data[at]`. `noise` is √det R, in m². */
  chanceInGate(data: Float64Array, at: number, noise: number): number {
    const P = at + COVARIANCE;
    const area = Math.PI * GATE * (Math.sqrt(Math.abs(data[P] * data[P + 7] - data[P + 2] ** 2)) + noise);
    const place = this.places.get(keyOf(data[at], data[at + 2], this.side));
    const perCell = (this.falseTracks / this.searchGrid.cellLooks) * (place ? this.excessAt(place) : 1);
    return -Math.expm1((-perCell * area) / this.searchGrid.settings.cellSize ** 2);
  }

  /** Forgets old counts, a step at a time. */
  fade(seconds: number, beams: Beam[]): void {
    if ((this.unfadedSeconds += seconds) < CLUTTER.seconds / 20) return;
    const kept = Math.exp(-this.unfadedSeconds / CLUTTER.seconds);
    this.unfadedSeconds = 0;
    this.begun *= kept;
    this.falseTracks *= kept;
    this.searchGrid.fadeLooks(kept);
    for (const { falseAlarms } of beams) {
      falseAlarms.falseTracks *= kept;
      falseAlarms.looks *= kept;
    }
    for (const [key, place] of this.places) if ((place.falseTracks *= kept) < 0.01) this.places.delete(key);
  }

  /** The worst first. */
  clutter(): Clutter[] {
    const { tracks, excess } = CLUTTER.named;
    return [...this.places.values()]
      .filter((place) => place.falseTracks >= tracks && this.excessAt(place) >= excess)
      .map((place) => ({ ...place, radius: this.side * Math.SQRT1_2 }))
      .sort((a, b) => b.falseTracks - a.falseTracks);
  }

  /** κ: the false tracks that one look begins in one search cell. It starts from one in a sweep of them all. */
  private get meanRate(): number {
    return (this.falseTracks + 1) / (this.searchGrid.cellLooks + this.searchGrid.x.length);
  }

  /** How many times the usual rate a place has. Its own count is shrunk toward what its looks should have brought. */
  private excessAt({ position: [x, y], falseTracks }: Place): number {
    if (!isOn('clutter-map')) return 1;
    const looks = this.searchGrid.cellLooksAround(x, y);
    const usual =
      looks > 0 ? looks * this.meanRate : this.falseTracks / Math.max(this.places.size, CLUTTER.fewestPlaces);
    return (falseTracks + CLUTTER.priorTracks) / (usual + CLUTTER.priorTracks);
  }
}

/** The sensor whose latest looks passed nearest to a place, in angle. */
function finderOf(beams: Beam[], x: number, y: number): Beam {
  const missBy = ({ platform, latestBearings }: Beam): number => {
    const azimuth = Math.atan2(x - platform[0], y - platform[2]);
    return latestBearings
      .flat()
      .reduce((least, bearing) => Math.min(least, Math.abs(wrap(azimuth - bearing))), Infinity);
  };
  return beams.reduce((nearest, beam) => (missBy(beam) < missBy(nearest) ? beam : nearest));
}
