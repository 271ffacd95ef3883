import { copy, SYM4_SIZE } from '../math/sym4.js';
import { Look } from '../model/measurement.js';
import type { Mission } from '../model/mission.js';
import { predictCovariance, unitMotion } from '../model/motion.js';
import { COVARIANCE, TRACK_SIZE, type TrackSet } from '../model/track.js';
import { heightOf } from './coverage.js';
import type { KnownTracks } from './forecast.js';
import type { Setting } from './situation.js';
import { GOALS } from './tuning.js';

const P = new Float64Array(SYM4_SIZE);
const look = new Look();

export function goalOf({ targets }: Mission, { scheduling }: TrackSet, row: number): number | undefined {
  return scheduling?.[row]?.accuracy ?? targets.accuracy;
}

export function hasGoals({ targets }: Mission, { scheduling, ids }: TrackSet): boolean {
  return targets.accuracy !== undefined || !!scheduling?.some((own, row) => row < ids.length && own?.accuracy);
}

/** Notes which tracks are outside their goal on this tick, and returns how many. Undefined if no track has a goal. */
export function countOutsideGoal(mission: Mission, tracks: KnownTracks): number | undefined {
  if (!hasGoals(mission, tracks)) return undefined;
  let count = 0;
  for (let row = 0; row < tracks.count; row++) {
    const at = row * TRACK_SIZE + COVARIANCE;
    const goal = goalOf(mission, tracks, row) ?? Infinity;
    const isOutside = tracks.scheduling?.[row]?.priority !== 0 && tracks.data[at] + tracks.data[at + 7] > goal * goal;
    tracks.outsideGoal[row] += (Number(isOutside) - tracks.outsideGoal[row]) / GOALS.unmetTicks;
    count += Number(isOutside);
  }
  return count;
}

/** What may befall a track within `ticks`: it may go `turn` metres from its prediction, or be `slipping` out of the beam. */
export interface Risk {
  ticks: number;
  turn: number;
  slipping: boolean;
}

/** How hard a track with a goal presses for a look, from 0 if it is not due to about 1. */
export function pressure({ mission, tracks, forecast, radar, beam, noise }: Setting, row: number, risk: Risk): number {
  const expected = forecast.data;
  const { ticks, turn, slipping } = risk;
  const at = row * TRACK_SIZE + COVARIANCE;
  copy(expected, at, P, 0);
  predictCovariance(P, 0, unitMotion(mission, ticks * mission.radar.tickSeconds), tracks.noiseOf(row, mission));
  const excess = (tracks.noise.margin * (P[0] + P[7]) + turn ** 2) / goalOf(mission, tracks, row)! ** 2;
  if (slipping) return 1 + 0.1 * Math.log(Math.max(excess, 1));
  if (excess <= 1) return 0;

  // A goal that would take the whole beam, and still be missed, must not starve the others.
  const now = expected[at] + expected[at + 7];
  const growth = (P[0] + P[7] - now) / ticks;
  copy(expected, at, P, 0);
  look.aim(expected, row * TRACK_SIZE, beam.coverage.platform, 0, heightOf(forecast, row));
  look.setShare(radar, 1, noise);
  look.update(P, 0);
  const ticksBought = (now - P[0] - P[7]) / Math.max(growth, 1e-9 * now);
  return Math.min(Math.max((ticksBought - 2) / 2, 1e-6), 1) * (1 + 0.1 * Math.log(excess));
}
