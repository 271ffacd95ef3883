import { clamp, RADIANS } from '../../math/angles.js';
import { turnWithin } from '../../model/mount.js';
import type { Pointing } from '../device.js';

/*
 * What Hamlib does between an order and the drive (rot_set_position in its rotator.c): it adds the offset of `-o` or
 * `-O`, turns the bearing by half if `south_zero` is set, and refuses what is then outside its limits. `dump_state` adds
 * the offset to those limits where it should take it away, and no command gives the offset itself.
 */

/** GS-232 and Heathkit's HD 1780. They state a stop at −180°, but their drivers add 360° to a negative order. */
const wrapsAtZero = (model: number): boolean => Math.floor(model / 100) === 6 || model === 801;

/** A drive may stand so many degrees past a stop. */
const OVERSHOOT = 5;
/** `dump_caps` gives hundredths of a degree. */
const ROUNDING = 0.01;

/** A daemon may write its numbers with its locale's comma. */
export const toNumber = (text: string | undefined): number => (text?.trim() ? Number(text.replace(',', '.')) : NaN);

const valueIn = (reply: string, name: string): number => toNumber(new RegExp(`${name}:(.+)`).exec(reply)?.[1]);

/** One axis of a rotator. Its bearings or elevations are those of its reports, and never jump by a turn. */
export class Axis {
  /** As `dump_state` gives them, if it does. */
  private readonly stated: number[] | undefined;
  private offset = 0;
  private readonly lowest: number = -Infinity;
  private readonly isSouthZero: boolean = false;
  private last: number | undefined;

  constructor(name: 'Azimuth' | 'Elevation', state: string, capabilities: string, reported: number | undefined) {
    const stated = ['Minimum', 'Maximum'].map((end) => valueIn(state, `${end} ${name}`));
    // Imitations of rotctld give zeros for limits that they do not have.
    if (stated.some(Number.isNaN) || (name === 'Azimuth' && stated[0] === stated[1])) return;
    this.stated = stated;
    if (name === 'Azimuth') {
      this.isSouthZero = valueIn(state, 'South Zero') === 1;
      if (wrapsAtZero(valueIn(state, 'Rotor Model'))) this.lowest = 0;
    }
    // An offset moves both of the model's own limits alike. So may limits set with `-C`, but not the position with them.
    const [low, high] = ['Min', 'Max'].map((end, n) => stated[n] - valueIn(capabilities, `${end} ${name}`));
    const holdsReport = (offset: number): boolean =>
      reported! >= stated[0] - 2 * offset - OVERSHOOT && reported! <= stated[1] - 2 * offset + OVERSHOOT;
    if (Math.abs(low - high) < ROUNDING && (holdsReport(low) || !holdsReport(0))) this.offset = Number(low.toFixed(3));
  }

  /** The orders that are taken, and carried out as they are meant. */
  get span(): number[] | undefined {
    const { stated, offset } = this;
    if (!stated) return undefined;
    const [from, to] = [Math.max(stated[0] - offset, this.lowest), stated[1] - offset];
    if (!this.isSouthZero) return [from - offset, to - offset];
    // Its reports do not say which turn they are in, so it is kept to one.
    const start = Math.max(Math.min(0, to - 360), from);
    return [start, Math.min(start + 360, to)].map((stop) => stop - 180 - offset);
  }

  toOrder(angle: number): number {
    if (!this.isSouthZero) return angle;
    // Hamlib turns 180° to 0° but 179.99° to 359.99°, so its rounding is given no say.
    const drive = angle + 180 + this.offset;
    return (drive < -ROUNDING ? drive - 180 : Math.max(drive, ROUNDING) + 180) - this.offset;
  }

  fromReport(reported: number): number {
    if (!this.isSouthZero) return reported;
    const [from, to] = this.span!;
    const near = this.last ?? (from + to) / 2;
    const [angle, ...rest] = [reported, near, from - OVERSHOOT, to + OVERSHOOT].map((degrees) => degrees * RADIANS);
    return (this.last = turnWithin(angle, rest[0], rest[1], rest[2]) / RADIANS);
  }

  /** The nearest that it can be sent to `angle`, or its middle if there is none. */
  within(angle: number | undefined): number {
    const [from, to] = this.span ?? [-360, 360];
    return clamp(angle ?? (from + to) / 2, from, to);
  }

  /** Takes the offset from a stop that has been found: 0 for the lower, 1 for the higher. */
  learn(end: number, stop: number): void {
    const { span } = this;
    if (span) this.offset = Number((this.offset + (span[end] - stop) / 2).toFixed(3));
  }
}

export type Axes = Record<keyof Pointing, Axis>;

/** From the replies to `dump_state` and `dump_caps`, which may be empty, and to `p`. */
export function axesOf(state: string, capabilities: string, reported?: Pointing): Axes {
  return {
    bearingDeg: new Axis('Azimuth', state, capabilities, reported?.bearingDeg),
    elevationDeg: new Axis('Elevation', state, capabilities, reported?.elevationDeg),
  };
}
