import { isTentative } from '../../planner/beliefs/existence.js';
import { TIMEOUT } from '../../planner/tuning.js';
import type { TrackTable } from './track-table.js';

/** Finds out whether the tracker deletes tracks of one kind for going unseen, and after how long. */
class Timeout {
  seconds: number | undefined;
  /** How long the tracks had gone unseen: those dropped by the message in hand, and the latest that were the oldest. */
  private dropped: number[] = [];
  private oldest: number[] = [];
  /** No limit can be shorter than a time that some track has lived through. */
  private survived = 0;

  constructor(
    private readonly tracks: TrackTable,
    private readonly isTentative: boolean,
  ) {}

  noteDetection(row: number): void {
    this.survived = Math.max(this.survived, this.tracks.unseen[row] / (1 + TIMEOUT.tolerance));
    if (this.survived > this.seconds!) this.seconds = undefined;
  }

  /** A track that was looked at of late, or that was out of view, may have been dropped for that. */
  noteDrop(row: number): void {
    const { unseen, waited, outOfView } = this.tracks;
    if (waited[row] > unseen[row] / 2 && outOfView[row] === 0) this.dropped.push(unseen[row]);
  }

  /** Call it after a message's drops. A target that merely left is told by others that stay, though unseen as long. */
  review(): void {
    if (this.dropped.length === 0) return;
    const { evidence, unseen } = this.tracks;
    const isAlike = (row: number): boolean => isTentative(evidence[row].existence) === this.isTentative;
    const stays = evidence.reduce((most, _, row) => (isAlike(row) ? Math.max(most, unseen[row]) : most), 0);
    const least = Math.max(stays, this.survived, TIMEOUT.shortestSeconds);
    this.oldest = [...this.dropped.splice(0).filter((seconds) => seconds > least), ...this.oldest].slice(
      0,
      TIMEOUT.drops,
    );
    const [shortest, longest] = [Math.min(...this.oldest), Math.max(...this.oldest)];
    const agree = this.oldest.length === TIMEOUT.drops && longest <= shortest * (1 + TIMEOUT.tolerance);
    if (agree && shortest >= this.survived) this.seconds = shortest;
  }
}

/** A tracker deletes tentative tracks sooner than confirmed ones. */
export class Timeouts {
  readonly confirmed: Timeout;
  readonly tentative: Timeout;

  constructor(private readonly tracks: TrackTable) {
    [this.confirmed, this.tentative] = [new Timeout(tracks, false), new Timeout(tracks, true)];
  }

  of(row: number): Timeout {
    return isTentative(this.tracks.evidence[row].existence) ? this.tentative : this.confirmed;
  }

  review(): void {
    this.confirmed.review();
    this.tentative.review();
  }
}
