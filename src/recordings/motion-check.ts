import { RADIANS } from '../math/angles.js';
import { wayBetween, type TrackRecord } from './record.js';

/** Stretches of tracks: the verdict comes at `ENOUGH`, or at the end if there are `FEWEST`. Under `MANY`, all must agree. */
const [FEWEST, MANY, ENOUGH] = [5, 30, 500];
/** A stretch takes as many records as it needs to be this long, since a shorter one is mostly noise. */
const SHORTEST = { metres: 50, seconds: 5 };
/** A longer step between two records may hide a turn. It counts only if the velocity changed by under this share. */
const [LONG_SECONDS, STEADY] = [60, 0.2];
/** In m/s. What is slower is swinging at anchor, or wandering with its receiver's error. */
const DRIFT = 0.2;
const MOST_TRACKS = 20_000;
const SPEED_FACTOR = 1.4;

/** How many degrees off is too many, and the likely cause. */
export interface AngleLimit {
  degrees: number;
  advice: string;
}

export const ANY_AXES: AngleLimit = {
  degrees: 15,
  advice: 'A course must be clockwise from north, and x east; is a unit or a column mistaken?',
};
export const SYSTEM_PLANE: AngleLimit = {
  degrees: 2,
  advice: "They may follow the system's plane: try --velocity-axes plane.",
};

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Part of a track, and how far east and north its velocities say that it went. */
interface Stretch {
  first: TrackRecord;
  last: TrackRecord;
  reckoned: number[];
}

/** Adds a record to a stretch, if the way from the last one is known. */
function extend(stretch: Stretch, record: TrackRecord): boolean {
  const { last, reckoned } = stretch;
  if (!last.velocity || !record.velocity || last.ended || record.begun) return false;
  const [[ux, uy], [vx, vy]] = [last.velocity, record.velocity];
  const seconds = record.time - last.time;
  if (Math.abs(seconds) > LONG_SECONDS && Math.hypot(vx - ux, vy - uy) >= STEADY * Math.hypot(ux, uy)) return false;
  reckoned[0] += ((ux + vx) / 2) * seconds;
  reckoned[1] += ((uy + vy) / 2) * seconds;
  stretch.last = record;
  return true;
}

/** Compares the first velocities with how the positions move: a wrong unit or axis reads well, and schedules badly. */
export class MotionCheck {
  private readonly stretches = new Map<string, Stretch>();
  private readonly ratios: number[] = [];
  private readonly angles: number[] = [];
  private isDone = false;

  constructor(
    private readonly limit: AngleLimit,
    private readonly warn: (text: string) => void,
  ) {}

  add(records: TrackRecord[], isLast = false): void {
    if (this.isDone) return;
    for (const record of records) {
      const stretch = this.stretches.get(record.id);
      if (stretch && extend(stretch, record) && !this.measure(stretch)) continue;
      if (this.stretches.size > MOST_TRACKS) this.stretches.clear();
      this.stretches.set(record.id, { first: record, last: record, reckoned: [0, 0] });
    }
    this.isDone = isLast || this.ratios.length >= ENOUGH;
    if (this.isDone && this.ratios.length >= FEWEST) this.judge();
  }

  /** Returns whether the stretch is over. */
  private measure({ first, last, reckoned: [x, y] }: Stretch): boolean {
    const moved = first.position && last.position && wayBetween(first.position, last.position);
    if (!moved) return true;
    const [dx, dy] = moved;
    const [metres, seconds] = [Math.hypot(dx, dy), Math.abs(last.time - first.time)];
    if (metres < SHORTEST.metres || seconds < SHORTEST.seconds) return false;
    if (Math.max(metres, Math.hypot(x, y)) < DRIFT * seconds) return true;
    this.ratios.push(Math.hypot(x, y) / metres);
    this.angles.push(Math.abs(Math.atan2(x * dy - y * dx, x * dx + y * dy)) / RADIANS);
    return true;
  }

  private judge(): void {
    const { ratios, angles, limit } = this;
    const isMany = ratios.length >= MANY;
    const isWrong = (values: number[], test: (value: number) => boolean): boolean =>
      isMany ? test(median(values)) : values.every(test);
    // A few degrees show only in many stretches.
    const degrees = isMany ? limit.degrees : ANY_AXES.degrees;
    if (isWrong(ratios, (ratio) => ratio > SPEED_FACTOR) || isWrong(ratios, (ratio) => ratio < 1 / SPEED_FACTOR)) {
      const factor = median(ratios).toPrecision(3);
      this.warn(`speeds are ${factor} times what the positions show. Check the units: knots give 1.94, and km/h 3.6.`);
    } else if (isWrong(angles, (angle) => angle > degrees)) {
      this.warn(`velocities point ${median(angles).toFixed(1)}° away from where the positions go. ${limit.advice}`);
    }
  }
}
