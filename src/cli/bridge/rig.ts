import { deviceAddress } from '../../devices/address.js';
import type { Mission, Sensor } from '../../model/mission.js';
import type { SensorLook } from '../../model/sensor-look.js';
import { quote } from '../../wire/problem.js';
import type { PlatformReport } from '../../wire/schemas/looks.js';
import { pause } from '../pace.js';
import type { Tally } from '../tally.js';
import { Mount, type Assignment, type DeviceNotes, type DriveLimits } from './mount.js';

/** The first plan waits this many seconds for the devices to say where they point, and no longer. */
const START_SECONDS = 1;

/** Reads the `--to` flags, each a URL or `SENSOR=URL`. */
export function assignDevices(flags: string[], sensors: Sensor[]): Assignment[] {
  const assigned: Assignment[] = [];
  const names = sensors.map(({ id }) => quote(id)).join(', ');
  for (const flag of flags) {
    const [, id, url = flag] = /^((?:(?!:\/\/).)*)=([^=]*:\/\/.*)$/s.exec(flag) ?? [];
    const sensor = id === undefined && sensors.length === 1 ? sensors[0] : sensors.find((one) => one.id === id);
    if (!sensor) throw new Error(`--to must be SENSOR=URL, for one of the mission's sensors: ${names}`);
    if (assigned.some((one) => one.sensor === sensor)) {
      throw new Error(`--to gives the sensor ${quote(sensor.id)} two devices`);
    }
    const address = deviceAddress(url, sensor.id, process.env);
    if (assigned.some((one) => one.address.name === address.name)) {
      throw new Error(`--to gives ${address.name} to two sensors`);
    }
    assigned.push({ address, sensor, isNamed: id !== undefined });
  }
  return assigned;
}

/** A mission's devices: it gives them the service's looks, and gives the service their reports. */
export class Rig {
  private readonly mounts: Mount[];
  private planned: string | undefined;

  constructor(
    devices: Assignment[],
    mission: Mission,
    tally: Tally,
    private readonly dryRun = false,
  ) {
    this.mounts = devices.map((device) => new Mount(device, mission, tally, dryRun));
  }

  /** Whether a device has given limits that the stream's plan lacks. */
  get needsPlan(): boolean {
    return this.planned !== undefined && this.planned !== JSON.stringify(this.known);
  }

  /** Those that have a sensor, with its id. */
  private get inMission(): [string, Mount][] {
    return this.mounts.filter(({ sensor }) => sensor).map((mount) => [mount.sensor!.id, mount]);
  }

  private get known(): Record<string, DriveLimits> {
    return Object.fromEntries(this.inMission.map(([id, { limits }]) => [id, limits]));
  }

  async start(signal: AbortSignal): Promise<void> {
    const isTrying = (): boolean => this.mounts.some(({ isStarting }) => isStarting);
    for (let waited = 0; waited < START_SECONDS && isTrying(); waited += 0.02) await pause(0.02, signal);
  }

  adopt(mission: Mission): void {
    for (const mount of this.mounts) mount.adopt(mission);
  }

  /** For a plan. */
  limits(): Record<string, DriveLimits> | undefined {
    this.planned = JSON.stringify(this.known);
    return this.mounts.length > 0 ? this.known : undefined;
  }

  /** By sensor id, for a message at the stream's `time`. */
  reports(time: number, isPlan: boolean): Map<string, PlatformReport> {
    // A drive that is sent nothing would be taken for jammed.
    if (this.dryRun && !(isPlan && this.planned === undefined)) return new Map();
    const reportOf = (mount: Mount): PlatformReport => ({
      ...(!this.dryRun && { available: mount.isUp }),
      ...mount.angles(time, isPlan),
    });
    return new Map(this.inMission.map(([id, mount]) => [id, reportOf(mount)]));
  }

  /** Hands a look to its sensor's device, if it has one. */
  point(look: SensorLook): DeviceNotes {
    const mount = this.mounts.find(({ sensor }) => sensor?.id === look.sensor);
    // A look that was planned without the drive's stops might take it the wrong way round.
    return mount?.point(look, !this.needsPlan) ?? {};
  }

  async close(): Promise<void> {
    await Promise.all(this.mounts.map((mount) => mount.close()));
  }
}
