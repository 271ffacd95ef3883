import type { Mission } from '../../model/mission.js';
import type { Warning } from '../../model/track.js';
import { isMissing } from '../../planner/beliefs/exposure.js';
import { ANSWERS } from '../../planner/tuning.js';
import type { StateLayout } from '../../wire/tracks/layout.js';
import type { TrackTable } from './track-table.js';

/** The tracks' times must be out of step on this many ticks in a row, so that one wild time is not taken for a rate. */
const DRIFTING_TICKS = 5;
/** A track that this many plans in a row have not reached is being kept from its turn. */
const UNREACHED_PLANS = 3;

/** Watches a stream for mistakes that no single message shows, and warns of them. It changes no schedule. */
export class StreamChecks {
  private layout: StateLayout | undefined;
  private layoutChanged = false;
  /** Since the stream's time was last stated: the tracks' newest time, and when that was in step with the stream's. */
  private stamps: { newest: number; inStep: { newest: number; now: number } } | undefined;
  private drifting = 0;
  /** The clock's `elapsed` at the latest plans for a queue. */
  private readonly plans: number[] = [];
  private tickedSincePlan = false;

  constructor(private readonly warnings: Warning[]) {}

  noteLayout(layout: StateLayout): void {
    const last = this.layout ?? layout;
    this.layout = layout;
    if (this.layoutChanged || last === layout) return;
    if (last.length === layout.length && last.index.every((at, k) => at === layout.index[k])) return;
    this.layoutChanged = true;
    const detail = `The tracks' layout is not that of this stream's earlier messages. A "layout" holds for one message: send it in each, or set it on the mission.`;
    this.warnings.push({ code: 'layout-changed', detail });
  }

  noteTick(): void {
    this.tickedSincePlan = true;
  }

  noteStatedTime(): void {
    this.stamps = undefined;
    this.drifting = 0;
  }

  /** For a tick with no time of its own, which the stream has put at `now`, and whose newest track is of `newest`. */
  noteTrackTime(newest: number, now: number, { radar }: Mission): void {
    const stamps = (this.stamps ??= { newest, inStep: { newest, now } });
    const advanced = newest > stamps.newest;
    stamps.newest = newest;
    if (!advanced) return;

    const { inStep } = stamps;
    const slack = (ANSWERS.lateTicks + 2 + (radar.delayTicks ?? 0)) * radar.tickSeconds;
    const drift = now - inStep.now - (newest - inStep.newest);
    // Tracks that catch up with the stream were merely old. Only those that pass it show slow ticks.
    if (drift < 0 && newest <= now) stamps.inStep = { newest, now };
    this.drifting = drift > slack || (drift < -slack && newest > now) ? this.drifting + 1 : 0;
    if (this.drifting < DRIFTING_TICKS || newest <= inStep.newest) return;
    const seconds = (radar.tickSeconds * (newest - inStep.newest)) / (now - inStep.now);
    const detail = `By the tracks' times a tick comes every ${seconds.toPrecision(2)} s, ${drift > 0 ? 'faster' : 'slower'} than tickSeconds (${radar.tickSeconds}). Put a "time" on each tick, in seconds, or correct tickSeconds.`;
    this.warnings.push({ code: 'tick-rate', detail });
  }

  /** For each `plan` or `dwell`. Every plan starts the queue from its head, so frequent ones never reach its tail. */
  notePlan(isQueue: boolean, elapsed: number, tracks: TrackTable): void {
    const { plans } = this;
    if (!isQueue || elapsed < plans[plans.length - 1]) plans.length = 0;
    if (!isQueue || (plans.length > 0 && !this.tickedSincePlan)) return;
    this.tickedSincePlan = false;
    if (plans.push(elapsed) <= UNREACHED_PLANS) return;
    const span = elapsed - plans.shift()!;
    const unreached = tracks.ids.filter(
      (_, row) => tracks.waited[row] > span * (1 - 1e-9) && !isMissing(tracks.evidence[row].detectabilities[0]),
    );
    if (unreached.length === 0) return;
    const detail = `Each plan starts a new cycle, and the last ${UNREACHED_PLANS} have left ${unreached.length} of ${tracks.count} tracks unseen. To send the whole list, put it in a tick with "complete": true.`;
    this.warnings.push({ id: unreached[0], code: 'cycle-cut-short', detail });
  }
}
