import { Recent } from '../recent.js';
import { LATE, type Place, type TrackRecord } from '../record.js';
import type { Stamp } from '../stamps.js';

/* An AIS report says only in which second of the minute it was true. The minute must come from elsewhere. */

/** A record whose time is not known yet. */
export interface Report {
  record: TrackRecord & { position: Place };
  /** Undefined if the vessel does not know it. */
  second?: number;
}

/** Gives reports their times, from whatever in the input tells the time. */
export interface AisClock {
  /** The time by a logger or a satellite receiver. */
  set(stamp: Stamp): void;
  hearBaseStation(mmsi: number, stamp: Stamp): void;
  /** `stamp` is what a logger wrote on the report's own line. */
  hear(report: Report, stamp?: Stamp): void;
  /** The records whose times have been settled since the last call. */
  take(isLast: boolean): TrackRecord[];
}

const DAY = 86_400;

/** The instant with this second of the minute that is from `earliest` to a minute later. */
const withSecond = (second: number, earliest: number): number => second + 60 * Math.ceil((earliest - second) / 60);

const timeNear = ({ time, isDated }: Stamp, near: number): number =>
  isDated ? time : time + DAY * Math.round((near - time) / DAY);

/** So many reports in a row that are so many seconds old are the habit of the feed, and not of one vessel. */
const HABIT = { reports: 5, seconds: 10 };

/** Dates each report back from when it came to when it was true. */
class Ages {
  private readonly last = new Recent<{ second: number; at: number; place: Place; isStuck: boolean }>();
  private oldInARow = 0;

  constructor(private readonly warn: (text: string) => void) {}

  /** The report was stamped at `stamped`, and got here at `received`. */
  date(report: Report, stamped: number, received: number): TrackRecord {
    const { record, second } = report;
    // A second that is a little ahead shows a slow clock here, and not a report of nearly a minute ago.
    const isKnown = second !== undefined && !this.isStuck(report, second, stamped);
    record.time = isKnown ? Math.min(withSecond(second, stamped + LATE - 60), stamped) : stamped;
    if (received !== record.time) record.received = received;
    if (this.oldInARow < HABIT.reports && isKnown) this.watch(received - record.time);
    return record;
  }

  /** Some transponders send one second for ever. A copy of a report has the same place too. */
  private isStuck({ record: { id, position: place } }: Report, second: number, at: number): boolean {
    const last = this.last.get(id);
    const hasMoved = last?.place.lat !== place.lat || last.place.lon !== place.lon;
    const isStuck = last?.second === second && (last.isStuck || (hasMoved && Math.abs(at - last.at) < 60 - LATE));
    this.last.set(id, { second, at, place, isStuck });
    return isStuck;
  }

  private watch(age: number): void {
    this.oldInARow = age > HABIT.seconds ? this.oldInARow + 1 : 0;
    if (this.oldInARow < HABIT.reports) return;
    const doubt = 'If they are not late, the clock of the logger or of this machine is wrong.';
    this.warn(`reports come about ${Math.round(age)} s after their own seconds, and are predicted over that. ${doubt}`);
  }
}

/** A live line that was stamped longer ago than this, in seconds, is being replayed. */
const LONGEST_DELAY = 120;

/** The clock of a live feed: this machine's, with the seconds of a satellite receiver if there is one. */
export class LiveClock implements AisClock {
  private readonly ages: Ages;
  private readonly records: TrackRecord[] = [];
  private lead = 0;

  constructor(
    private readonly now: () => number,
    warn: (text: string) => void,
  ) {
    this.ages = new Ages(warn);
  }

  set({ time }: Stamp): void {
    this.lead = time - this.now();
  }

  hearBaseStation(): void {}

  hear({ record, second }: Report, stamp?: Stamp): void {
    const now = this.now();
    const stamped = stamp ? timeNear(stamp, now) : now;
    const received = now > stamped && now - stamped < LONGEST_DELAY ? now : stamped;
    const ours = second === undefined || stamp ? second : second - (this.lead % 60);
    this.records.push(this.ages.date({ record, second: ours }, stamped, received));
  }

  take(): TrackRecord[] {
    return this.records.splice(0);
  }
}

