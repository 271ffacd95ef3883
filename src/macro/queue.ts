import type { AssetId, Mission, ThreatSettings } from '../model/mission.js';
import { compareIds, TRACK_SIZE, type TrackId, type TrackSet, type Warning } from '../model/track.js';
import { autoMoments } from './auto-moments.js';
import { rankProbability } from './rank.js';
import { taylorMoments } from './taylor-moments.js';
import { fieldOfTrack, Moments } from './threat.js';

export interface QueueEntry {
  id: TrackId;
  /** Mean and variance of the threat, before normalising. */
  threat: number;
  threatVariance: number;
  rankMean: number;
  rankVariance: number;
  rankProbability: number;
  /** `rankProbability` over that of the first in the queue. */
  timeRatio: number;
  /** `timeRatio` over the sum of all. */
  share: number;
  /** The asset that adds most to the threat. Absent if the mission has no assets. */
  asset: AssetId;
}

/** Moments saturate here. Only a Taylor expansion far outside its range gets near. */
const CEILING = 1e280;

export interface Threat {
  mean: number;
  variance: number;
  asset?: AssetId;
  meanReplaced?: boolean;
}

const EQUAL_THREAT: Threat = { mean: 1, variance: 0 };

function saturate(value: number): number {
  return value < CEILING ? Math.max(value, 0) : CEILING;
}

function byPriority(a: QueueEntry, b: QueueEntry): number {
  return b.rankProbability - a.rankProbability || b.rankMean - a.rankMean || compareIds(a.id, b.id);
}

/** μ = b r̂ + e and σ² = b² e (3.44, 3.45), then the binomial that fits them. */
function rank(queue: QueueEntry[], { normalize, threatWeight: b, rankLevels }: ThreatSettings): void {
  let unit = normalize ? 0 : 1;
  if (normalize) for (const entry of queue) unit = Math.max(unit, entry.threat);
  // Every track may have priority 0.
  unit ||= 1;
  for (const entry of queue) {
    const e = saturate(entry.threatVariance / unit / unit);
    entry.rankMean = b * (entry.threat / unit) + e;
    entry.rankVariance = b * b * e;
    entry.rankProbability = rankProbability(entry.rankMean, entry.rankVariance, rankLevels);
  }
}

/** Time ratios (3.57) and shares of a sorted queue. */
function divideTime(queue: QueueEntry[]): void {
  let total = 0;
  for (const entry of queue) {
    entry.timeRatio = entry.rankProbability && entry.rankProbability / queue[0].rankProbability;
    total += entry.timeRatio;
  }
  for (const entry of queue) entry.share = entry.timeRatio && entry.timeRatio / total;
}

const moments = new Moments();

/** The moments of one track's threat, before its priority. */
export function threatOf(mission: Mission, tracks: TrackSet, row: number): Threat {
  if (mission.assets.length === 0) return EQUAL_THREAT;
  const field = fieldOfTrack(mission, tracks, row);
  const method = mission.threat.moments;
  if (method === 'auto') autoMoments(field, tracks.data, row * TRACK_SIZE, moments);
  else taylorMoments(field, tracks.data, row * TRACK_SIZE, method === 'taylor1' ? 1 : 2, moments);
  const { mean, variance, asset, meanReplaced } = moments;
  return { mean: saturate(mean), variance: saturate(variance), asset: mission.assets[asset].id, meanReplaced };
}

/** The order in which to observe the tracks (Theorem 3.2.2) and each one's share of time. The threats may be `known`, by row. */
export function buildQueue(mission: Mission, tracks: TrackSet, warnings: Warning[], known?: Threat[]): QueueEntry[] {
  const queue = tracks.ids.map((id, row) => {
    const { mean, variance, asset, meanReplaced } = known?.[row] ?? threatOf(mission, tracks, row);
    if (meanReplaced) {
      const detail = 'The second-order mean threat is not positive, so the threat at the estimate stands in for it.';
      warnings.push({ id, code: 'mean-replaced', detail: `${detail} "auto" moments suit errors this large.` });
    }
    const priority = tracks.scheduling?.[row]?.priority ?? 1;
    const entry = {
      id,
      threat: saturate(priority * mean),
      threatVariance: saturate(priority * priority * variance),
      rankMean: NaN,
      rankVariance: NaN,
      rankProbability: NaN,
      timeRatio: NaN,
      share: NaN,
    } as QueueEntry;
    if (asset !== undefined) entry.asset = asset;
    return entry;
  });
  rank(queue, mission.threat);
  queue.sort(byPriority);
  divideTime(queue);
  return queue;
}
