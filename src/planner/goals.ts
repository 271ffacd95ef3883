import { RADIANS } from '../math/angles.js';
import { copy, SYM4_SIZE } from '../math/sym4.js';
import { LOOK_ROW, type Look } from '../model/measurement.js';
import type { Mission, RadarSettings } from '../model/mission.js';
import { predictCovariance } from '../model/motion.js';
import { variance } from '../model/sensor.js';
import { trackMotion } from '../model/track-motion.js';
import { COVARIANCE, TRACK_SIZE, type TrackSet } from '../model/track.js';
import type { Forecast, KnownTracks } from './forecast.js';

/** A track falls due this long before its goal would be passed: time for a miss or two, and for a short queue. */
const LEAD_TICKS = 7;

/** The azimuth σ, as a part of the beam, past which a track may slip out of it. */
const WIDEST_SPREAD = 0.25;

/** This much of a look with no detection is a miss. Less is the edge of a beam aimed at something else. */
const MISSED = 0.5;

const P = new Float64Array(SYM4_SIZE);

export function goalOf({ targets }: Mission, { scheduling }: TrackSet, row: number): number | undefined {
  return scheduling?.[row]?.accuracy ?? targets.accuracy;
}

export function hasGoals({ targets }: Mission, { scheduling, ids }: TrackSet): boolean {
  return targets.accuracy !== undefined || !!scheduling?.some((own, row) => row < ids.length && own?.accuracy);
}

export function isOutsideGoal(mission: Mission, tracks: TrackSet, row: number): boolean {
  const at = row * TRACK_SIZE + COVARIANCE;
  const goal = goalOf(mission, tracks, row) ?? Infinity;
  return tracks.scheduling?.[row]?.priority !== 0 && tracks.data[at] + tracks.data[at + 7] > goal * goal;
}

/**
 * How hard a track presses for a look, from 0 if it is not due to about 1. It is due if, after time for a few tries and
 * `travelTicks`, its error would pass the goal or it might be a quarter of the beam from its estimate. `look` is aimed at it.
 */
export function pressure(
  mission: Mission,
  tracks: KnownTracks,
  row: number,
  { data: expected, pending, taken }: Forecast,
  radar: RadarSettings,
  look: Look,
  travelTicks: number,
): number {
  const own = tracks.scheduling?.[row];
  const at = row * TRACK_SIZE + COVARIANCE;
  const ahead = (LEAD_TICKS + travelTicks) * radar.tickSeconds;
  copy(expected, at, P, 0);
  predictCovariance(P, 0, trackMotion(mission, own, ahead));
  const missed = tracks.misses[row] > MISSED && pending[row] < MISSED;
  let excess = (P[0] + P[7]) / goalOf(mission, tracks, row)! ** 2;
  const { beamWidthDeg = 360 } = radar;
  if (beamWidthDeg < 360) {
    const spread = variance(P[0], P[2], P[7], look.rows[LOOK_ROW], look.rows[LOOK_ROW + 2]);
    // P is that of an acceleration drawn anew each tick. A turn holds one, and goes much further: ½ σ t².
    const since = missed ? tracks.unseen[row] : taken[row] ? 0 : Math.min(tracks.unseen[row], tracks.waited[row]);
    const swerve =
      ((own?.accelerationSigma ?? mission.targets.accelerationSigma) * (since + ahead) ** 2) / 2 / look.range;
    excess = Math.max(excess, Math.max(spread, swerve ** 2) / (WIDEST_SPREAD * beamWidthDeg * RADIANS) ** 2);
  }
  // A miss may be the first sign of a turn, so the look is made again.
  if (missed && excess <= 1) return 1;
  if (excess <= 1) return 0;

  // A goal that would take the whole beam, and still be missed, must not starve the others.
  const now = expected[at] + expected[at + 7];
  const growth = (P[0] + P[7] - now) / (LEAD_TICKS + travelTicks);
  copy(expected, at, P, 0);
  look.update(P, 0);
  const ticksBought = (now - P[0] - P[7]) / Math.max(growth, 1e-9 * now);
  return Math.min(Math.max((ticksBought - 2) / 2, 1e-6), 1) * (1 + 0.1 * Math.log(excess));
}
