import { copy, SYM4_SIZE } from '../../math/sym4.js';
import type { Dwell } from '../../micro/dwell.js';
import { CLIMB, copyHeight, HEIGHT_SIZE, predictHeight } from '../../model/height.js';
import type { Mission, TrackScheduling } from '../../model/mission.js';
import { predictCovariance, predictTrack, unitMotion } from '../../model/motion.js';
import { PLATFORM_SIZE } from '../../model/platform.js';
import { copyTrack, COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet } from '../../model/track.js';
import { relaxExistence } from '../../planner/beliefs/existence.js';
import { TrackEvidence } from '../../planner/beliefs/exposure.js';
import { ProcessNoise } from '../../planner/beliefs/process-noise.js';

/** The `lead` of a table with no dwell under way. */
export const NO_LEAD = -1;

/** Every column, with its numbers a row. A new row holds zeros. Moments are the clock's `elapsed`. */
const WIDTHS = {
  data: TRACK_SIZE,
  priors: SYM4_SIZE,
  shares: 1,
  heights: HEIGHT_SIZE,
  /** Seconds since the beam was last on the track, and since its last detection was reported; or since it joined. */
  waited: 1,
  unseen: 1,
  /** Its mean threat when `revisit` last ranked it, before its priority. */
  threats: 1,
  /** The share of the time that it has lately been outside its goal, and 1 once it has been reported as faint. */
  outsideGoal: 1,
  calledFaint: 1,
  /** Counts down the ticks in view before it may be reported out of view again. */
  outOfView: 1,
  /** The tracker's latest report, as it was sent, and the moment it describes. */
  reports: TRACK_SIZE,
  reportedAt: 1,
  /** The last altitude that it sent. */
  reportedAltitude: 1,
  /** A report of an earlier moment than this is stale. */
  measuredAt: 1,
  /** How many reports have repeated the first covariance, or −Infinity once one has not. */
  unchanged: 1,
};
type Column = keyof typeof WIDTHS;
const COLUMNS = Object.entries(WIDTHS) as [Column, number][];
const ROW_WIDTH = COLUMNS.reduce((sum, [, width]) => sum + width, 0);
const WithColumns = class {} as new () => Record<Column, Float64Array>;

/** The tracks a stream knows, in columns, so that a tick allocates nothing per track. */
export class TrackTable extends WithColumns implements TrackSet, Dwell {
  readonly ids: TrackId[] = [];
  readonly platform = new Float64Array(PLATFORM_SIZE);
  lead = NO_LEAD;
  scheduling: (TrackScheduling | undefined)[] | undefined;
  evidence: TrackEvidence[] = [];
  readonly noise = new ProcessNoise();
  /** Whether that is used. The thesis's policies are trained on the mission's noise, and keep to it. */
  learning = false;
  private readonly rows = new Map<TrackId, number>();

  constructor() {
    super();
    this.allocate(0, []);
  }

  get count(): number {
    return this.ids.length;
  }

  rowOf(id: TrackId): number | undefined {
    // Most updates are of the lead, and the map is seldom in the processor's cache.
    return this.lead !== NO_LEAD && this.ids[this.lead] === id ? this.lead : this.rows.get(id);
  }

  /** Adds row `from` of `tracks`, whose id is new, and returns its row here. */
  add(tracks: TrackSet, from: number): number {
    const row = this.count;
    if (row === this.shares.length) this.reserve(Math.max(8, 2 * row));
    for (const [name, width] of COLUMNS) for (let k = 0; k < width; k++) this[name][row * width + k] = 0;
    this.ids.push(tracks.ids[from]);
    this.rows.set(tracks.ids[from], row);
    this.heights[row * HEIGHT_SIZE] = NaN;
    this.evidence.push(new TrackEvidence(tracks.ids[from]));
    if (this.scheduling) this.scheduling[row] = undefined;
    this.take(row, tracks, from);
    copy(this.data, row * TRACK_SIZE + COVARIANCE, this.priors, row * SYM4_SIZE);
    return row;
  }

  /** Takes the estimate in row `from` of `tracks`. */
  take(row: number, tracks: TrackSet, from: number): void {
    copyTrack(tracks.data, from, this.data, row);
    this.takeHeight(row, tracks, from);
  }

