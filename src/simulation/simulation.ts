import { Random } from '../math/random.js';
import type { Purpose } from '../model/sensor-look.js';
import type { Track as WireTrack } from '../wire/schemas/schedule.js';
import type { TickMessage } from '../wire/schemas/stream.js';
import { SimulatedArray } from './array/array.js';
import { AssociatingTracking } from './association/associating-tracking.js';
import type { OutsideTracker } from './association/messages.js';
import { Fades } from './fades.js';
import { Ground } from './ground.js';
import { tracksHeight } from './height-filter.js';
import { IdealTracking } from './ideal-tracking.js';
import { ImmTracker } from './imm.js';
import { aim, type Orders } from './orders.js';
import { outsideRadar, Radar } from './radar.js';
import { Reporter, type News } from './reporter.js';
import { Tracker, type Track } from './tracker.js';
import type { Followed, Hit, Tracking } from './tracking.js';
import { Truth, type Target } from './truth.js';
import { DRAWS, type World } from './world.js';

type Frame = Pick<TickMessage, 'time' | 'platform' | 'platforms' | 'layout'>;

/** A world with radars and a tracker in it, which speaks the stream's protocol as an outside tracker would. */
export class Simulation {
  readonly truth: Truth;
  /** In the mission's order. Between ticks they stand where the coming tick's looks will be made. */
  readonly radars: Radar[];
  followed: Followed[];
  /** The tracks that the tracker has published and not dropped, false and tentative ones included. */
  tracks: Track[] = [];
  /** For those radars that are arrays. */
  readonly arrays: (SimulatedArray | undefined)[];
  /** What the radars spent the last tick on, with the part of a tick that each look took. */
  spent: [Purpose, number][] = [];
  /** The most ticks that any target has gone from one look to the next, or has waited so far. */
  longestWait = 0;
  readonly fades: Fades;
  /** The tracking, if it has to tell for itself which detection is whose. */
  readonly associating: AssociatingTracking | undefined;
  private readonly tracking: Tracking;
  /** The targets that were not handed over, those that have left included. */
  private readonly sought: Followed[] = [];
  private lostByLeavers = 0;
  private readonly reporter: Reporter;
  private readonly tracksHeight: boolean;
  private readonly outside: Radar | undefined;
  private readonly outsideDraws: Random;
  private platforms: Float64Array[] = [];

  constructor(
    readonly world: World,
    run: number,
  ) {
    this.truth = new Truth(world, run);
    const tracker = world.imm ? new ImmTracker(world, world.imm) : new Tracker(world);
    this.associating = world.gnn && new AssociatingTracking(world, world.gnn, run, this.truth);
    this.tracking = this.associating ?? new IdealTracking(world, run, this.truth, tracker);
    this.tracksHeight = tracksHeight(world);
    const map = world.mapError && new Ground(world.mission.terrain);
    this.radars = world.mission.sensors.map((sensor, index) => {
      const faults = world.drives?.find((drive) => (drive.sensor ?? sensor.id) === sensor.id);
      const noise = new Random(world.seed, run, DRAWS.drives, index);
      return new Radar(sensor, world.mission.origin, faults, noise, this.truth.ground, map);
    });
    this.arrays = this.radars.map(
      (radar, index) => radar.settings.array && new SimulatedArray(radar, world, run, index),
    );
    this.reporter = new Reporter(world, tracker);
    this.fades = new Fades(world, run);
    this.outside = world.outsideRadar && outsideRadar(world.mission.radar, world.outsideRadar.position);
    this.outsideDraws = new Random(world.seed, run, DRAWS.outside);
    this.followed = this.truth.targets.map((target) => this.follow(target, true));
    this.endTick();
  }

  /** What each look of the last tick was for. */
  get purposes(): Purpose[] {
    return this.spent.map(([purpose]) => purpose);
  }

  get tracksLost(): number {
    return this.followed.reduce((sum, { losses }) => sum + losses, this.lostByLeavers);
  }

  /** Every track, for a `plan`. */
  picture(): Frame & { tracks: WireTrack[] } {
    return { ...this.frame(), tracks: this.reporter.all(this.tracks, this.truth.tick) };
  }

  /** Plays one tick with the beams where the last reply put them, and returns the message that reports it. */
  tick(orders: Orders): TickMessage {
    this.sense(orders);
    return this.report(this.tracking.listen(this.followed));
  }

  /** The same, with this tracker in place of the scenario's, which must be one that associates. */
  async tickWith(tracker: OutsideTracker, orders: Orders): Promise<TickMessage> {
    this.sense(orders);
    return this.report(await this.associating!.listenTo(tracker, this.followed));
  }

  /** The target's track, if the tracker has published one. */
  trackOf({ track }: Followed): Track | undefined {
    return track && track.knownFrom <= this.truth.tick ? track : undefined;
  }

