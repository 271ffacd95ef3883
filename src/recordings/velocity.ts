import { Recent } from './recent.js';
import { altitudeOf, toMillimetres, wayBetween, type TrackRecord } from './record.js';

/** A velocity is taken over this many seconds, if the track is that old: less is noisier, and more lags in a turn. */
const SPAN = 4;
/** Positions nearer in time than this may be two copies of one, or a burst that was stamped as it came. */
const LEAST_SPAN = 0.2;
/** A moored ship reports every three minutes. After this long, the way between two positions is unknown. */
const LONGEST_SPAN = 600;

type Fix = Required<Pick<TrackRecord, 'time' | 'position'>> & { altitude?: number };

/** Gives a record that has no velocity the one that its track's positions show. A track's first record stays without. */
export class Velocities {
  private readonly trails = new Recent<Fix[]>();

  fill(record: TrackRecord): TrackRecord {
    const { id, time, position, begun, ended } = record;
    if (ended) this.trails.set(id, []);
    if (ended || !position) return record;
    const trail = (begun ? [] : (this.trails.get(id) ?? [])).filter((fix) => time - fix.time <= LONGEST_SPAN);
    while (trail.length > 1 && trail[1].time <= time - SPAN) trail.shift();
    const earlier = trail.filter((fix) => fix.time <= time - LEAST_SPAN);
    const altitude = altitudeOf(record);
    // Fixes that crowd each other are not kept, so a trail stays short. One from a clock that went back starts anew.
    const crowds = trail.some((fix) => Math.abs(fix.time - time) < LEAST_SPAN);
    this.trails.set(id, crowds ? trail : [...earlier, { time, position, altitude }]);

    const way = record.velocity || earlier.length === 0 ? undefined : wayBetween(earlier[0].position, position);
    if (!way) return record;
    const speed = (metres: number): number => toMillimetres(metres / (time - earlier[0].time)) + 0;
    const climb = record.climb ?? speed((altitude ?? NaN) - (earlier[0].altitude ?? NaN));
    return { ...record, velocity: way.map(speed), ...(!Number.isNaN(climb) && { climb }) };
  }
}
