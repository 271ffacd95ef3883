import type { DeviceAddress, Order, Pointing, Reach } from '../../devices/device.js';
import { DeviceLink, type Reading } from '../../devices/link.js';
import { checkTerms } from '../../manager/terms.js';
import { clamp, RADIANS, wrap } from '../../math/angles.js';
import { leanDeg } from '../../model/levelling.js';
import type { Mission, Sensor } from '../../model/mission.js';
import type { SensorLook } from '../../model/sensor-look.js';
import { isCamera } from '../../model/view.js';
import { Problem, quote } from '../../wire/problem.js';
import type { PlatformReport } from '../../wire/schemas/looks.js';
import type { PlanMessage } from '../../wire/schemas/stream.js';
import type { Tally } from '../tally.js';
import { widthNeeded, zoomFor } from './zoom.js';

export type DriveLimits = NonNullable<PlanMessage['limits']>[string];

/** What the bridge adds to the look of a sensor that has a device. */
export interface DeviceNotes {
  order?: Order;
  reported?: Pointing;
}

/** A device, and the sensor that its `--to` names, if it names one. */
export interface Assignment {
  address: DeviceAddress;
  sensor: Sensor;
  isNamed: boolean;
}

/** The kind of trouble in which a drive may have been left moving. */
export const UNSTOPPED = 'not stopped';

const wallSeconds = (): number => performance.now() / 1000;

/** Some rotators tilt on over the top, which the service never asks for. */
const toElevation = (degrees: number): number => clamp(degrees, -90, 90);

const inWords = ([from, to]: number[]): string => `${Number(from.toFixed(2))}° to ${Number(to.toFixed(2))}°`;

function describe({ travelDeg, tiltDeg, zoomDeg }: Reach): string {
  const turns = `turns ${travelDeg ? `from ${inWords(travelDeg)}` : 'with no stated stops'}`;
  const others = [tiltDeg && `tilts from ${inWords(tiltDeg)}`, zoomDeg && `zooms from ${inWords(zoomDeg)}`];
  return [turns, ...others].filter(Boolean).join(' and ');
}

/** A device's reach as the limits of a plan. */
function limitsOf({ radar }: Sensor, { travelDeg, tiltDeg }: Reach): DriveLimits {
  const limits = { travelDeg: travelDeg?.map((stop) => clamp(stop, -720, 720)) };
  // How far a mount tilts says nothing of where a fan's edges are.
  if (!tiltDeg || radar.beamHeightDeg === undefined) return limits;
  // A mount that leans reaches these elevations on every bearing.
  const lean = leanDeg(radar);
  return {
    ...limits,
    minElevationDeg: toElevation(tiltDeg[0] + lean),
    maxElevationDeg: toElevation(tiltDeg[1] - lean),
  };
}

/** Why a device with this reach cannot serve the sensor, if it cannot. The service would refuse the whole plan. */
function misfit(sensor: Sensor, reach: Reach, mission: Mission): string | undefined {
  const { travelDeg: [from, to] = [0, 360], tiltDeg: [lowest, highest] = [0, 0] } = reach;
  if (!(from < to && from < 720 && to > -720 && lowest <= highest && lowest <= 90 && highest >= -90)) {
    return `it says that it ${describe(reach)}, which no drive does`;
  }
  try {
    return void checkTerms({ limits: { [sensor.id]: limitsOf(sensor, reach) } }, mission);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return `it ${describe(reach)}, which ${error.errors![0].detail}`;
  }
}

/** One sensor's device: it is given the sensor's looks, and gives its reports and limits. */
export class Mount {
  /** Undefined while the mission has no sensor for it. */
  sensor: Sensor | undefined;
  limits: DriveLimits = {};
  private id: string;
  private fits = true;
  private readonly link: DeviceLink;
  private told: Reading | undefined;
  private width: number | undefined;
  /** For a device that reports no position: where the last look had it, when, and how far it had yet to turn. */
  private reckoned: { bearingDeg: number; at: number; wayDeg: number } | undefined;
  private readonly said = new Set<string>();

  constructor(
    private readonly assignment: Assignment,
    private mission: Mission,
    private readonly tally: Tally,
    dryRun: boolean,
  ) {
    this.id = assignment.sensor.id;
    const onDown = (cause: string, isFinal: boolean): void => {
      const next = isFinal ? 'It is not tried again, since a camera may lock out an address that does' : 'Trying again';
      tally.add('unavailable', `${this.name}: ${cause}. ${next}.`, Infinity);
    };
    const onUnstopped = (cause: string): void =>
      tally.add(UNSTOPPED, `${this.name}: ${cause}. It may go on to its last order.`, Infinity);
    this.link = new DeviceLink(assignment.address, { onUp: (reach) => this.greet(reach), onDown, onUnstopped }, dryRun);
    this.adopt(mission);
  }

  /** Whether its first try to connect has yet to end. */
  get isStarting(): boolean {
    return this.link.isUp === undefined;
  }

