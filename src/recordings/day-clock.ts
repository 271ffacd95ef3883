const DAY = 86_400;

/** Turns times of day into seconds that run on across midnight. */
export class DayClock {
  private last: number | undefined;

  /** Of the instants with this time of day, the one nearest the last: records come a little out of order. */
  unwrap(timeOfDay: number): number {
    const days = Math.round(((this.last ?? timeOfDay) - timeOfDay) / DAY);
    return (this.last = timeOfDay + days * DAY);
  }
}
