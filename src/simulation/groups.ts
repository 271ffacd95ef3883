import inside from 'point-in-polygon-hao';
import { boundsOf } from '../math/polygon.js';
import { Random } from '../math/random.js';
import { DRAWS, type Groups, type Trajectory, type World } from './world.js';

/** A group that keeps straying from its polygon is drawn this often, and then let stray. */
const TRIES = 100;

/** The least and the greatest angle between the headings of a pair that crosses, in radians. */
const CROSSING = [Math.PI / 6, (5 * Math.PI) / 6];

/** A member's position at so many seconds into its group's life, before the group's wander is added. */
type Course = (seconds: number) => number[];

/** Single targets, pairs that cross and convoys. They have been arriving since long before the run. */
export class GroupTraffic {
  private readonly random: Random;
  private readonly ring: number[][];
  private nextArrival: number;
  private count = 0;

  constructor(
    private readonly world: World,
    private readonly settings: Groups,
    run: number,
  ) {
    this.random = new Random(world.seed, run, DRAWS.groups);
    const polygon = settings.polygon ?? world.mission.search!.regions[0].polygon;
    this.ring = [...polygon, polygon[0]];
    this.nextArrival = -settings.lifeSeconds[1] + this.gap();
  }

  /** The paths of the targets that have arrived by this time, and were not given before. */
  arrivals(time: number): Trajectory[] {
    const arrived: Trajectory[] = [];
    for (; this.nextArrival <= time; this.nextArrival += this.gap()) arrived.push(...this.group(this.nextArrival));
    return arrived;
  }

  private gap(): number {
    return (-60 * Math.log(this.random.next())) / this.settings.perMinute;
  }

  private group(start: number): Trajectory[] {
    const { random, settings } = this;
    const kind = random.next();
    const seconds = Math.ceil(random.uniform(settings.lifeSeconds[0], settings.lifeSeconds[1]));
    const isInside = (position: number[]): boolean => inside(position, [this.ring]) !== false;
    let paths: number[][][];
    let tries = 0;
    do {
      const wander = this.wander(seconds);
      paths = this.courses(kind, seconds).map((course) =>
        wander.map((offset, second) => course(second).map((value, axis) => value + offset[axis])),
      );
    } while (++tries < TRIES && !paths.every((path) => path.every(isInside)));
    this.count++;
    return paths.map((path, member) => ({
      id: `g${this.count}.${member + 1}`,
      fixes: path.map((position, second) => ({ time: start + second, position })),
    }));
  }

  /** `kind` is uniform on (0, 1). A pair meets in the middle of its life, and a convoy goes in file. */
  private courses(kind: number, life: number): Course[] {
    const { random } = this;
    const { crossingShare, convoyShare, convoySize, convoyGap, speeds } = this.settings;
    const { west, east, south, north } = boundsOf(this.ring);
    const [x, y] = [random.uniform(west, east), random.uniform(south, north)];
    const heading = random.uniform(0, 2 * Math.PI);
    const drawSpeed = (): number => random.uniform(speeds[0], speeds[1]);
    const course =
      (towards: number, speed: number, behind = 0): Course =>
      (seconds) => {
        const way = speed * (seconds - life / 2) - behind;
        return [x + way * Math.sin(towards), y + way * Math.cos(towards)];
      };
    const speed = drawSpeed();
    if (kind < crossingShare)
      return [course(heading, speed), course(heading + random.uniform(CROSSING[0], CROSSING[1]), drawSpeed())];
    const size = kind < crossingShare + convoyShare ? convoySize : 1;
    return Array.from({ length: size }, (_, place) => course(heading, speed, place * convoyGap));
  }

  /** The true process noise, second by second. A group shares it, so that a pair does meet and a convoy keeps its gaps. */
  private wander(seconds: number): number[][] {
    const { accelerationSigma, mission } = this.world;
    const kick = (accelerationSigma ?? mission.targets.accelerationSigma) * Math.sqrt(mission.radar.tickSeconds);
    const offsets = [[0, 0]];
    let velocity = [0, 0];
    while (offsets.length <= seconds) {
      velocity = velocity.map((value) => value + kick * this.random.normal());
      offsets.push(offsets.at(-1)!.map((value, axis) => value + velocity[axis]));
    }
    return offsets;
  }
}
