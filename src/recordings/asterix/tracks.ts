import type { LatLon } from '../../model/mission.js';
import { DayClock } from '../day-clock.js';
import { ANY_AXES, SYSTEM_PLANE, type AngleLimit } from '../motion-check.js';
import {
  covarianceOf,
  metresIn,
  setHeight,
  turn,
  turnSpread,
  type OnFault,
  type Spread,
  type TrackRecord,
} from '../record.js';
import { flawOf, type Report } from './cat062.js';
import { convergenceAt, convergenceFrom } from './system-plane.js';

export interface AsterixOptions {
  /** What I062/185 and the accuracies follow: north at the target, as specified, or the system's plane. */
  velocityAxes?: 'north' | 'plane';
  /** The centre of that plane, for records that lack I062/100. It implies `plane`. */
  systemOrigin?: LatLon;
}

/** Only a user who has not chosen the axes needs to hear of a few degrees. */
export function angleLimitFor({ velocityAxes, systemOrigin }: AsterixOptions): AngleLimit {
  return (velocityAxes ?? systemOrigin) ? ANY_AXES : SYSTEM_PLANE;
}

// An error under half a step of its item is sent as zero.
const LEAST_POSITION_SIGMA = 0.25;
const LEAST_VELOCITY_SIGMA = 0.125;
/** Rounding can carry a correlation past 1. */
const GREATEST_CORRELATION = 0.999;

const NO_PLANE = "the record does not show how the system's plane lies (I062/100); give --system-origin";

function spreadOf(sigmas: number[], least: number, xy = 0): Spread {
  const [x, y] = sigmas.map((sigma) => Math.max(sigma, least));
  const bound = GREATEST_CORRELATION * x * y;
  return [x * x, Math.min(Math.max(xy, -bound), bound), y * y];
}

/** A covariance needs the errors of both position and velocity. A position error of zero stands for "unknown". */
function covarianceFor({ accuracies, place }: Report, angle: number): number[][] | undefined {
  if (!accuracies?.velocity) return undefined;
  const velocity = turnSpread(spreadOf(accuracies.velocity, LEAST_VELOCITY_SIGMA), angle);
  if (accuracies.point?.some(Boolean)) {
    return covarianceOf(turnSpread(spreadOf(accuracies.point, LEAST_POSITION_SIGMA, accuracies.xy), angle), velocity);
  }
  const sigmas = place && accuracies.place && metresIn(accuracies.place, place.lat);
  return sigmas?.some(Boolean) ? covarianceOf(spreadOf(sigmas, LEAST_POSITION_SIGMA), velocity) : undefined;
}

/** Gathers the CAT062 records of one recording or feed as clean tracks. */
export class TrackCollector {
  /** The other categories that were passed over. */
  readonly skipped = new Set<number>();
  private readonly clock = new DayClock();
  private readonly records: TrackRecord[] = [];

  constructor(
    private readonly options: AsterixOptions,
    readonly onFault: OnFault,
  ) {}

  add(report: Report, blockOffset: number): void {
    const angle = this.angleToNorth(report);
    const flaw = flawOf(report) ?? (Number.isNaN(angle) ? NO_PLANE : undefined);
    if (flaw) return this.onFault(`offset ${blockOffset + report.offset}`, flaw);

    const record: TrackRecord = {
      id: `${report.source!.join('/')}/${report.trackNumber}`,
      time: this.clock.unwrap(report.timeOfDay!),
    };
    const position = report.place ?? report.point;
    const covariance = covarianceFor(report, angle);
    if (position) record.position = position;
    if (report.velocity) record.velocity = turn(report.velocity, angle);
    setHeight(record, report.altitude?.metres, report.climb);
    if (position && report.altitude?.datum) record.datum = report.altitude.datum;
    if (covariance) record.covariance = covariance;
    for (const flag of report.flags) record[flag] = true;
    this.records.push(record);
  }

  /** The records since the last call. */
  take(): TrackRecord[] {
    return this.records.splice(0);
  }

  /** A track with only a Cartesian position stays on the system's plane, so nothing of it is turned. */
  private angleToNorth({ place, point, velocity }: Report): number {
    const { velocityAxes, systemOrigin } = this.options;
    if (!place || !velocity) return 0;
    if (systemOrigin) return convergenceFrom(systemOrigin, place);
    if (velocityAxes !== 'plane') return 0;
    return point ? convergenceAt(place, point) : NaN;
  }
}
