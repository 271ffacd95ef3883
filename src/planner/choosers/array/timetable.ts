import type { Window } from '../../../model/array.js';

/** A look as the timetable knows it. */
export interface Booking {
  window: Window;
  /** With its overhead; 0 until it is booked. */
  takes: number;
  start: number;
}

/** Sums of lengths are not exact. */
const ROUNDING = 1e-13;

/** Windows are all as long, but for the tick's ends, so this order is that of their deadlines too. */
const inOrder = ({ window: a }: Booking, { window: b }: Booking): number => a.opens - b.opens || a.closes - b.closes;

/** The looks of one array's tick. They never overlap, never pass the share, and each starts within its window. */
export class Timetable<Look extends Booking> {
  private looks: Look[] = [];

  constructor(
    /** The seconds of the share that are not yet booked. */
    public left: number,
    private readonly tickSeconds: number,
    private readonly isTurning: boolean,
  ) {}

  /** Whether a look, new or booked, could take this long. */
  fits(look: Look, takes: number): boolean {
    return takes - look.takes <= this.left + ROUNDING && (!this.isTurning || this.keepsWindows(look, takes));
  }

  book(look: Look, takes: number): void {
    if (look.takes === 0) this.looks.splice(this.placeOf(look), 0, look);
    this.left -= takes - look.takes;
    look.takes = takes;
  }

  /** Gives the looks that are still `wanted` their starts, each as near to its best as the others allow. */
  layOut(wanted: (look: Look) => boolean): Look[] {
    const looks = (this.looks = this.looks.filter(wanted));
    let end = this.tickSeconds;
    for (const look of looks.toReversed()) end = look.start = Math.min(look.window.closes, end - look.takes);
    let free = 0;
    for (const look of looks) {
      look.start = Math.max(Math.min(look.window.best, look.start), free);
      free = look.start + look.takes;
    }
    return looks;
  }

  private placeOf(look: Look): number {
    return this.looks.findLastIndex((other) => inOrder(other, look) <= 0) + 1;
  }

  private keepsWindows(changed: Look, takes: number): boolean {
    const looks = changed.takes === 0 ? this.looks.toSpliced(this.placeOf(changed), 0, changed) : this.looks;
    let free = 0;
    for (const look of looks) {
      if (free > look.window.closes) return false;
      free = Math.max(free, look.window.opens) + (look === changed ? takes : look.takes);
    }
    return free <= this.tickSeconds + ROUNDING;
  }
}
