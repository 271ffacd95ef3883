import { setTimeout as sleep } from 'node:timers/promises';
import { clamp, RADIANS } from '../math/angles.js';
import { turnWithin } from '../model/mount.js';
import { messageOf } from '../wire/problem.js';
import { LoginRefused, type Device, type DeviceAddress, type Order, type Pointing, type Reach } from './device.js';

/** Seconds before another try. They double. */
const RETRY = { first: 0.5, longest: 5 };
/** An order that differs from the last by fewer degrees than this is not worth sending. */
const SAME_ORDER = 0.005;

const wallSeconds = (): number => performance.now() / 1000;

export interface Reading extends Pointing {
  /** When it was read, by `performance.now`, in seconds. */
  at: number;
}

export interface LinkListener {
  /** On connecting, and when its reach has changed. */
  onUp(reach: Reach): void;
  /** Once for each outage, and when the device is given up for good. */
  onDown(cause: string, isFinal: boolean): void;
  /** The link has ended, and the drive may be on its way to its last order. */
  onUnstopped(cause: string): void;
}

/**
 * Keeps one device connected, read and pointed, at its own pace. Nobody waits for it: an order that comes while the
 * device is busy replaces the one that was waiting.
 */
export class DeviceLink {
  /** Undefined until the first try has ended. */
  isUp: boolean | undefined;
  reach: Reach = {};
  /** Undefined for a device that cannot tell. */
  reading: Reading | undefined;
  private wanted: Order | undefined;
  /** Whether it has had an order since it was last stopped. One that got no answer may still have been carried out. */
  private mayBeMoving = false;
  /** Whether it failed at an order. One that answers but will not move is not back until it takes one. */
  private refused = false;
  private isLockedOut = false;
  private retry = RETRY.first;
  private readonly closing = new AbortController();
  private readonly done: Promise<void>;

  constructor(
    readonly address: DeviceAddress,
    private readonly listener: LinkListener,
    private readonly dryRun = false,
  ) {
    this.done = this.run();
  }

  /** Returns the order as it is sent: within the device's reach, and at its last elevation if none is given. */
  point(bearingDeg: number, elevationDeg: number | null, fieldOfViewDeg?: number): Order {
    elevationDeg ??= (this.wanted ?? this.reading)?.elevationDeg ?? 0;
    return (this.wanted = { ...this.withinReach({ bearingDeg, elevationDeg }), fieldOfViewDeg });
  }

  /** Stops the drive where it is, until the next order. */
  rest(): void {
    this.wanted = undefined;
  }

  /** Stops the drive where it is, if it was sent anywhere. */
  close(): Promise<void> {
    this.closing.abort();
    return this.done;
  }

  private withinReach({ bearingDeg, elevationDeg }: Pointing): Pointing {
    const { travelDeg, tiltDeg = [-90, 90] } = this.reach;
    if (travelDeg && (bearingDeg < travelDeg[0] || bearingDeg > travelDeg[1])) {
      const [bearing, from, to] = [bearingDeg, ...travelDeg].map((angle) => angle * RADIANS);
      bearingDeg = clamp(turnWithin(bearing, bearing, from, to) / RADIANS, travelDeg[0], travelDeg[1]);
    }
    return { bearingDeg, elevationDeg: clamp(elevationDeg, tiltDeg[0], tiltDeg[1]) };
  }

  private async run(): Promise<void> {
    while (!this.closing.signal.aborted && !this.isLockedOut) {
      await this.useConnection();
      await this.pause(this.retry);
      this.retry = Math.min(2 * this.retry, RETRY.longest);
    }
    if (this.mayBeMoving) await this.haltAtLast().catch((error) => this.listener.onUnstopped(messageOf(error)));
  }

  /** Until the connection fails or the link is closed. */
  private async useConnection(): Promise<void> {
    const { signal } = this.closing;
    const device = this.address.open();
    // Closing need not wait for a device that has nothing to stop.
    const abandon = (): void => void (this.mayBeMoving || device.close());
    signal.addEventListener('abort', abandon);
    try {
      await this.start(device);
      await this.serve(device);
      await this.halt(device);
    } catch (error) {
      // A login that has been working may fail because the camera's clock has jumped, which connecting again mends.
      this.isLockedOut = error instanceof LoginRefused && !this.isUp;
      const isNews = this.isUp !== false || this.isLockedOut;
      if (isNews && !signal.aborted) this.listener.onDown(messageOf(error), this.isLockedOut);
      this.isUp = false;
    } finally {
      signal.removeEventListener('abort', abandon);
      device.close();
    }
  }

  private async start(device: Device): Promise<void> {
    await device.connect();
    this.reach = device.reach;
    // What was wanted before an outage is out of date.
    this.wanted = undefined;
    await this.halt(device);
    await this.read(device);
    if (this.refused) await this.stay(device);
    this.listener.onUp(this.reach);
    this.isUp = true;
  }

  private async serve(device: Device): Promise<void> {
    const { signal } = this.closing;
    const since = wallSeconds();
    let sent: Order | undefined;
    while (!signal.aborted) {
      const began = wallSeconds();
      await this.read(device);
      const { wanted } = this;
      if (!this.dryRun && !signal.aborted && !isSame(wanted, sent)) {
        sent = wanted;
        await (wanted ? this.send(device, wanted) : this.halt(device));
      }
      if (device.reach !== this.reach) this.listener.onUp((this.reach = device.reach));
      if (began > since + RETRY.longest) this.retry = RETRY.first;
      await this.pause(began + 1 / this.address.rate - wallSeconds());
    }
  }

  private async halt(device: Device): Promise<void> {
    if (!this.mayBeMoving) return;
    if (!(await device.stop())) {
      await this.read(device);
      if (!(await this.stay(device))) return;
    }
    this.mayBeMoving = false;
  }

  /** On a new connection, for a drive whose own was lost while it may have been moving. */
  private async haltAtLast(): Promise<void> {
    if (this.isLockedOut) throw new Error('it refuses the login');
    const device = this.address.open();
    try {
      await device.connect();
      await this.halt(device);
      if (this.mayBeMoving) throw new Error('it takes no command to stop, and reports no position');
    } finally {
      device.close();
    }
  }

  /** Sends it to where it is, if that is known. */
  private async stay(device: Device): Promise<boolean> {
    if (this.reading) await this.send(device, this.withinReach(this.reading));
    return this.reading !== undefined;
  }

  private async read(device: Device): Promise<void> {
    const asked = wallSeconds();
    const pointing = await device.read();
    this.reading = pointing && { ...pointing, at: (asked + wallSeconds()) / 2 };
  }

  private async send(device: Device, order: Order): Promise<void> {
    this.refused = this.mayBeMoving = true;
    await device.point(order);
    this.refused = false;
  }

  private pause(seconds: number): Promise<void> {
    return sleep(Math.max(seconds, 0) * 1000, undefined, { signal: this.closing.signal }).catch(() => {});
  }
}

function isSame(order: Order | undefined, last: Order | undefined): boolean {
  if (!order || !last) return order === last;
  if (order.fieldOfViewDeg !== last.fieldOfViewDeg) return false;
  return Math.hypot(order.bearingDeg - last.bearingDeg, order.elevationDeg - last.elevationDeg) < SAME_ORDER;
}
