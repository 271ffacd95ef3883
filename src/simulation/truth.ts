import { Random } from '../math/random.js';
import type { TrackId } from '../model/track.js';
import { drawInWedge, drawTraits, type Traits } from './array/variety.js';
import { Flight } from './flight.js';
import { Ground } from './ground.js';
import { GroupTraffic } from './groups.js';
import { heightOnTrajectory, stateOnTrajectory } from './trajectory.js';
import { DRAWS, modelsHeight, type Traffic, type Trajectory, type World } from './world.js';

export interface Target extends Traits {
  id: TrackId;
  /** Its place in the order of appearance, which keys its random draws. */
  serial: number;
  state: Float64Array;
  altitude: number;
  climb: number;
  /** Left out, it is on the surface, or as high as its trajectory says. */
  flight?: Flight;
  /** The tracker's first estimate, if the target is handed over to it. */
  estimate: number[];
  random: Random;
  /** Radians per second. Undefined for a listed target, which neither turns nor leaves. */
  turnRate?: number;
  trajectory?: Trajectory;
  /** Until this time it gives no echo. */
  darkUntil: number;
  left: boolean;
}

/** Traffic picks a new turn rate about this often, and half the time goes straight. */
const MANOEUVRE_SECONDS = 15;

export function poisson(mean: number, random: Random): number {
  let count = 0;
  for (let left = mean; (left += Math.log(random.next())) > 0;) count++;
  return count;
}

/** How many events of a Poisson process fall in one tick. */
export function eventsIn(tickSeconds: number, perMinute: number, random: Random): number {
  return poisson((perMinute * tickSeconds) / 60, random);
}

/** A random [x, vx, y, vy] of this traffic. */
export function drawState({ center, halfWidth, wedge, maxSpeed, speed }: Traffic, random: Random): number[] {
  const state = center.flatMap((middle) => [
    middle + random.uniform(-halfWidth, halfWidth),
    random.uniform(-maxSpeed, maxSpeed),
  ]);
  if (wedge) drawInWedge(wedge, random).forEach((offset, axis) => (state[2 * axis] = center[axis] + offset));
  if (speed === undefined) return state;
  const heading = random.uniform(0, 2 * Math.PI);
  return [state[0], speed * Math.sin(heading), state[2], speed * Math.cos(heading)];
}

/** A first estimate of this state. */
export function drawEstimate({ initialError }: World, state: Iterable<number>, random: Random): number[] {
  return [...state].map(
    (value, k) => value + (k % 2 ? initialError.velocity : initialError.position) * random.normal(),
  );
}

/** The targets as they really are. No scheduler can change them. */
export class Truth {
  tick = 0;
  targets: Target[] = [];
  readonly ground: Ground;
  private readonly recordsHeight: boolean;
  private serials = 0;
  private readonly arrivals: Random;
  private readonly darkness: Random;
  /** The recorded targets still to appear, the next one last. */
  private readonly awaited: Trajectory[];
  private readonly groups: GroupTraffic | undefined;

  constructor(
    private readonly world: World,
    private readonly run: number,
  ) {
    this.ground = new Ground(world.mission.terrain, world.mapError, world.mission.surfaceAltitude);
    this.recordsHeight = modelsHeight(world.mission);
    this.arrivals = new Random(world.seed, run, DRAWS.arrivals);
    this.darkness = new Random(world.seed, run, DRAWS.dark);
    this.awaited = [...(world.trajectories ?? [])].sort((a, b) => b.fixes[0].time - a.fixes[0].time);
    this.groups = world.groups && new GroupTraffic(world, world.groups, run);
    for (const listed of world.targets) this.targets.push(this.create(listed));
    for (let n = 0; n < (world.traffic?.count ?? 0); n++) this.targets.push(this.create());
    this.admitRecorded();
    this.lift();
  }

  get time(): number {
    return this.tick * this.world.mission.radar.tickSeconds;
  }

  /** The draws for the nth look at this target: the same under every strategy, whenever it comes. */
  lookDraws(target: Target, nth: number): Random {
    return new Random(this.world.seed, this.run, target.serial, nth);
  }