  get isUp(): boolean {
    return this.link.isUp === true && this.fits;
  }

  private get name(): string {
    return `sensor ${quote(this.id)} at ${this.assignment.address.name}`;
  }

  /** A device that was not given by name stays with a mission's only sensor, whatever that is called. */
  adopt(mission: Mission): void {
    const { sensors } = (this.mission = mission);
    const only = !this.assignment.isNamed && sensors.length === 1 ? sensors[0] : undefined;
    this.sensor = sensors.find(({ id }) => id === this.id) ?? only;
    if (!this.sensor) {
      const cause = `the mission now has only ${sensors.map(({ id }) => quote(id)).join(', ')}`;
      const outcome = 'It stands still until the name is back, or the bridge is started with the new one.';
      this.tally.add('unavailable', `${this.name}: ${cause}. ${outcome}`, Infinity);
      return this.link.rest();
    }
    this.id = this.sensor.id;
    if (this.sensor.radar.slewRateDeg === undefined) {
      this.warnOnce('has no radar.slewRateDeg, so the service takes it to turn at once.');
    }
    if (this.assignment.address.targetSize && !isCamera(this.sensor)) {
      this.warnOnce('has no radar.view, so its looks give no width to zoom to.');
    }
    this.fit();
  }

  /** Its angles, for a message at the stream's `time`. A tick tells only of a new reading. */
  angles(time: number, isPlan: boolean): PlatformReport {
    const { reading } = this.link;
    if (!this.isUp || (!isPlan && (!reading || reading === this.told))) return {};
    if (!reading) return this.reckon();
    this.told = reading;
    const report = { bearingDeg: reading.bearingDeg, time: time - (wallSeconds() - reading.at) };
    const isPencil = this.sensor!.radar.beamHeightDeg !== undefined;
    return isPencil ? { ...report, elevationDeg: toElevation(reading.elevationDeg) } : report;
  }

  /** A drive goes by itself, so it is sent the end of a slew. It is sent nothing unless the look `isSound`. */
  point(look: SensorLook, isSound: boolean): DeviceNotes {
    if (!this.isUp) return {};
    const { reading, reach } = this.link;
    const reported = reading && { bearingDeg: reading.bearingDeg, elevationDeg: reading.elevationDeg };
    if (!reported) {
      this.warnOnce(
        'reports no position, so it is driven by its slew rate. Its first slew is not timed, and a jam is not seen.',
      );
    }
    const { bearingDeg, unwrappedDeg = bearingDeg, elevationDeg } = look.toward ?? look;
    if (unwrappedDeg === null || !isSound) return { reported };
    const needed = reach.zoomDeg && widthNeeded(look, this.assignment.address.targetSize!, reported);
    this.width = needed === undefined ? undefined : zoomFor(needed, this.width, reach.zoomDeg!);

    const from = look.unwrappedDeg ?? look.bearingDeg!;
    const wayDeg =
      look.unwrappedDeg === undefined ? wrap((unwrappedDeg - from) * RADIANS) / RADIANS : unwrappedDeg - from;
    this.reckoned = { bearingDeg: from, at: wallSeconds(), wayDeg };
    return { order: this.link.point(unwrappedDeg, elevationDeg, this.width), reported };
  }

  close(): Promise<void> {
    return this.link.close();
  }

  /** A new stream knows nothing of the orders before it. */
  private reckon(): PlatformReport {
    if (!this.reckoned) return {};
    const { bearingDeg, at, wayDeg } = this.reckoned;
    const most = (this.sensor!.radar.slewRateDeg ?? Infinity) * (wallSeconds() - at);
    return { bearingDeg: bearingDeg + clamp(wayDeg, -most, most) };
  }

  private greet(reach: Reach): void {
    const news = this.link.isUp ? `An order was past the true limits of ${this.name}` : `Connected to ${this.name}`;
    this.tally.log(`${news}, which ${describe(reach)}.`);
    this.fit();
  }

  /** Takes the device's reach for the sensor's limits, or takes the device out of use. */
  private fit(): void {
    const { sensor, link } = this;
    if (!sensor) return;
    const cause = misfit(sensor, link.reach, this.mission);
    this.fits = cause === undefined;
    this.limits = this.fits ? limitsOf(sensor, link.reach) : {};
    if (cause) {
      this.tally.add('unavailable', `${this.name}: ${cause}. It is not used until that changes.`, Infinity);
      return link.rest();
    }
    const [own, stops] = [sensor.radar.travelDeg, link.reach.travelDeg];
    if (own && stops && (own[0] < stops[0] || own[1] > stops[1])) {
      const outcome = 'Orders are kept within them, so the drive may not go where the service expects.';
      this.warnOnce(`has stops inside the mission's travelDeg (${inWords(own)}). ${outcome}`);
    }
  }

  private warnOnce(text: string): void {
    if (!this.said.has(text)) this.tally.log(`warning: ${this.name} ${text}`);
    this.said.add(text);
  }
}
