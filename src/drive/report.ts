import { compassDegrees, RADIANS, wrap } from '../math/angles.js';
import type { Sensor } from '../model/mission.js';
import type { Warning } from '../model/track.js';
import { quote } from '../wire/problem.js';
import type { PlatformReport } from '../wire/schemas/looks.js';
import { toSeconds } from '../wire/time.js';
import { fallsBehind, follow, hasStalled, isOnTrial, observe, type Move, type Position } from './position.js';
import { beamWidthOf, REPORTS } from './tuning.js';

/** What one message says of a drive: the order that it had, the time that took, and its report at the stream's `now`. */
export interface DriveNews {
  move?: Move;
  seconds: number;
  report: PlatformReport | undefined;
  now?: number;
}

const inDegrees = (angle: number): string => `${(angle / RADIANS).toFixed(1)}°`;

/** Whether its reports scatter about its orders by more than half a beam of this `width`, and more than rounding explains. */
export function scatters({ noise, rounding }: Position, width: number): boolean {
  return noise / REPORTS.noiseGate > Math.max(width / 2, rounding);
}

/** Brings a drive's position up to date, and warns if it is not doing as it is told. */
export function updateDrive(position: Position, { id, radar }: Sensor, news: DriveNews, warnings: Warning[]): void {
  const { move, seconds, report, now } = news;
  follow(position, radar, move, seconds);
  if (report?.bearingDeg === undefined) return;
  const warn = (code: Warning['code'], what: string): void => {
    warnings.push({ id, code, detail: `Sensor ${quote(id)} ${what}` });
  };

  let age = report.time === undefined ? undefined : (now ?? NaN) - toSeconds(report.time);
  const oldest = Math.max(REPORTS.keptSeconds, 2 * radar.tickSeconds);
  if (age !== undefined && !(age >= -radar.tickSeconds && age <= oldest)) {
    const cause = Number.isNaN(age)
      ? 'the stream has no time of its own'
      : `that is ${Math.abs(age).toFixed(1)} s ${age > 0 ? 'before' : 'after'} the stream's`;
    warn('report-time-ignored', `gives a time for its bearing, but ${cause}. The bearing is used as one with no time.`);
    age = undefined;
  }
  const error = observe(position, radar, report.bearingDeg, age && Math.max(age, 0));
  if (!move) return;

  const { slipped, asked, heard } = position;
  const stalled = hasStalled(position);
  const half = beamWidthOf(radar) / 2;
  const off = Math.abs(wrap(heard!.angle - move.angle));
  if (stalled) {
    const [at, sent] = [heard!.angle, move.angle].map((angle) => inDegrees(compassDegrees(angle) * RADIANS));
    const outcome =
      'Its looks count against no track until it follows again, and other sensors take over what they can see.';
    warn(
      'drive-stalled',
      `does not follow its orders: it reports ${at} and is sent to ${sent}. Check the drive, its stops (radar.travelDeg) and radar.slewRateDeg. ${outcome}`,
    );
  }
  if (error > half || (stalled && off > half)) {
    warn(
      'beam-off-bearing',
      `reports a bearing ${inDegrees(stalled ? off : error)} from where it was sent. Bearings are degrees clockwise from its north; a slow drive needs radar.slewRateDeg.`,
    );
  } else if (off > half && isOnTrial(position) && position.grain < Infinity) {
    warn(
      'beam-off-bearing',
      `stands ${inDegrees(off)} short of where it was sent, which is over half a beam. Its drive may have a dead band, or be jammed.`,
    );
  } else if (scatters(position, 2 * half)) {
    warn(
      'beam-off-bearing',
      `reports bearings that scatter by ${inDegrees(position.noise / REPORTS.noiseGate)} about its orders. Either they are noisier than its beam is wide, or its drive stops short.`,
    );
  } else if (slipped > half && fallsBehind(position)) {
    warn(
      'beam-off-bearing',
      `has lately fallen ${inDegrees(slipped)} behind in ${inDegrees(asked)} of orders. Its drive may be slower than radar.slewRateDeg.`,
    );
  }
}
