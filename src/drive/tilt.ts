import { RADIANS } from '../math/angles.js';
import type { RadarSettings, Sensor } from '../model/mission.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import type { Warning } from '../model/track.js';
import { quote } from '../wire/problem.js';
import { Drive } from './drive.js';
import { hasStalled, type Position } from './position.js';
import { updateDrive, type DriveNews } from './report.js';

/* The tilt is a second drive, whose "bearing" is an elevation and whose stops are the limits of elevation. */

const LEVEL = new Float64Array(PLATFORM_SIZE);
const axes = new WeakMap<RadarSettings, RadarSettings>();

/** A fan takes in every elevation at once, but a camera must be tilted even if its picture has no stated height. */
export function tilts({ beamHeightDeg, view }: RadarSettings): boolean {
  return beamHeightDeg !== undefined || view !== undefined;
}

function axisOf(radar: RadarSettings): RadarSettings {
  let axis = axes.get(radar);
  if (!axis) {
    const { beamHeightDeg, tiltRateDeg, minElevationDeg = -90, maxElevationDeg = 90 } = radar;
    const travel = { slewRateDeg: tiltRateDeg, travelDeg: [minElevationDeg, maxElevationDeg], stepDeg: undefined };
    axis = { ...radar, ...travel, beamWidthDeg: beamHeightDeg, sector: undefined, northOffsetDeg: 0 };
    axes.set(radar, axis);
  }
  return axis;
}

export function tiltDrive(radar: RadarSettings, position: Position): Drive | undefined {
  return tilts(radar) ? new Drive(axisOf(radar), LEVEL, position) : undefined;
}

/** Brings a tilt's position up to date, and warns if it is not doing as it is told. */
export function updateTilt(position: Position, sensor: Sensor, news: DriveNews, warnings: Warning[]): void {
  if (!tilts(sensor.radar)) return;
  const { id } = sensor;
  const found: Warning[] = [];
  const report = { bearingDeg: news.report?.elevationDeg, time: news.report?.time };
  updateDrive(position, { ...sensor, radar: axisOf(sensor.radar) }, { ...news, report }, found);
  if (found.every(({ code }) => code === 'report-time-ignored')) return;
  const state = `reports an elevation of ${report.bearingDeg!.toFixed(1)}° and is sent to ${(news.move!.angle / RADIANS).toFixed(1)}°`;
  const advice = 'Check the drive, its limits of elevation and radar.tiltRateDeg.';
  if (hasStalled(position)) {
    const detail = `Sensor ${quote(id)} does not follow its orders to tilt: it ${state}. ${advice} Its looks count against no track until it follows again.`;
    warnings.push({ id, code: 'drive-stalled', detail });
  } else warnings.push({ id, code: 'beam-off-elevation', detail: `Sensor ${quote(id)} ${state}. ${advice}` });
}
