import { isOnTrial, type Position } from '../../drive/position.js';
import { scatters } from '../../drive/report.js';
import { beamWidthOf, REPORTS, SURPRISES } from '../../drive/tuning.js';
import { RADIANS } from '../../math/angles.js';
import type { RadarSettings } from '../../model/mission.js';
import { isStalled, type Beam } from '../../planner/beam.js';
import type { WatchedSensor } from '../../wire/schemas/watch.js';

const isReported = ({ heard, now }: Position, { tickSeconds }: RadarSettings): boolean =>
  heard !== undefined && now - heard.at <= REPORTS.keptSeconds + tickSeconds;

/** It stands short of its order, or has lately been where its orders and late reports cannot explain. */
const lags = (position: Position, width: number): boolean =>
  isOnTrial(position) || position.surprises > SURPRISES.doubted || scatters(position, width);

export function describeDrive(beam: Beam, radar: RadarSettings): WatchedSensor['drive'] {
  const { position, tilt } = beam;
  const { slewRateDeg, tiltRateDeg, travelDeg, stepDeg, settleSeconds, beamHeightDeg = Infinity } = radar;
  if (isStalled(beam)) return 'stalled';
  if (!isReported(position, radar) && !isReported(tilt, radar)) {
    const hasDrive = (slewRateDeg ?? tiltRateDeg ?? travelDeg ?? stepDeg ?? settleSeconds) !== undefined;
    return hasDrive || position.heard ? 'unreported' : undefined;
  }
  return lags(position, beamWidthOf(radar)) || lags(tilt, beamHeightDeg * RADIANS) ? 'lags' : 'follows';
}
