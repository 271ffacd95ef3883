import type { Track } from '../tracker.js';
import type { Followed } from '../tracking.js';
import { mean } from '../statistics.js';
import { assign, type Pair } from './assignment.js';

/** A pairing counts once it has lasted this long, because the nearest track flickers while two targets pass. */
const SETTLE_SECONDS = 3;

/** One run's figures, as docs/simulation.md defines them. */
export interface IdentityFigures {
  falseTracks: number;
  swaps: number;
  breaks: number;
  secondsToConfirm?: number;
}

/** What has become of one target. */
interface History {
  /** The track that has settled on it. */
  holder?: Track;
  /** The time from which it has had its present track, or none. */
  since: number;
  appeared: number;
  wait: number;
  wasConfirmed: boolean;
}

/** Pairs confirmed tracks with true targets by distance alone, so that any tracker can be scored. */
export class Identities {
  private readonly histories = new Map<Followed, History>();
  private readonly confirmed = new Set<Track>();
  /** The target on which each track last settled. */
  private readonly held = new Map<Track, Followed>();
  private readonly paired = new Set<Track>();
  private swaps = 0;
  private breaks = 0;

  /** A track further than `cutoff` from a target is not its track. */
  constructor(private readonly cutoff: number) {}

  /** Gives each target its track, or none. */
  pair(followed: Followed[], confirmed: Track[], time: number): void {
    const pairs: Pair<Followed, Track>[] = [];
    for (const track of confirmed) {
      this.confirmed.add(track);
      for (const one of followed) {
        const { state } = one.target;
        const cost = (track.estimate[0] - state[0]) ** 2 + (track.estimate[2] - state[2]) ** 2;
        if (cost < this.cutoff ** 2) pairs.push({ row: one, column: track, cost });
      }
    }
    const tracks = new Map(assign(pairs, this.cutoff ** 2).map(({ row, column }) => [row, column]));
    for (const one of followed) this.follow(one, tracks.get(one), time);
  }

  figures(): IdentityFigures {
    const waits = [...this.histories.values()].map(({ wait }) => wait);
    const falseTracks = this.confirmed.size - this.paired.size;
    const { swaps, breaks } = this;
    return { falseTracks, swaps, breaks, ...(waits.length > 0 && { secondsToConfirm: mean(waits) }) };
  }

  private follow(one: Followed, track: Track | undefined, time: number): void {
    const history = this.histories.get(one) ?? { since: time, appeared: time, wait: 0, wasConfirmed: false };
    this.histories.set(one, history);
    if (!history.wasConfirmed) history.wait = time - history.appeared;
    if (track !== one.track) history.since = time;
    one.track = track;
    if (track) {
      history.wasConfirmed = true;
      this.paired.add(track);
    }
    if (track === history.holder || time - history.since < SETTLE_SECONDS) return;
    if (track && (this.held.get(track) ?? one) !== one) this.swaps++;
    else if (history.holder) {
      this.breaks++;
      one.losses++;
    }
    history.holder = track;
    if (track) this.held.set(track, one);
  }
}
