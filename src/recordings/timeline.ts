import type { OnFault, TrackRecord } from './record.js';

/** A record, and whether the recording's time went back to reach it. */
export interface Moment {
  record: TrackRecord;
  rewound: boolean;
}

/** Keeps one wild time from moving the clock: a jump of over `tolerance` seconds counts only if the next record follows. */
export class Timeline {
  private now: number | undefined;
  private suspect: TrackRecord | undefined;

  constructor(
    private readonly tolerance: number,
    private readonly onFault: OnFault,
  ) {}

  /** The records to use now: none, this one, or the last and this one. */
  admit(record: TrackRecord): Moment[] {
    const moments = this.settle(record);
    if (Math.abs(record.time - (this.now ?? record.time)) > this.tolerance) {
      this.suspect = record;
    } else {
      this.now = Math.max(this.now ?? record.time, record.time);
      moments.push({ record, rewound: false });
    }
    return moments;
  }

  /** Judges the record that jumped by the one after it. At the end of the input, only a jump ahead is believed. */
  settle(next?: TrackRecord): Moment[] {
    const { suspect, now = 0 } = this;
    if (!suspect) return [];
    this.suspect = undefined;
    const jump = suspect.time - now;
    const place = `track ${JSON.stringify(suspect.id)} at time ${suspect.time}`;
    const size = `${Math.round(Math.abs(jump))} s`;
    if (next ? Math.abs(next.time - suspect.time) >= Math.abs(next.time - now) : jump < 0) {
      this.onFault(place, `the record is ${size} ${jump < 0 ? 'behind' : 'ahead of'} those around it, and is left out`);
      return [];
    }
    if (jump < 0) this.onFault(place, `time goes back by ${size}, and starts again. Are the records sorted by time?`);
    this.now = suspect.time;
    return [{ record: suspect, rewound: jump < 0 }];
  }
}
