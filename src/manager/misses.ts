import type { Mission } from '../model/mission.js';
import { longestDelay } from '../model/sensor.js';
import type { TrackId, Warning } from '../model/track.js';
import type { TrackTable } from './track-table.js';

/** A tracker may answer this many ticks late without the mission saying so. */
export const LATE_TICKS = 10;

/** A run of misses is put down to chance until it is this unlikely; or the second, on a stream that is losing tracks. */
const UNLIKELY = 1e-6;
const UNLIKELY_WHEN_WARY = 1e-2;
const SHORTEST_RUN = 3;

/** How many ticks a stream remembers that it lost a track, or that an answer came late. */
const MEMORY_TICKS = 300;
/** Lateness shows within this many ticks of the first answer. */
const PROBATION_TICKS = 40;

/** Rests double from the first to the longest. */
const FIRST_REST_TICKS = 10;
const LONGEST_REST_TICKS = 100;
/** However many tracks rest, tries after their first take no more of the beam than this. */
const RETRY_SHARE = 0.1;

/** A track is starved when it has waited this many ticks, and this many rounds of all the tracks that answer. */
const STARVED = { ticks: 50, rounds: 3 };

/** Shares that add up to a whole number may fall short of it by rounding. */
const ROUNDING = 1e-9;

/** The fewest misses in a row whose chance is at most `chance`. */
function runLength(chance: number, pd: number): number {
  return Math.ceil(Math.log(chance) / Math.log1p(-pd) - ROUNDING);
}

/** The looks that it takes to expect a detection. */
function retryLooks({ radar }: Mission): number {
  return Math.round(1 / radar.detectionProbability);
}

/**
 * Weighs the looks that brought nothing, for every strategy. After an unlikely run of misses a track is backed off
 * from: it rests, is tried again, and rests twice as long, until a detection ends that or it is dropped as silent.
 * All that is read about the beam is `tracks.exposure`.
 */
export class Misses {
  private tick = 0;
  /** The looks of each of the last `radar.delayTicks` ticks, whose answers are not yet due. */
  private readonly pending: [id: TrackId, exposure: number][][] = [];
  /** Until this tick, answers may be on their way. Infinity before the first. */
  private lateUntil = Infinity;
  private waryUntil = 0;
  /** Until this tick, a miss may pass for a detection. */
  private blindUntil = 0;
  private nextRetry = 0;

  constructor(
    private readonly tracks: TrackTable,
    private readonly warnings: Warning[],
  ) {}

  /** Looks in a row that brought no detection, each counted for its exposure. */
  count(row: number): number {
    return this.tracks.misses[row];
  }

  /** Whether the beam should leave the track alone for now. */
  isResting(row: number): boolean {
    return this.tracks.restUntil[row] > 0;
  }

  /** Whether the track is resting, or is being tried again after a rest. */
  isBackedOff(row: number): boolean {
    return this.tracks.restTicks[row] > 0;
  }

  /** Begins a tick. Each look that is due an answer counts as a miss until `answer` says otherwise. */
  charge(mission: Mission): void {
    const { tracks, pending } = this;
    const delay = longestDelay(mission);
    this.tick++;
    if (delay > 0) pending.push([]);
    for (let row = 0; row < tracks.count; row++) {
      const exposure = tracks.exposure[row];
      if (exposure === 0) continue;
      tracks.lookedAt[row] = this.tick;
      tracks.lastExposure[row] = exposure;
      tracks.unspent[row] = Math.min(tracks.unspent[row] + exposure, delay + LATE_TICKS + 1);
      tracks.tried[row] += exposure;
      if (delay > 0) pending[pending.length - 1].push([tracks.ids[row], exposure]);
      else tracks.misses[row] += exposure;
    }
    while (pending.length > delay) {
      for (const [id, exposure] of pending.shift()!) {
        const row = tracks.rowOf(id);
        if (row !== undefined) tracks.misses[row] += exposure;
      }
    }
  }

  /** The track has been detected, by this radar or any other. */
  answer(row: number, mission: Mission): void {
    const { tracks, tick } = this;
    if (this.lateUntil === Infinity) this.lateUntil = tick + PROBATION_TICKS;
    const lateness = tick - tracks.lookedAt[row] - longestDelay(mission);
    if (tracks.lookedAt[row] > 0 && lateness > 0 && lateness <= LATE_TICKS) this.lateUntil = tick + MEMORY_TICKS;
    tracks.detections[row]++;
    tracks.unseen[row] = tracks.misses[row] = tracks.unconfirmed[row] = 0;
    tracks.unlikelyAt[row] = tracks.restTicks[row] = tracks.restUntil[row] = 0;
  }

  /** The tracker is dropping the track. One that was looked for and never seen was a false track. */
  noteDropped(row: number, { radar }: Mission): void {
    const { detections, misses } = this.tracks;
    const run = Math.max(SHORTEST_RUN, runLength(UNLIKELY_WHEN_WARY, radar.detectionProbability));
    if (detections[row] === 0 && misses[row] >= run) this.beWary();
  }