  /** One tick on. Traffic that leaves is replaced in its place in `targets`, and arrivals join at the end. */
  advance(): void {
    const { mission, traffic, habits } = this.world;
    const T = mission.radar.tickSeconds;
    this.tick++;
    const successors = this.targets.map((target) => this.successor(target, T));
    this.targets.forEach((target, slot) => (target.left = successors[slot] !== target));
    this.targets = successors.filter((target) => target !== undefined);
    for (let n = eventsIn(T, traffic?.arrivalsPerMinute ?? 0, this.arrivals); n > 0; n--)
      this.targets.push(this.create());
    this.admitRecorded();
    this.lift();
    if (!habits?.dark || this.targets.length === 0) return;
    for (let n = eventsIn(T, habits.dark.perMinute, this.darkness); n > 0; n--)
      this.targets[this.darkness.integer(0, this.targets.length - 1)].darkUntil = this.time + habits.dark.seconds;
  }

  /** The target a tick later, or the one that replaces it, or nothing. */
  private successor(target: Target, T: number): Target | undefined {
    if (target.trajectory) {
      const state = stateOnTrajectory(target.trajectory, this.time);
      if (state) target.state.set(state);
      return state && target;
    }
    const { traffic } = this.world;
    if (traffic && target.turnRate !== undefined) {
      if (target.random.next() < T / (traffic.meanLifeSeconds ?? Infinity)) return this.create();
      if (target.random.next() < T / MANOEUVRE_SECONDS) target.turnRate = this.drawTurnRate(target.random);
    }
    this.move(target, T);
    target.flight?.advance(T);
    return target;
  }

  /** Gives each target its altitude. None that flies goes under the ground. */
  private lift(): void {
    for (const target of this.targets) {
      const { state, flight, trajectory } = target;
      const floor = this.ground.heightAt(state[0], state[2]);
      const recorded = trajectory && this.recordsHeight ? heightOnTrajectory(trajectory, this.time) : undefined;
      const [altitude, climb] = flight ? [flight.altitude, flight.climb] : (recorded ?? [floor, 0]);
      [target.altitude, target.climb] = altitude > floor ? [altitude, climb] : [floor, 0];
    }
  }

  private admitRecorded(): void {
    this.awaited.push(...(this.groups?.arrivals(this.time).reverse() ?? []));
    while (this.awaited.length > 0 && this.awaited.at(-1)!.fixes[0].time <= this.time) {
      const trajectory = this.awaited.pop()!;
      const state = stateOnTrajectory(trajectory, this.time);
      if (state) this.targets.push({ ...this.create({ id: trajectory.id, state }), trajectory });
    }
  }

  private move({ state, random, turnRate = 0, accelerationSigma }: Target, T: number): void {
    const sigma = accelerationSigma ?? this.world.accelerationSigma ?? this.world.mission.targets.accelerationSigma;
    const cos = Math.cos(turnRate * T);
    const sin = Math.sin(turnRate * T);
    const vx = cos * state[1] - sin * state[3] + sigma * T * random.normal();
    const vy = sin * state[1] + cos * state[3] + sigma * T * random.normal();
    state[0] += (T * (state[1] + vx)) / 2;
    state[2] += (T * (state[3] + vy)) / 2;
    state[1] = vx;
    state[3] = vy;
  }

  private drawTurnRate(random: Random): number {
    const most = ((this.world.traffic?.maxTurnRateDeg ?? 0) * Math.PI) / 180;
    return random.next() < 0.5 ? 0 : random.uniform(-most, most);
  }

  private create(listed?: World['targets'][number]): Target {
    const serial = this.serials++;
    const random = new Random(this.world.seed, this.run, serial);
    const state = listed?.state ?? drawState(this.world.traffic!, random);
    const estimate = listed?.estimate ?? drawEstimate(this.world, state, random);
    let id = listed?.id ?? `v${serial + 1}`;
    while (!listed && this.world.targets.some((other) => other.id === id)) id = `${id}'`;
    const draws = (): Random => new Random(this.world.seed, this.run, DRAWS.heights, serial);
    const { traffic, variety } = this.world;
    let flight = listed?.altitude === undefined ? undefined : new Flight(listed.altitude, listed.climb ?? 0);
    if (!listed && traffic?.altitudes) flight = Flight.within(traffic.altitudes, traffic.maxClimb ?? 0, draws());
    return {
      id,
      serial,
      state: Float64Array.from(state),
      altitude: 0,
      climb: 0,
      flight,
      estimate,
      random,
      turnRate: listed ? undefined : this.drawTurnRate(random),
      darkUntil: 0,
      left: false,
      ...(variety && drawTraits(variety, new Random(this.world.seed, this.run, DRAWS.traits, serial))),
    };
  }
}