/** A report's second may lead the clock by this much, and simply moves it on. */
const STEP = 5;
/** So many reports in a row that disagree with the clock show that time has passed. */
const QUORUM = 8;
/** So many records wait for the log's first date, which then dates them all. */
const MOST_UNDATED = 2000;
/** A base station sends the time every 10 s. One source is kept to, until it has been silent for this long. */
const SOURCE_SECONDS = 300;

const UNSTAMPED =
  "its sentences have no times, so they are counted from the reports' own seconds. A silence of over 45 s is lost.";

/**
 * The clock of a log. Whatever tells the time sets it, and the reports' own seconds carry it on. A few vessels in a
 * hundred have those wrong, so a report that disagrees is held until the next ones show whether time has passed.
 */
export class LogClock implements AisClock {
  private readonly ages: Ages;
  private readonly records: TrackRecord[] = [];
  private now: number | undefined;
  private held: Report[] = [];
  /** The last reports that disagreed were right, as they are where reports are far apart. */
  private isSparse = true;
  private knows: 'second' | 'time of day' | 'date' = 'second';
  private awaitsDate = true;
  /** What last set the clock: a base station's MMSI, or 0 for the log's own. */
  private source = { mmsi: 0, time: -Infinity };

  constructor(private readonly warn: (text: string) => void) {
    this.ages = new Ages(warn);
  }

  set(stamp: Stamp, mmsi = 0): number {
    const time = this.knows === 'second' ? stamp.time : timeNear(stamp, this.now!);
    const isFirst = this.knows === 'second' || (stamp.isDated && this.knows !== 'date');
    this.settle(isFirst ? this.isSparse : time - this.now! > LATE);
    if (isFirst) {
      const shift = 60 * Math.round((time - (this.now ?? time)) / 60);
      for (const record of this.records) {
        record.time += shift;
        if (record.received !== undefined) record.received += shift;
      }
      this.knows = stamp.isDated ? 'date' : 'time of day';
    }
    this.source = { mmsi, time };
    return (this.now = time);
  }

  hearBaseStation(mmsi: number, stamp: Stamp): void {
    const { source, now = stamp.time } = this;
    const isItsTurn = mmsi === source.mmsi ? stamp.time !== source.time : now - source.time > SOURCE_SECONDS;
    const agrees = withSecond(stamp.time % 60, now - LATE) <= now + LATE;
    if (isItsTurn && agrees) this.set(stamp, mmsi);
  }

  hear(report: Report, stamp?: Stamp): void {
    if (!stamp) return this.count(report);
    const stamped = this.set(stamp);
    this.records.push(this.ages.date(report, stamped, stamped));
  }

  take(isLast: boolean): TrackRecord[] {
    while (isLast && this.held.length > 0) this.settle(this.isSparse);
    if (this.awaitsDate) {
      if (this.knows !== 'date' && this.records.length < MOST_UNDATED && !isLast) return [];
      if (this.knows === 'second' && this.records.length > 0) this.warn(UNSTAMPED);
      this.awaitsDate = false;
    }
    return this.records.splice(0);
  }

  private count(report: Report): void {
    const { record, second } = report;
    this.now ??= second ?? 0;
    if (second === undefined) return this.release(report, this.now);
    // A vessel that reports twice, and no other in between that agrees with the clock, is the best clock there is.
    const isEarlierOfIt = (other: Report): boolean => other.record.id === record.id && other.second !== second;
    while (this.held.some(isEarlierOfIt)) this.settle(true);
    const time = withSecond(second, this.now - LATE);
    if (time <= this.now + STEP) {
      this.settle(false);
      this.release(report, time);
    } else if (this.held.push(report) >= QUORUM) this.settle(true);
  }

  /** If the held reports are believed, the first moves the clock. If not, they are of the moment that they came. */
  private settle(believes: boolean): void {
    if (this.held.length === 0) return;
    const [first, ...rest] = this.held.splice(0);
    this.isSparse = believes;
    this.release(first, believes ? withSecond(first.second!, this.now!) : this.now!);
    for (const report of rest) {
      if (believes) this.count(report);
      else this.release(report, this.now!);
    }
  }

  private release({ record }: Report, time: number): void {
    record.time = time;
    this.now = Math.max(this.now!, time);
    this.records.push(record);
  }
}
