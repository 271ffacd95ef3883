import { copy, SYM4_SIZE } from '../math/sym4.js';
import { HEIGHT_SIZE, predictHeight } from '../model/height.js';
import { surfaceAt } from '../model/mask.js';
import { Look } from '../model/measurement.js';
import type { Mission, RadarSettings } from '../model/mission.js';
import { predictTrack, unitMotion } from '../model/motion.js';
import { groundUnder } from '../model/terrain.js';
import { COVARIANCE, TRACK_SIZE, type TrackId, type TrackSet } from '../model/track.js';
import { heightOf } from './coverage.js';
import { isTentative } from './beliefs/existence.js';
import type { Exposure, TrackEvidence } from './beliefs/exposure.js';
import { creditHeight, heightNoise, measuresHeight } from './height-worth.js';
import type { ProcessNoise } from './beliefs/process-noise.js';
import { turnAcceleration } from './slip.js';

/** What the planner reads of a stream's tracks. */
export interface KnownTracks extends TrackSet {
  readonly count: number;
  /** Seconds since a look was last expected to take the track in. */
  waited: Float64Array;
  evidence: TrackEvidence[];
  /** Seconds since its last detection. */
  unseen: Float64Array;
  /** The share of the time that it has lately been outside its accuracy goal. */
  outsideGoal: Float64Array;
  readonly noise: ProcessNoise;
  noiseOf(row: number, mission: Mission): number;
  rowOf(id: TrackId): number | undefined;
}

const look = new Look();
const updated = new Float64Array(SYM4_SIZE);

/**
 * P ← (1 − q) P + q U(P), for looks made `age` seconds before that bring `detections` on average, and at least one
 * with the chance q.
 */
export function creditLooks(
  tracks: TrackSet,
  row: number,
  radar: RadarSettings,
  platform: Float64Array,
  q: number,
  detections = q,
  age = 0,
  noise?: number,
): void {
  if (!(q > 0)) return;
  const { data } = tracks;
  const P = row * TRACK_SIZE + COVARIANCE;
  look.aim(data, row * TRACK_SIZE, platform, 0, heightOf(tracks, row));
  look.setShare(radar, detections / q, noise);
  look.backdate(age);
  copy(data, P, updated, 0);
  look.update(updated, 0);
  for (let k = 0; k < SYM4_SIZE; k++) data[P + k] += q * (updated[k] - data[P + k]);
  if (tracks.heights && measuresHeight(radar))
    creditHeight(tracks.heights, row * HEIGHT_SIZE, (heightNoise(radar, look.range, noise) * q) / detections, q);
}

/** The tracks as they are expected to stand: predicted, and then credited with the looks not yet answered. */
export class Forecast implements TrackSet {
  ids: TrackId[] = [];
  data = new Float64Array(0);
  /** A track that has no height of its own is put on the surface, with no error. None is under the terrain. */
  heights = new Float64Array(0);
  /** By row: the detections expected of those looks. */
  pending = new Float64Array(0);
  /** By row: 1 if another sensor's coming look is expected to take the track in. */
  taken = new Uint8Array(0);
  /** The rows of the tentative tracks, and of those that their tracker says it has confirmed. */
  tentative: number[] = [];
  confirmed: number[] = [];
  /** By row: the acceleration of the turn to allow for. */
  turn = new Float64Array(0);

  constructor(private readonly known: KnownTracks) {}

  predict(mission: Mission, seconds: number): void {
    const tracks = this.known;
    const { count } = tracks;
    if (this.pending.length < count) {
      this.pending = new Float64Array(2 * count);
      this.turn = new Float64Array(2 * count);
      this.taken = new Uint8Array(2 * count);
      this.data = new Float64Array(2 * count * TRACK_SIZE);
      this.heights = new Float64Array(2 * count * HEIGHT_SIZE);
    }
    this.ids = tracks.ids;
    this.heights.set(tracks.heights!.subarray(0, count * HEIGHT_SIZE));
    this.data.set(tracks.data.subarray(0, count * TRACK_SIZE));
    this.pending.fill(0, 0, count);
    this.taken.fill(0, 0, count);
    [this.tentative, this.confirmed] = [[], []];
    const motion = unitMotion(mission, seconds);
    for (let row = 0; row < count; row++) {
      const at = row * TRACK_SIZE;
      const h = row * HEIGHT_SIZE;
      const noise = tracks.noiseOf(row, mission);
      predictTrack(this.data, at, motion, noise);
      predictHeight(this.heights, h, motion, noise);
      const x = this.data[at];
      const y = this.data[at + 2];
      if (Number.isNaN(this.heights[h])) this.heights[h] = surfaceAt(mission, x, y);
      else if (mission.terrain) this.heights[h] = Math.max(this.heights[h], groundUnder(mission.terrain, x, y));
      this.turn[row] = turnAcceleration(this.data, at, tracks.scheduling?.[row]);
      const { existence } = tracks.evidence[row];
      if (isTentative(existence)) this.tentative.push(row);
      else if (existence.saidTentative === false) this.confirmed.push(row);
    }
  }

  /** Credits one sensor's `looks` as they stand on `tick`. `pdFactor` are the factors on their chances, by row. */
  awaitAnswers(
    radar: RadarSettings,
    platform: Float64Array,
    looks: Exposure[],
    tick: number,
    pdFactor?: number[],
  ): void {
    const sums = new Map<number, { detections: number; none: number; age: number; noise?: number }>();
    for (const { track, chance, inBeam, moving, dueAt, echo } of looks) {
      const row = this.known.rowOf(track.id);
      // The id of a dropped track may since have gone to another.
      if (row === undefined || this.known.evidence[row] !== track) continue;
      const [sum, pd] = [
        sums.get(row) ?? { detections: 0, none: 1, age: 0 },
        chance * inBeam * (pdFactor?.[row] ?? moving),
      ];
      const age = (tick - dueAt + (radar.delayTicks ?? 0)) * radar.tickSeconds;
      sums.set(row, {
        detections: sum.detections + pd,
        none: sum.none * (1 - pd),
        age: sum.age + pd * age,
        noise: echo?.noise,
      });
    }
    for (const [row, { detections, none, age, noise }] of sums) {
      this.credit(row, radar, platform, 1 - none, detections, age / detections, noise);
    }
  }

  credit(
    row: number,
    radar: RadarSettings,
    platform: Float64Array,
    q: number,
    detections = q,
    age = 0,
    noise?: number,
  ): void {
    creditLooks(this, row, radar, platform, q, detections, age, noise);
    this.pending[row] += detections;
  }
}
