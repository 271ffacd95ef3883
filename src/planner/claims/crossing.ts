import { copy, SYM4_SIZE } from '../../math/sym4.js';
import { Look } from '../../model/measurement.js';
import { variance } from '../../model/sensor.js';
import { COVARIANCE, TRACK_SIZE } from '../../model/track.js';
import { isTentative } from '../beliefs/existence.js';
import { heightOf } from '../coverage.js';
import { goalOf } from '../goals.js';
import { isAwaited, stakeOf, type Situation } from '../situation.js';
import { CROSSING } from '../tuning.js';
import type { Claim } from './claim.js';

const look = new Look();
const updated = new Float64Array(SYM4_SIZE);

/** In a crossing or a convoy, a tracker takes a neighbour's echo for a track that has grown too vague. */
export const crossing: Claim = {
  name: 'crossing',
  ask(situation) {
    const { mission, tracks, forecast, beam } = situation;
    // With no beam, a look holds no neighbour's echo.
    if (situation.radar.beamWidthDeg === undefined) return undefined;
    if (tracks.count - forecast.tentative.length > CROSSING.mostTracks) return undefined;
    const confirmed = [...tracks.ids.keys()].filter((row) => !isTentative(tracks.evidence[row].existence));
    const bids = new Map<number, number>();
    for (const row of confirmed) {
      if (beam.coverage.missing[row] || goalOf(mission, tracks, row) !== undefined || isAwaited(situation, row))
        continue;
      let cost = 0;
      for (const other of confirmed) if (other !== row) cost = Math.max(cost, swapCost(forecast.data, row, other));
      // It pays to wait until a look would take away much of the error.
      if (cost > 0) bids.set(row, stakeOf(situation, row) * cost * sharpening(situation, row) ** 2);
    }
    return bids.size > 0 ? { bid: (row) => bids.get(row) ?? 0 } : undefined;
  },
};

/** The part of the track's position variance that a detection would take away. */
function sharpening({ forecast, radar, beam }: Situation, row: number): number {
  const P = row * TRACK_SIZE + COVARIANCE;
  look.aim(forecast.data, row * TRACK_SIZE, beam.coverage.platform, 0, heightOf(forecast, row));
  look.setShare(radar, 1);
  copy(forecast.data, P, updated, 0);
  look.update(updated, 0);
  return 1 - (updated[0] + updated[7]) / (forecast.data[P] + forecast.data[P + 7]);
}

/**
 * In m² s. With d the distance between two tracks a little ahead, and s the first one's variance along that line, its
 * target is past the middle with a chance of about exp(−d² / 8s), and the track is then d from it.
 */
function swapCost(data: Float64Array, row: number, other: number): number {
  const t = CROSSING.aheadSeconds;
  const a = row * TRACK_SIZE;
  const b = other * TRACK_SIZE;
  const P = a + COVARIANCE;
  const dx = data[a] - data[b] + t * (data[a + 1] - data[b + 1]);
  const dy = data[a + 2] - data[b + 2] + t * (data[a + 3] - data[b + 3]);
  const xx = data[P] + t * (2 * data[P + 1] + t * data[P + 4]);
  const yy = data[P + 7] + t * (2 * data[P + 8] + t * data[P + 9]);
  const squared = dx * dx + dy * dy;
  if (squared === 0 || squared > CROSSING.furthestSigmas ** 2 * (xx + yy)) return 0;
  const xy = data[P + 2] + t * (data[P + 3] + data[P + 5] + t * data[P + 6]);
  return CROSSING.swapSeconds * squared * Math.exp(-(squared * squared) / (8 * variance(xx, xy, yy, dx, dy)));
}
