import { clamp, RADIANS, wrap } from '../../../math/angles.js';
import type { Face } from '../../../model/array.js';
import type { RadarSettings } from '../../../model/mission.js';
import { referenceSnr } from '../../../model/sensor.js';
import { levelOf, SILENT, stepsIn, TOP } from './curves.js';
import { binsOf, levelFrom, pdAt, worthAt, type Prospect } from './prospect.js';
import type { Direction } from './state.js';
import { Timetable, type Booking } from './timetable.js';
import { SPOTS, ENOUGH } from './tuning.js';

/** A direction in which the array may look, and its look there if it has one. */
export interface Spot extends Direction, Booking {
  /** The prospects near enough to be lit: so many, in order of azimuth from the `first`. */
  first: number;
  count: number;
  /** Its look's place among the array's lengths, or `NONE`. */
  length: number;
  /** The promise that it was booked for, the track if that was for one, and the seconds that the promise took. */
  promise: string | undefined;
  row: number | undefined;
  promised: number;
  /** The length that would add most worth for each second, that rate, and after how many bookings they were found. */
  offer: number;
  rate: number;
  weighedAfter: number;
}

export const NONE = -1;

/** The first index at which `isPast` holds, in a list where it holds from some index on. */
function bisect<Item>(items: Item[], isPast: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Shares out one array's tick. An echo does not fade within a tick, so a prospect gains only from the strongest of the
 * looks that light it. A look then adds less with each that is booked, and the offers need be weighed again only as
 * they come to the top.
 */
export class Allocation {
  readonly timetable: Timetable<Spot>;
  /** In order of azimuth, as are the next three. */
  readonly prospects: Prospect[];
  /** The strongest look on each, its level there, and what that is worth. */
  readonly looks: (Spot | undefined)[];
  readonly levels: Int32Array;
  readonly worths: Float64Array;
  /** For each of the array's lengths: the steps that it adds to a level, and the time that it takes. */
  readonly steps: Int32Array;
  readonly takes: number[];
  /** Past this level, a longer look is of no use. */
  readonly enough: number;
  private readonly gains: Float64Array;
  private bookings = 0;
  private readonly spots: Spot[] = [];

  constructor(
    private readonly radar: RadarSettings,
    private readonly face: Face,
    seconds: number,
    prospects: Prospect[],
  ) {
    const { lengths, overheadSeconds } = radar.array!;
    this.timetable = new Timetable(seconds, radar.tickSeconds, face.turnRate !== 0);
    this.prospects = prospects.sort((a, b) => a.azimuth - b.azimuth);
    this.looks = new Array<Spot | undefined>(prospects.length).fill(undefined);
    this.levels = new Int32Array(prospects.length).fill(SILENT);
    this.worths = new Float64Array(prospects.length);
    this.steps = Int32Array.from(lengths, ({ seconds }) => Math.round(stepsIn(seconds)));
    this.takes = lengths.map(({ seconds }) => seconds + overheadSeconds);
    this.gains = new Float64Array(lengths.length);
    this.enough =
      Math.min(Math.round(levelOf(Math.max(ENOUGH.snr, ENOUGH.overReference * referenceSnr(radar)))), TOP) | 0;
    for (const leader of this.leaders()) this.open(leader);
  }

  /** Of a detection of the prospect at this place, by the looks so far, if the beam takes it in. */
  pdOf(at: number): number {
    return pdAt(this.prospects[at], this.levels[at]);
  }

  /** A new spot, as straight at a prospect as the limits of elevation allow. */
  open({ azimuth, elevation: wanted }: Direction): Spot {
    const { prospects, face, radar } = this;
    const { minElevationDeg = -90, maxElevationDeg = 90, beamHeightDeg } = radar;
    const elevation = beamHeightDeg ? clamp(wanted, minElevationDeg * RADIANS, maxElevationDeg * RADIANS) : 0;
    const window = face.windowFor(azimuth)!;
    const reach = (SPOTS.reach * radar.beamWidthDeg! * RADIANS) / face.cosine(azimuth, elevation, window.best);
    const [first, end] = [wrap(azimuth - reach), wrap(azimuth + reach)].map((edge) =>
      bisect(prospects, (prospect) => prospect.azimuth >= edge),
    );
    const count = (reach < Math.PI && (end - first + prospects.length) % prospects.length) || prospects.length;
    const spot = {
      azimuth,
      elevation,
      window,
      first,
      count,
      takes: 0,
      start: 0,
      length: NONE,
      promise: undefined,
      row: undefined,
      promised: 0,
      offer: NONE,
      rate: 0,
      weighedAfter: 0,
    };
    this.spots.push(spot);
    return spot;
  }

  /** Makes a look at this spot, or lengthens the one that is there. */
  book(spot: Spot, length: number, promise?: string): void {
    const { prospects, levels } = this;
    this.timetable.book(spot, this.takes[length]);
    spot.length = length;
    if (promise) [spot.promise, spot.promised] = [promise, spot.takes];
    this.bookings++;
    for (let n = 0; n < spot.count; n++) {
      const at = (spot.first + n) % prospects.length;
      const level = Math.round(levelFrom(prospects[at], spot)) + this.steps[length];
      if (level <= levels[at]) continue;
      this.looks[at] = spot;
      levels[at] = level;
      this.worths[at] = worthAt(prospects[at], Math.min(level, this.enough));
    }
  }

  /** Books the looks that add most worth for each second, until the tick is full. For a `promise`, only search counts. */
  fill(promise?: { name: string; seconds: number }): void {
    const { timetable, takes } = this;
    const [isSearchOnly, seconds] = [promise !== undefined, promise?.seconds ?? Infinity];
    const keep = Math.max(timetable.left - seconds, Math.min(takes[0], (takes[1] ?? Infinity) - takes[0]) * (1 - 1e-6));
    const offers = this.spots.filter((spot) => this.weigh(spot, isSearchOnly) > 0).sort((a, b) => a.rate - b.rate);
    while (offers.length > 0 && timetable.left > keep) {
      const spot = offers.pop()!;
      if (spot.weighedAfter === this.bookings) this.book(spot, spot.offer, promise?.name);
      const rate = this.weigh(spot, isSearchOnly);
      if (rate > 0)
        offers.splice(
          bisect(offers, (other) => other.rate > rate),
          0,
          spot,
        );
    }
  }

  /** Of the prospects that lie close together, the one that is worth most. */
  private leaders(): Iterable<Prospect> {
    const keyOf = binsOf(this.radar, SPOTS.spacing);
    const leaders = new Map<number, Prospect>();
    for (const prospect of this.prospects) {
      const key = keyOf(prospect.azimuth, prospect.elevation);
      if (prospect.worth > (leaders.get(key)?.worth ?? 0)) leaders.set(key, prospect);
    }
    return leaders.values();
  }

  /** Finds a spot's best offer, and returns its rate. */
  weigh(spot: Spot, isSearchOnly: boolean): number {
    const { prospects, levels, worths, steps, gains, takes, enough, timetable } = this;
    let longest = takes.length - 1;
    while (longest > spot.length && takes[longest] - spot.takes > timetable.left + 1e-13) longest--;
    gains.fill(0);
    const shortest = spot.length + 1;
    for (let n = 0, at = spot.first; n < spot.count && longest >= shortest; n++, at++) {
      if (at >= prospects.length) at = 0;
      const prospect = prospects[at];
      const reached = Math.max(levels[at], prospect.curve.unnoticed);
      if (prospect.worth === 0 || reached >= enough || (isSearchOnly && prospect.row !== undefined)) continue;
      const exact = levelFrom(prospect, spot);
      if (exact + steps[longest] <= reached) continue;
      const base = Math.round(exact) | 0;
      const held = worths[at];
      for (let length = longest; length >= shortest && base + steps[length] > reached; length--)
        gains[length] += worthAt(prospect, Math.min(base + steps[length], enough)) - held;
    }
    spot.rate = 0;
    spot.weighedAfter = this.bookings;
    for (let length = shortest; length <= longest; length++) {
      const rate = gains[length] / (takes[length] - spot.takes);
      if (rate <= spot.rate) continue;
      if (!timetable.fits(spot, takes[length])) break;
      spot.offer = length;
      spot.rate = rate;
    }
    return spot.rate;
  }
}
