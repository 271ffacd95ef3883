import { arrivalOf, LATE, type OnFault, type TrackRecord } from './record.js';

/** With more records waiting than this, being early is the file's habit and no slip. */
const MOST_EARLY = 100;

/** A record, and whether the recording's time went back to reach it. */
export interface Moment {
  record: TrackRecord;
  rewound: boolean;
}

const placeOf = ({ id, time }: TrackRecord): string => `track ${JSON.stringify(id)} at time ${time}`;

/** The fault of a record whose time is `lead` seconds from the others'. */
export function strayFault(record: TrackRecord, lead: number, fate: string): Parameters<OnFault> {
  const side = lead < 0 ? 'behind' : 'ahead of';
  return [placeOf(record), `the record is ${Math.round(Math.abs(lead))} s ${side} those around it, and ${fate}`];
}

/**
 * Keeps one wild time in a file from moving the clock: a jump counts only if the next record follows. If it does not,
 * a record that is over `tolerance` seconds away is left out, and one that is less far ahead waits for its time.
 */
export class Timeline {
  private now: number | undefined;
  private suspect: TrackRecord | undefined;
  /** In order of time. */
  private early: TrackRecord[] = [];

  constructor(
    private readonly tolerance: number,
    private readonly onFault: OnFault,
  ) {}

  /** The records to use now. */
  admit(record: TrackRecord): Moment[] {
    const moments = this.settle(record);
    const jump = arrivalOf(record) - (this.now ?? arrivalOf(record));
    const isInStep = Math.abs(jump) <= this.tolerance && (jump <= LATE || this.early.length >= MOST_EARLY);
    if (isInStep) return moments.concat(this.advance(record));
    this.suspect = record;
    return moments;
  }

  /** The records that are still held at the end of the input. */
  end(): Moment[] {
    return this.settle().concat(this.due(Infinity));
  }

  /** Judges the record that jumped by the one after it. At the end of the input, only a jump ahead is believed. */
  private settle(next?: TrackRecord): Moment[] {
    const { suspect, now = 0 } = this;
    if (!suspect) return [];
    this.suspect = undefined;
    const jump = arrivalOf(suspect) - now;
    if (next ? Math.abs(arrivalOf(next) - arrivalOf(suspect)) >= Math.abs(arrivalOf(next) - now) : jump < 0) {
      if (Math.abs(jump) > this.tolerance) this.onFault(...strayFault(suspect, jump, 'is left out'));
      else
        this.early.splice(this.early.findLastIndex((early) => arrivalOf(early) <= arrivalOf(suspect)) + 1, 0, suspect);
      return [];
    }
    if (jump > 0) return this.advance(suspect);
    const cause = `time goes back by ${Math.round(-jump)} s, and starts again. Are the records sorted by time?`;
    this.onFault(placeOf(suspect), cause);
    this.now = arrivalOf(suspect);
    return this.due(Infinity).concat({ record: suspect, rewound: true });
  }

  private advance(record: TrackRecord): Moment[] {
    // A track that goes on from an earlier time shows that its waiting record was stamped wrongly.
    const refuted = this.early.filter((early) => early.id === record.id && arrivalOf(early) > arrivalOf(record) + LATE);
    for (const stray of refuted)
      this.onFault(...strayFault(stray, arrivalOf(stray) - arrivalOf(record), 'is left out'));
    if (refuted.length > 0) this.early = this.early.filter((waiting) => !refuted.includes(waiting));
    this.now = Math.max(this.now ?? arrivalOf(record), arrivalOf(record));
    return this.due(this.now).concat({ record, rewound: false });
  }

  private due(now: number): Moment[] {
    const waiting = this.early.findIndex((early) => arrivalOf(early) > now);
    return this.early.splice(0, waiting < 0 ? Infinity : waiting).map((record) => ({ record, rewound: false }));
  }
}
