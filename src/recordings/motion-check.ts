import { RADIANS } from '../math/angles.js';
import { metresIn, type TrackRecord } from './record.js';

/** Steps between two records of a track: the verdict comes at `ENOUGH`, or at the end if there are `FEWEST`. */
const [FEWEST, ENOUGH] = [30, 500];
/** A longer step may hide a turn, and a shorter one is mostly noise. */
const [LONGEST_SECONDS, SHORTEST_METRES] = [60, 50];
/** Where nothing moves, the check gives up. */
const MOST_RECORDS = 50_000;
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

function displacement({ position: from }: TrackRecord, { position: to }: TrackRecord): number[] | undefined {
  if (Array.isArray(from) && Array.isArray(to)) return [to[0] - from[0], to[1] - from[1]];
  if (!from || !to || Array.isArray(from) || Array.isArray(to)) return undefined;
  return metresIn({ lat: to.lat - from.lat, lon: to.lon - from.lon }, to.lat);
}

/** Compares the first velocities with how the positions move: a wrong unit or axis reads well, and schedules badly. */
export class MotionCheck {
  private readonly last = new Map<string, TrackRecord>();
  private readonly ratios: number[] = [];
  private readonly angles: number[] = [];
  private left = MOST_RECORDS;

  constructor(
    private readonly limit: AngleLimit,
    private readonly warn: (text: string) => void,
  ) {}

  add(records: TrackRecord[], isLast = false): void {
    if (this.left <= 0) return;
    for (const record of records) {
      const before = this.last.get(record.id);
      if (before) this.compare(before, record);
      this.last.set(record.id, record);
    }
    this.left = isLast || this.ratios.length >= ENOUGH ? 0 : this.left - records.length;
    if (this.left <= 0 && this.ratios.length >= FEWEST) this.judge();
  }

  private compare(before: TrackRecord, after: TrackRecord): void {
    const [moved, seconds] = [displacement(before, after), after.time - before.time];
    if (!moved || !before.velocity || !after.velocity || seconds <= 0 || seconds > LONGEST_SECONDS) return;
    const [dx, dy] = moved;
    const [vx, vy] = [(before.velocity[0] + after.velocity[0]) / 2, (before.velocity[1] + after.velocity[1]) / 2];
    if (Math.hypot(dx, dy) < SHORTEST_METRES) return;
    this.ratios.push((Math.hypot(vx, vy) * seconds) / Math.hypot(dx, dy));
    this.angles.push(Math.abs(Math.atan2(vx * dy - vy * dx, vx * dx + vy * dy)) / RADIANS);
  }

  private judge(): void {
    const [ratio, angle] = [median(this.ratios), median(this.angles)];
    if (ratio > SPEED_FACTOR || ratio < 1 / SPEED_FACTOR) {
      const factor = ratio.toPrecision(3);
      this.warn(`speeds are ${factor} times what the positions show. Check the units: knots give 1.94, and km/h 3.6.`);
    } else if (angle > this.limit.degrees) {
      this.warn(`velocities point ${angle.toFixed(1)}° away from where the positions go. ${this.limit.advice}`);
    }
  }
}
