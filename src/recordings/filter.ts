import { RADIANS } from '../math/angles.js';
import type { LatLon } from '../model/mission.js';
import { Recent } from './recent.js';
import { altitudeOf, EARTH_RADIUS, type AisClass, type TrackRecord } from './record.js';
import type { Site } from './site.js';

export interface FilterOptions {
  /** Metres above sea level. */
  minAltitude?: number;
  maxAltitude?: number;
  /** Metres over the ground, from `rangeFrom` or else from the nearest sensor of `site`. */
  minRange?: number;
  maxRange?: number;
  rangeFrom?: LatLon;
  airborne?: boolean;
  onGround?: boolean;
  /** In any case, with * for any characters. */
  id?: string[];
  excludeId?: string[];
  aisClass?: AisClass[];
  /** The mission, for a command that has one. */
  site?: Site;
}

const NO_RANGE = "for want of a mission's origin, to find a range between degrees and x and y";

type Test = (record: TrackRecord) => boolean;

/** The haversine formula. */
function greatCircle(from: LatLon, to: LatLon): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS) / 2) ** 2;
  const across = Math.cos(from.lat * RADIANS) * Math.cos(to.lat * RADIANS) * haversine(to.lon - from.lon);
  return 2 * EARTH_RADIUS * Math.asin(Math.min(Math.sqrt(haversine(to.lat - from.lat) + across), 1));
}

/** The range of a position. It has none if only one end is in degrees, and no origin joins the two. */
function rangeFinder({ rangeFrom, site }: FilterOptions): (position: LatLon | number[]) => number | undefined {
  const plane = site?.plane;
  const fixed = site?.sensors.flatMap(({ platform }) => (platform.path === 'fixed' ? [platform.position] : [])) ?? [];
  if (!rangeFrom && fixed.length !== site?.sensors.length) {
    throw new Error('a range is from the fixed sensors of a mission. Without those, give --range-from LAT,LON');
  }
  const points = rangeFrom ? plane && [plane.project(rangeFrom) ?? [Infinity, Infinity]] : fixed;
  const places = rangeFrom ? [rangeFrom] : plane && fixed.map(([x, y]) => plane.placeAt(x, y));
  return (position) => {
    const ranges = Array.isArray(position)
      ? points?.map(([x, y]) => Math.hypot(position[0] - x, position[1] - y))
      : places?.map((place) => greatCircle(place, position));
    return ranges && Math.min(...ranges);
  };
}

/** The second vessel on an id, such as `235000001#2`, goes by that id too. */
function isAmong(ids: string[]): Test {
  const patterns = ids.map((id) => id.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*'));
  const pattern = new RegExp(`^(${patterns.join('|')})(#\\d)?$`, 'i');
  return ({ id }) => pattern.test(id);
}

function within(least = -Infinity, most = Infinity, name: string): (value: number) => boolean {
  if (least > most) throw new Error(`--min-${name} is more than --max-${name}, so no track would be kept`);
  return (value) => value >= least && value <= most;
}

/** What a record must pass, by the words for those that do not. */
function testsOf(options: FilterOptions): [cause: string, passes: Test][] {
  const { minAltitude, maxAltitude, minRange, maxRange, airborne, onGround, id, excludeId, aisClass } = options;
  const tests: [string, Test][] = [];
  if (id) tests.push(['by id', isAmong(id)]);
  if (excludeId) {
    const isExcluded = isAmong(excludeId);
    tests.push(['by id', (record) => !isExcluded(record)]);
  }
  if (aisClass) tests.push(['by AIS class', (record) => aisClass.includes(record.aisClass!)]);
  if (airborne) tests.push(['on the ground', (record) => altitudeOf(record) !== undefined]);
  if (onGround) tests.push(['in the air', (record) => altitudeOf(record) === undefined]);
  if ((minAltitude ?? maxAltitude) !== undefined) {
    const isWithin = within(minAltitude, maxAltitude, 'altitude');
    // What is on the ground is under every limit.
    tests.push(['by altitude', (record) => isWithin(altitudeOf(record) ?? -Infinity)]);
  }
  if ((minRange ?? maxRange) !== undefined) {
    const [isWithin, rangeOf] = [within(minRange, maxRange, 'range'), rangeFinder(options)];
    tests.push([NO_RANGE, ({ position }) => rangeOf(position!) !== undefined]);
    tests.push(['by range', ({ position }) => isWithin(rangeOf(position!)!)]);
  }
  return tests;
}

export const hasFilter = (options: FilterOptions): boolean => testsOf(options).length > 0;

/** Keeps the records that the user asked for. */
export class Filter {
  private readonly tests: [string, Test][];
  private readonly kept = new Recent<boolean>();

  constructor(
    options: FilterOptions,
    private readonly leaveOut: (cause: string) => void,
  ) {
    this.tests = testsOf(options);
  }

  /** A track that leaves is ended, or a camera would go on following its prediction. */
  admit(record: TrackRecord): TrackRecord | undefined {
    if (this.tests.length === 0) return record;
    const { id, time, received, position, ended } = record;
    const wasKept = this.kept.get(id);
    if (!position && !ended) return wasKept ? record : undefined;
    const failed = position && this.tests.find(([, passes]) => !passes(record));
    this.kept.set(id, !failed && !ended);
    if (failed) this.leaveOut(failed[0]);
    else if (position) return record;
    return wasKept ? { id, time, received, ended: true } : undefined;
  }
}
