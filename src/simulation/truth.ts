import { Random } from '../math/random.js';
import type { Mission } from '../model/mission.js';
import { platformAt } from '../model/platform.js';
import type { TrackId } from '../model/track.js';

/** Random targets. */
export interface Traffic {
  count: number;
  center: number[];
  halfWidth: number;
  /** Per axis. */
  maxSpeed: number;
  maxTurnRateDeg: number;
  /** Left out, targets stay for good. Each that leaves is replaced. */
  meanLifeSeconds?: number;
}

/** All that a simulated run depends on, but for its number and the scheduler. */
export interface World {
  mission: Mission;
  seed: number;
  tracker: 'ekf' | 'covariance';
  initialError: { position: number; velocity: number };
  /** Of the true motion. Left out, the mission's. */
  accelerationSigma?: number;
  targets: { id: TrackId; state: number[]; estimate?: number[] }[];
  traffic?: Traffic;
}

export interface Target {
  id: TrackId;
  /** Its place in the order of appearance, which keys its random draws. */
  serial: number;
  state: Float64Array;
  /** The tracker's first estimate. */
  estimate: number[];
  random: Random;
  /** Radians per second. Undefined for a listed target, which neither turns nor leaves. */
  turnRate?: number;
}

/** Traffic picks a new turn rate about this often, and half the time goes straight. */
const MANOEUVRE_SECONDS = 15;

/** The platform and the targets as they really are. No scheduler can change them. */
export class Truth {
  tick = 0;
  platform: Float64Array;
  readonly targets: Target[] = [];
  private serials = 0;

  constructor(
    private readonly world: World,
    private readonly run: number,
  ) {
    this.platform = platformAt(world.mission.platform, 0);
    for (const listed of world.targets) this.targets.push(this.create(listed));
    for (let n = 0; n < (world.traffic?.count ?? 0); n++) this.targets.push(this.create());
  }

  get time(): number {
    return this.tick * this.world.mission.radar.tickSeconds;
  }

  /** The draws for the nth look at this target: the same under every strategy, whenever it comes. */
  lookDraws(target: Target, nth: number): Random {
    return new Random(this.world.seed, this.run, target.serial, nth);
  }

  /** One tick on. A target that leaves is replaced in its slot of `targets`. */
  advance(): void {
    const { mission, traffic } = this.world;
    const T = mission.radar.tickSeconds;
    this.tick++;
    this.platform = platformAt(mission.platform, this.time);
    this.targets.forEach((target, slot) => {
      if (traffic && target.turnRate !== undefined) {
        if (target.random.next() < T / (traffic.meanLifeSeconds ?? Infinity)) {
          this.targets[slot] = this.create();
          return;
        }
        if (target.random.next() < T / MANOEUVRE_SECONDS) target.turnRate = this.drawTurnRate(target.random);
      }
      this.move(target, T);
    });
  }

  private move({ state, random, turnRate = 0 }: Target, T: number): void {
    const sigma = this.world.accelerationSigma ?? this.world.mission.targets.accelerationSigma;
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

  private drawState(random: Random): number[] {
    const { center, halfWidth, maxSpeed } = this.world.traffic!;
    return center.flatMap((middle) => [
      middle + random.uniform(-halfWidth, halfWidth),
      random.uniform(-maxSpeed, maxSpeed),
    ]);
  }

  private create(listed?: World['targets'][number]): Target {
    const serial = this.serials++;
    const random = new Random(this.world.seed, this.run, serial);
    const state = listed?.state ?? this.drawState(random);
    const { position, velocity } = this.world.initialError;
    const estimate =
      listed?.estimate ?? state.map((value, k) => value + (k % 2 ? velocity : position) * random.normal());
    let id = listed?.id ?? `v${serial + 1}`;
    while (!listed && this.world.targets.some((other) => other.id === id)) id = `${id}'`;
    return {
      id,
      serial,
      state: Float64Array.from(state),
      estimate,
      random,
      turnRate: listed ? undefined : this.drawTurnRate(random),
    };
  }
}