  /** For each target that had to be found, the ticks to its first detection, or that it has waited in vain. */
  ticksToFind(): number[] {
    return this.sought.map(({ ticksUnfound }) => ticksUnfound);
  }

  private frame(): Frame {
    const states = this.radars.map((radar, index) => ({
      state: [...this.platforms[index].subarray(0, 4)],
      ...(this.arrays[index]?.report(this.truth.time) ?? radar.report()),
    }));
    const where = this.radars.some(({ id }) => id !== 'radar')
      ? { platforms: Object.fromEntries(this.radars.map(({ id }, index) => [id, states[index]])) }
      : { platform: states[0] };
    return {
      time: this.truth.time,
      ...where,
      layout: ['x', 'vx', 'y', 'vy', ...(this.tracksHeight ? ['z', 'vz'] : [])],
    };
  }

  private sense(orders: Orders): void {
    this.advance();
    this.spent = this.radars.flatMap(
      (radar, index) => this.arrays[index]?.play(orders, this, this.tracking) ?? [[this.look(radar, index, orders), 1]],
    );
    if (this.outside) this.tracking.look(this.outside, this.scanFromOutside(this.outside), []);
  }

  private report(news: News): TickMessage {
    this.endTick();
    return { type: 'tick', ...this.frame(), ...this.reporter.tell(this.tracks, news, this.truth.tick) };
  }

  private endTick(): void {
    this.tracks = this.tracking.tracks(this.followed);
    this.platforms = this.radars.map(({ platform }) => platform);
    for (const radar of this.radars) radar.moveTo((this.truth.tick + 1) * this.world.mission.radar.tickSeconds);
  }

  /** Moves the targets and the tracks on by a tick. With `search`, a newcomer has no track until a beam finds it. */
  private advance(): void {
    const { truth, tracking } = this;
    truth.advance();
    tracking.predict(this.followed);
    for (const one of this.followed) {
      if (!one.found) one.ticksUnfound++;
      if (one.track && !one.target.left) this.longestWait = Math.max(this.longestWait, truth.tick - one.lastLook);
    }
    const { targets } = truth;
    if (targets.length === this.followed.length && this.followed.every(({ target }) => !target.left)) return;
    for (const one of this.followed.filter(({ target }) => target.left)) {
      this.lostByLeavers += one.losses;
      tracking.leave(one);
    }
    const known = new Map(this.followed.map((one) => [one.target, one]));
    this.followed = targets.map((target) => known.get(target) ?? this.follow(target, !this.world.mission.search));
  }

  private follow(target: Target, isKnown: boolean): Followed {
    const one = { target, found: false, ticksUnfound: 0, losses: 0, lastLook: this.truth.tick, looks: 0, names: 0 };
    this.tracking.arrive(one, isKnown);
    if (!one.found) this.sought.push(one);
    return one;
  }

  private look(radar: Radar, index: number, orders: Orders): Purpose {
    const { purpose, shares } = aim(radar, index, orders, this.tracks);
    if (purpose === 'idle' || !radar.isSettled) return purpose;
    const hits: Hit[] = [];
    for (const one of this.followed) {
      const share =
        radar.settings.beamWidthDeg === undefined
          ? one.track && shares.get(one.track.id)
          : Number(radar.inBeam(one.target.state));
      if (!share || !radar.inHeight(one.target.state, one.target.altitude)) continue;
      one.lastLook = this.truth.tick;
      const hit = this.illuminate(one, radar, share, this.truth.lookDraws(one.target, one.looks++));
      if (hit) hits.push(hit);
    }
    this.tracking.look(radar, hits, [...shares.keys()]);
    return purpose;
  }

  /** It detects what its beam has swept since the last tick. Its hits share one sequence of draws, so each is used in turn. */
  private *scanFromOutside(radar: Radar): Iterable<Hit> {
    const { truth, world } = this;
    const turnsPerTick = world.mission.radar.tickSeconds / world.outsideRadar!.scanSeconds;
    for (const one of this.followed) {
      const turns = truth.tick * turnsPerTick - radar.bearingTo(one.target.state[0], one.target.state[2]) / 360;
      const hit = turns - Math.floor(turns) < turnsPerTick && this.illuminate(one, radar, 1, this.outsideDraws);
      if (hit) yield hit;
    }
  }

  private illuminate(one: Followed, radar: Radar, share: number, draws: Random): Hit | undefined {
    const { time } = this.truth;
    const { state, altitude, climb, darkUntil } = one.target;
    const { chance, strength } = radar.echo(state, altitude, climb);
    const fade = radar === this.outside ? 1 : this.fades.factor(radar, one.target, time);
    if (draws.next() >= chance * fade || time < darkUntil) return undefined;
    one.found = true;
    return { one, strength: share * strength, draws };
  }
}
