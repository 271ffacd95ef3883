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
    const trail = (!begun && this.trails.get(id)) || [];
    this.trails.set(id, trail);
    while (time - trail[0]?.time > LONGEST_SPAN || trail[1]?.time <= time - SPAN) trail.shift();
    const altitude = altitudeOf(record);
    // Fixes that crowd each other are not kept, so a trail stays short. One from a clock that went back starts anew.
    if (!trail.some((fix) => Math.abs(fix.time - time) < LEAST_SPAN)) {
      while (trail.length > 0 && trail.at(-1)!.time > time) trail.pop();
      trail.push({ time, position, altitude });
    }

    const [first] = trail;
    const way = record.velocity || first.time > time - LEAST_SPAN ? undefined : wayBetween(first.position, position);
    if (!way) return record;
    const speed = (metres: number): number => toMillimetres(metres / (time - first.time)) + 0;
    const climb = record.climb ?? speed((altitude ?? NaN) - (first.altitude ?? NaN));
    return { ...record, velocity: way.map(speed), ...(!Number.isNaN(climb) && { climb }) };
  }
}