  /** A track that stops sending its height stays level at the last. */
  takeHeight(row: number, { heights }: TrackSet, from: number): void {
    if (heights && !Number.isNaN(heights[from * HEIGHT_SIZE])) copyHeight(heights, from, this.heights, row);
    else this.heights[row * HEIGHT_SIZE + CLIMB] = 0;
  }

  /** Moves the last row into the gap. */
  remove(row: number): void {
    const last = this.count - 1;
    this.rows.delete(this.ids[row]);
    if (this.lead === row) this.lead = NO_LEAD;
    if (row !== last) {
      this.ids[row] = this.ids[last];
      this.evidence[row] = this.evidence[last];
      this.rows.set(this.ids[row], row);
      for (const [name, width] of COLUMNS) this[name].copyWithin(row * width, last * width, (last + 1) * width);
      if (this.scheduling) this.scheduling[row] = this.scheduling[last];
      if (this.lead === last) this.lead = row;
    }
    this.ids.pop();
    this.evidence.pop();
  }

  /** Keeps only `ids`, which are all known, and puts them in that order. */
  keep(ids: TrackId[]): void {
    const sources = ids.map((id) => this.rows.get(id)!);
    this.lead = NO_LEAD;
    if (ids.length === this.count && sources.every((source, row) => source === row)) return;

    this.allocate(ids.length, sources);
    this.scheduling &&= sources.map((source) => this.scheduling![source]);
    this.evidence = sources.map((source) => this.evidence[source]);
    this.ids.length = 0;
    this.rows.clear();
    for (const id of ids) this.rows.set(id, this.ids.push(id) - 1);
  }

  /** The σ² with which a track is predicted: its own if it gives one, or else the learnt one or the mission's. */
  noiseOf(row: number, mission: Mission): number {
    const own = this.scheduling?.[row]?.accelerationSigma;
    if (own === undefined && this.learning) return this.noise.variance(mission) * this.evidence[row].agility.ratio;
    return (own ?? mission.targets.accelerationSigma) ** 2;
  }

  /** Ages and predicts every track. */
  coast(mission: Mission, seconds: number, withPriors: boolean): void {
    const motion = unitMotion(mission, seconds);
    for (let row = 0; row < this.count; row++) {
      const noise = this.noiseOf(row, mission);
      predictTrack(this.data, row * TRACK_SIZE, motion, noise);
      predictHeight(this.heights, row * HEIGHT_SIZE, motion, noise);
      if (withPriors) predictCovariance(this.priors, row * SYM4_SIZE, motion, noise);
      relaxExistence(this.evidence[row].existence, seconds);
      this.waited[row] += seconds;
      this.unseen[row] += seconds;
    }
  }

  /** Scales the shares to sum to 1. */
  normalizeShares(): void {
    let total = 0;
    for (let row = 0; row < this.count; row++) total += this.shares[row];
    if (total > 0) for (let row = 0; row < this.count; row++) this.shares[row] /= total;
  }

  /** The positive shares by id. */
  allocation(): Record<string, number> {
    // No prototype, so that `__proto__` is a key like any other. The ids 1 and "1" share a key.
    const shares = Object.create(null) as Record<string, number>;
    this.ids.forEach((id, row) => {
      if (this.shares[row] > 0) shares[id] = (shares[id] ?? 0) + this.shares[row];
    });
    return shares;
  }

  /** Makes room for this many tracks. */
  reserve(capacity: number): void {
    if (capacity > this.shares.length) this.allocate(capacity, [...this.ids.keys()]);
  }

  /** Lays the columns in one block, so that a tick touches few pages of memory, and copies these rows into it. */
  private allocate(capacity: number, sources: number[]): void {
    const block = new Float64Array(capacity * ROW_WIDTH);
    let used = 0;
    for (const [name, width] of COLUMNS) {
      const [from, to] = [this[name], block.subarray(used, (used += capacity * width))];
      sources.forEach((source, row) => {
        for (let k = 0; k < width; k++) to[row * width + k] = from[source * width + k];
      });
      this[name] = to;
    }
  }
}