  /** The tracker keeps no covariance, so its predictions cannot be told from detections. */
  noteFrozen(): void {
    this.blindUntil = this.tick + MEMORY_TICKS;
  }

  /** While lost or false tracks may be competing for the beam: the `wanted` track, if any, that they have starved. */
  starved({ radar, dwell }: Mission, wanted: (row: number) => boolean): number | undefined {
    if (this.tick >= Math.max(this.waryUntil, this.blindUntil)) return undefined;
    const { ids, waited } = this.tracks;
    const answering = [...ids.keys()].filter((row) => wanted(row) && !this.isBackedOff(row));
    const longest = answering.reduce((a, b) => (waited[b] > waited[a] ? b : a), answering[0]);
    const limit = Math.max(STARVED.ticks, STARVED.rounds * answering.length * dwell.minTicks);
    return waited[longest] > limit * radar.tickSeconds ? longest : undefined;
  }

  /** Ends a tick: drops the silent, rests those that have missed too often, and ends a rest if one is due. */
  review(mission: Mission): void {
    const { tracks } = this;
    let due = false;
    for (let row = tracks.count - 1; row >= 0; row--) {
      if (tracks.misses[row] === 0) continue;
      if (tracks.misses[row] >= mission.dwell.maxSilentLooks - ROUNDING) this.dropSilent(row, mission);
      else if (this.hasFailed(row, mission) && !this.isResting(row)) this.rest(row);
      else if (!this.isResting(row) || tracks.restUntil[row] > this.tick) continue;
      else if (tracks.restTicks[row] === FIRST_REST_TICKS) this.endRest(row);
      else due = true;
    }
    if (!due || this.tick < this.nextRetry) return;
    this.endRest(this.nextToTry(this.tick));
    this.nextRetry = this.tick + retryLooks(mission) / RETRY_SHARE;
  }

  /** Ends a rest early if every track that is `wanted` is resting, so that a strategy has one to choose. */
  ensureChoice(wanted: (row: number) => boolean): void {
    let any = false;
    for (let row = 0; row < this.tracks.count; row++) {
      if (!wanted(row)) continue;
      if (!this.isResting(row)) return;
      any = true;
    }
    if (any) this.endRest(this.nextToTry(Infinity, wanted));
  }

  private hasFailed(row: number, mission: Mission): boolean {
    const { tracks, tick } = this;
    const pd = mission.radar.detectionProbability;
    const misses = tracks.misses[row] + ROUNDING;
    if (misses < SHORTEST_RUN - 1) return false;
    if (misses >= SHORTEST_RUN && misses >= runLength(UNLIKELY, pd)) {
      tracks.unlikelyAt[row] ||= tick;
      if (tick - tracks.unlikelyAt[row] >= (tick < this.lateUntil ? LATE_TICKS : 0)) {
        tracks.unlikelyAt[row] = Infinity;
        this.beWary();
        return true;
      }
    }
    if (this.isBackedOff(row)) return tracks.tried[row] + ROUNDING >= retryLooks(mission);
    return tick < this.waryUntil && misses >= runLength(UNLIKELY_WHEN_WARY, pd);
  }

  /** Where one track has been lost, others are likelier to be. */
  private beWary(): void {
    // A tracker that has yet to answer at all may only be slow to start.
    if (this.lateUntil < Infinity) this.waryUntil = this.tick + MEMORY_TICKS;
  }

  private rest(row: number): void {
    const { restTicks, restUntil } = this.tracks;
    // A track that has failed two tries is no run of bad luck.
    if (restTicks[row] > FIRST_REST_TICKS) this.beWary();
    restTicks[row] = Math.min(2 * restTicks[row] || FIRST_REST_TICKS, LONGEST_REST_TICKS);
    restUntil[row] = this.tick + restTicks[row];
  }

  private endRest(row: number): void {
    this.tracks.restUntil[row] = this.tracks.tried[row] = 0;
  }

  /** Of the rests that end by `tick`, favours the short ones, so that a crowd of the long lost holds up no other. */
  private nextToTry(tick: number, among: (row: number) => boolean = () => true): number {
    const { restTicks, restUntil, detections, count } = this.tracks;
    let chosen = 0;
    let strongest = -Infinity;
    for (let row = 0; row < count; row++) {
      if (!this.isResting(row) || restUntil[row] > tick || !among(row)) continue;
      const rested = this.tick - restUntil[row] + restTicks[row];
      const claim = rested / (detections[row] > 0 ? restTicks[row] : LONGEST_REST_TICKS) ** 2;
      if (claim <= strongest) continue;
      chosen = row;
      strongest = claim;
    }
    return chosen;
  }

  private dropSilent(row: number, { dwell }: Mission): void {
    const detail = `Dropped after ${dwell.maxSilentLooks} looks brought no detection (dwell.maxSilentLooks). Send it again to restore it.`;
    this.warnings.push({ id: this.tracks.ids[row], code: 'track-silent', detail });
    this.tracks.remove(row);
  }
}
