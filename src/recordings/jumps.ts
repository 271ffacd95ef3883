import { quote } from '../wire/problem.js';
import { Recent } from './recent.js';
import { wayBetween, type Place, type TrackRecord } from './record.js';

/** In metres: two fixes may be this far apart by their errors alone. */
const SLACK = 200;
/** A target may go this many times its known speed, and so many m/s more. Unless it is a ship, it gains m/s each second. */
const SPEED = { factor: 2, margin: 10, gain: 5 };
const FADE = 0.8;
/** In m/s, for a target whose speed is not known. */
const FASTEST = { ship: 25, other: 1000 };
/** After this many seconds with no fix, a target may be anywhere. */
const FORGOTTEN = 600;
/** Fixes that jumped are believed when so many agree, and the old place has been silent for so many seconds. */
const PROOF = { fixes: 3, seconds: 10 };
const MOST_VESSELS = 4;
/** For so many seconds, a precise fix is better than a coarse one. A moored ship reports every 180. */
const PRECISE_FOR = { ship: 360, other: 10 };

export const [JUMP, COARSE] = ['as impossible jumps', 'as coarse fixes among precise ones'];

type Fix = TrackRecord & { position: Place };

const isShip = ({ aisClass }: TrackRecord): boolean => aisClass === 'A' || aisClass === 'B';
const speedOf = ({ velocity }: TrackRecord): number | undefined =>
  velocity && Math.sqrt(velocity[0] ** 2 + velocity[1] ** 2);

function metresBetween({ position: from }: Fix, { position: to }: Fix): number {
  const [east, north] = wayBetween(from, to)!;
  return Math.sqrt(east ** 2 + north ** 2 + (to.altitude! - from.altitude! || 0) ** 2);
}

/** Fixes that one target can have given. */
class Trail {
  fixes = 1;
  preciseAt = -Infinity;
  /** What the positions show, which no wrong unit can spoil. It is measured from `base`, over a second or more. */
  private speed: number | undefined;
  private base: Fix;

  constructor(
    public id: string,
    public last: Fix,
  ) {
    this.base = last;
    if (!last.coarse) this.preciseAt = last.time;
  }

  /** The distance to a fix, as a share of how far the target can have gone. */
  strain(fix: Fix): number {
    const seconds = Math.abs(fix.time - this.last.time);
    return metresBetween(this.last, fix) / (SLACK + seconds * this.topSpeed(fix, seconds));
  }

  add(fix: Fix): void {
    const seconds = Math.abs(fix.time - this.base.time);
    if (seconds >= 1) {
      // A chord across a turn understates the speed, so what was known of it fades slowly.
      this.speed = Math.max(metresBetween(this.base, fix) / seconds, FADE * (this.speed ?? 0));
      this.base = fix;
    }
    if (!fix.coarse) this.preciseAt = fix.time;
    this.last = fix;
    this.fixes++;
  }

  private topSpeed(fix: Fix, seconds: number): number {
    const stated = speedOf(fix) ?? speedOf(this.last);
    if (isShip(fix)) {
      if (stated === undefined) return FASTEST.ship;
      return SPEED.factor * Math.max(stated, speedOf(this.last) ?? 0) + SPEED.margin;
    }
    // Until the positions have shown a speed, the stated one may be in the wrong unit.
    const known = this.speed === undefined ? stated && 2 * stated : Math.max(this.speed, stated ?? 0);
    return known === undefined ? FASTEST.other : SPEED.factor * known + SPEED.margin + SPEED.gain * seconds;
  }
}

/** What goes by one id. */
interface Claim {
  trails: Trail[];
  /** Fixes that fit none of those, and whether one of those has gone on since they began. */
  rival?: Trail;
  isContested: boolean;
}

export interface JumpListener {
  warnOnce(text: string, kind: string): void;
  leaveOut(cause: string): void;
}

/**
 * Leaves out the fixes that a target cannot have reached. If they go on and agree, either the track has moved, or two
 * vessels share its id and the second gets an id of its own.
 */
export class JumpGate {
  private readonly claims = new Recent<Claim | undefined>();

  constructor(private readonly listener: JumpListener) {}

  /** The record as it is to be used, if it is. */
  admit(record: TrackRecord): TrackRecord | undefined {
    const { id, time, position, covariance, begun, ended } = record;
    if (begun || ended) this.claims.set(id, undefined);
    // What is in x and y, or has a covariance, has been through a tracker's own gate.
    if (!position || Array.isArray(position) || covariance || ended) return record;
    const fix = record as Fix;
    const claim = this.claims.get(id) ?? { trails: [], isContested: false };
    this.claims.set(id, claim);
    const isForgotten = ({ last }: Trail): boolean => Math.abs(time - last.time) > FORGOTTEN;
    if (claim.trails.some(isForgotten)) claim.trails = claim.trails.filter((trail) => !isForgotten(trail));
    if (claim.trails.length === 0) {
      this.claims.set(id, { trails: [new Trail(id, fix)], isContested: false });
      return record;
    }

    const trail = claim.trails.reduce((best, other) => (other.strain(fix) < best.strain(fix) ? other : best));
    if (fix.coarse && Math.abs(time - trail.preciseAt) <= PRECISE_FOR[isShip(fix) ? 'ship' : 'other']) {
      return void this.listener.leaveOut(COARSE);
    }
    if (trail.strain(fix) > 1) return this.challenge(claim, trail, fix);
    trail.add(fix);
    claim.isContested = true;
    // An aircraft's wild fixes may well agree with each other, as it can go so far between them.
    if (!isShip(fix)) claim.rival = undefined;
    return trail.id === id ? record : { ...record, id: trail.id };
  }

  private challenge(claim: Claim, nearest: Trail, fix: Fix): TrackRecord | undefined {
    const { trails } = claim;
    // Two fixes of what may be faster than any aircraft only show its speed, which the third then tests.
    const follows = (rival: Trail): boolean => rival.strain(fix) <= 1 || (rival.fixes === 1 && !isShip(fix));
    if (claim.rival && follows(claim.rival)) claim.rival.add(fix);
    else [claim.rival, claim.isContested] = [new Trail(fix.id, fix), false];
    const { rival, isContested } = claim;
    const seconds = Math.abs(fix.time - nearest.last.time);

    const hasMoved = !isContested && (nearest.fixes < PROOF.fixes || seconds >= PROOF.seconds);
    const isAnother = isContested && trails.length < MOST_VESSELS;
    const apart = `${(metresBetween(nearest.last, fix) / 1000).toFixed(1)} km`;
    if (rival.fixes < PROOF.fixes || !(hasMoved || isAnother)) {
      const jump = `track ${quote(fix.id)} jumps ${apart} in ${Number(seconds.toFixed(1))} s at time ${fix.time}`;
      const cause = 'That is a bad fix, or a second target with its id. Such fixes are left out until they prove true.';
      this.listener.warnOnce(`${jump}. ${cause}`, JUMP);
      return void this.listener.leaveOut(JUMP);
    }

    claim.rival = undefined;
    if (hasMoved) {
      rival.id = nearest.id;
      trails[trails.indexOf(nearest)] = rival;
      return { ...fix, id: rival.id, begun: true };
    }
    for (let count = 2; trails.some(({ id }) => id === rival.id); count++) rival.id = `${fix.id}#${count}`;
    trails.push(rival);
    const text = `two vessels ${apart} apart share the id ${quote(fix.id)}. The second is called ${quote(rival.id)}.`;
    this.listener.warnOnce(text, 'shared id');
    return { ...fix, id: rival.id };
  }
}
