import type { Picture } from '../recordings/picture.js';
import { arrivalOf, LATE, type OnFault, type TrackRecord } from '../recordings/record.js';
import type { Step } from '../recordings/replay.js';
import { strayFault } from '../recordings/timeline.js';
import { FeedClock, JITTER } from './clock.js';

const wallSeconds = (): number => performance.now() / 1000;

/** Keeps a picture up to date from a feed's records, on the feed's own clock. */
export class LivePicture {
  private readonly clock = new FeedClock();

  constructor(
    private readonly picture: Picture,
    private readonly maxAge: number,
    private readonly onFault: OnFault,
  ) {}

  /** Takes records that came together. */
  receive(records: TrackRecord[], wall = wallSeconds()): void {
    const { now, wentBack } = this.clock.hear(records.map(arrivalOf), wall);
    if (wentBack) this.picture.rewind(now + JITTER);
    for (const record of records) this.admit(record, now);
  }

  /** Brings the picture to the present. Undefined until the first record has come. */
  step(wall = wallSeconds()): Step | undefined {
    const step = this.clock.read(wall);
    if (step) this.picture.expire(step.time);
    return step;
  }

  private admit(record: TrackRecord, now: number): void {
    const lead = arrivalOf(record) - now;
    const report = (fate: string): void => this.onFault(...strayFault(record, lead, fate));
    if (Math.abs(lead) > this.maxAge) return report('is left out');
    if (lead <= JITTER) return this.picture.add(record);
    // Kept as stamped, it would hold its track still until the clock caught up.
    if (lead > LATE) report('is taken to be of the present');
    this.picture.add({ ...record, time: record.time - lead, received: record.received && now });
  }
}
