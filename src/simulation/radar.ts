import type { Random } from '../math/random.js';
import type { LatLon, Sensor } from '../model/mission.js';
import { ALTITUDE, platformAt } from '../model/platform.js';
import type { SensorLook } from '../model/sensor-look.js';
import { TangentPlane } from '../model/tangent-plane.js';
import { compass, DRIVE_TOLERANCE, SimulatedDrive, turn, type DriveFaults } from './drive.js';
import { Ground, type Point } from './ground.js';
import { Lean } from './lean.js';
import { Optics } from './optics.js';

// The radar as it really is. It shares no geometry with the scheduler's sensor model, so that it can judge that model.

const DEGREES = 180 / Math.PI;
const FALSE_ALARM_PROBABILITY = 1e-6;

/** What a look would get from a target in its beam. */
export interface Echo {
  chance: number;
  /** The measurement variances are the radar's divided by this. */
  strength: number;
}

const NO_ECHO: Echo = { chance: 0, strength: 0 };

export class Radar {
  readonly id: Sensor['id'];
  readonly settings: Sensor['radar'];
  /** [x, vx, y, vy, altitude]. Replaced when it moves, so a detection may keep it. */
  platform!: Float64Array;
  /** It starts on the middle of the sector, or else towards the origin. */
  readonly drive: SimulatedDrive;
  /** A pencil beam's drive in elevation. It starts as near to level as it can. */
  readonly tilt: SimulatedDrive | undefined;
  private readonly optics: Optics;
  private readonly plane: TangentPlane | undefined;
  private northDeg = 0;
  private readonly lean: Lean | undefined;
  private orderedElevationDeg = 0;

  constructor(
    private readonly sensor: Sensor,
    origin?: LatLon,
    faults?: DriveFaults,
    noise?: Random,
    /** The ground as it is, and as the mission has it. */
    private readonly ground = new Ground(undefined),
    readonly map = ground,
  ) {
    this.id = sensor.id;
    this.settings = sensor.radar;
    this.plane = sensor.radar.north === 'true' ? new TangentPlane(origin!) : undefined;
    this.lean = sensor.radar.pitchDeg || sensor.radar.rollDeg ? new Lean(sensor.radar) : undefined;
    this.moveTo(0);
    const startDeg = sensor.radar.sector ? this.sectorCenterDeg : this.bearingTo(0, 0);
    this.drive = new SimulatedDrive(this.id, this.settings, startDeg - this.zeroDeg, faults, noise);
    this.optics = new Optics(this.settings, origin);
    const { beamHeightDeg, tiltRateDeg: slewRateDeg, minElevationDeg = -90, maxElevationDeg = 90 } = this.settings;
    const axis = { ...this.settings, slewRateDeg, travelDeg: [minElevationDeg, maxElevationDeg], stepDeg: undefined };
    this.tilt =
      beamHeightDeg === undefined ? undefined : new SimulatedDrive(`${this.id}'s tilt`, axis, 0, this.lean && {});
  }

  /** What its drives say of their angles. */
  report(): ReturnType<SimulatedDrive['report']> & { elevationDeg?: number } {
    const { drive, tilt, lean } = this;
    const report = { ...drive.report(), ...(tilt && tilt.reachDeg < Infinity && { elevationDeg: tilt.angleDeg }) };
    if (!lean) return report;
    const own = lean.toOwn(report.bearingDeg ?? drive.angleDeg, tilt?.angleDeg ?? this.orderedElevationDeg);
    if (report.bearingDeg !== undefined) report.bearingDeg = own[0];
    if (report.elevationDeg !== undefined) report.elevationDeg = own[1];
    return report;
  }

  /** A look of the scheduler's, in the level angles of these drives. */
  level(look: SensorLook): SensorLook {
    if (!this.lean || look.bearingDeg === null) return look;
    const [angle, elevation] = this.lean.toLevel(look.unwrappedDeg ?? look.bearingDeg, look.elevationDeg!);
    const elevationDeg = (this.orderedElevationDeg = this.tilt?.nearest(elevation) ?? elevation);
    const unwrappedDeg = look.unwrappedDeg === undefined ? undefined : this.drive.nearest(angle, angle);
    return { ...look, bearingDeg: compass(unwrappedDeg ?? angle), unwrappedDeg, elevationDeg };
  }

  /** Where the beam is, clockwise from +y. */
  get bearingDeg(): number {
    return this.bearingOf(this.drive.angleDeg);
  }

  /** An angle of its mount, as a bearing clockwise from +y. */
  bearingOf(angleDeg: number): number {
    return compass(angleDeg + this.zeroDeg);
  }

  /** The most that the beam can turn in a tick. */
  get reachDeg(): number {
    return this.drive.reachDeg;
  }

  get sectorCenterDeg(): number {
    const { sector } = this.settings;
    const from = sector?.from === 'heading' ? Math.atan2(this.platform[1], this.platform[3]) * DEGREES : this.northDeg;
    return from + (sector?.centerDeg ?? 0);
  }

  private get place(): Point {
    return { x: this.platform[0], y: this.platform[2], altitude: this.platform[ALTITUDE] };
  }

  /** Where its mount's zero points, clockwise from +y. */
  private get zeroDeg(): number {
    return this.northDeg + (this.settings.northOffsetDeg ?? 0);
  }

  get sectorWidthDeg(): number {
    return this.settings.sector?.widthDeg ?? 360;
  }

  moveTo(time: number): void {
    this.platform = platformAt(this.sensor.platform, time);
    if (this.plane) this.northDeg = this.plane.northAt(this.platform[0], this.platform[2]) * DEGREES;
  }

  bearingTo(x: number, y: number): number {
    return Math.atan2(x - this.platform[0], y - this.platform[2]) * DEGREES;
  }

  elevationTo(x: number, y: number, altitude: number): number {
    return this.optics.elevationDeg(this.place, { x, y, altitude });
  }

  /** The order that gets as near to this elevation as a tick allows, and whether that is then well inside the beam. */
  tiltTowards(wantedDeg: number): { elevationDeg?: number; arrives: boolean } {
    const { tilt } = this;
    if (!tilt) return { arrives: true };
    const { settleSeconds, beamHeightDeg } = this.settings;
    const way = tilt.nearest(wantedDeg) - tilt.expectedDeg;
    if (settleSeconds && Math.abs(way) <= beamHeightDeg! / 4)
      return { elevationDeg: tilt.expectedDeg, arrives: tilt.isSettled(1) };
    const arrives = !settleSeconds && Math.abs(way) <= tilt.reachDeg + beamHeightDeg! / 4;
    return { elevationDeg: tilt.expectedDeg + clamp(way, tilt.reachDeg), arrives };
  }

  /**
   * The order that gets as near to this bearing as a tick allows without leaving the sector, and whether the beam then
   * sees along it. A drive that must settle stays put for a bearing within a quarter of its beam.
   */
  towards(bearingDeg: number): { bearingDeg: number; arrives: boolean } {
    const { drive, zeroDeg, reachDeg } = this;
    const { settleSeconds, travelDeg, stepDeg, beamWidthDeg = 2 } = this.settings;
    const center = this.sectorCenterDeg;
    const wanted =
      this.sectorWidthDeg < 360 ? center + clamp(turn(center, bearingDeg), this.sectorWidthDeg / 2) : bearingDeg;
    const at = drive.expectedDeg;
    let way = drive.nearest(wanted - zeroDeg) - at;
    if (this.sectorWidthDeg < 360 && !travelDeg) way = turn(center, at + way + zeroDeg) - turn(center, at + zeroDeg);
    if (settleSeconds && Math.abs(way) <= beamWidthDeg / 4) way = 0;
    const arrives = settleSeconds ? way === 0 && drive.isSettled(1) : Math.abs(way) <= reachDeg + DRIVE_TOLERANCE;
    // It goes by whole steps, and by one at least.
    const stride = stepDeg ? stepDeg * Math.max(Math.floor(reachDeg / stepDeg + 1e-9), 1) : reachDeg;
    const order = at + clamp(way, stride);
    return { bearingDeg: compass(drive.nearest(order, order)), arrives };
  }

  get isSettled(): boolean {
    return this.drive.isSettled() && (this.tilt?.isSettled() ?? true);
  }

  /** Whether a target is within a pencil beam's height. */
  inHeight(state: Float64Array, altitude: number): boolean {
    const { tilt, settings } = this;
    return (
      !tilt || Math.abs(this.elevationTo(state[0], state[2], altitude) - tilt.angleDeg) <= settings.beamHeightDeg! / 2
    );
  }

  inBeam(state: Float64Array): boolean {
    return Math.abs(turn(this.bearingDeg, this.bearingTo(state[0], state[2]))) <= this.settings.beamWidthDeg! / 2;
  }

  slantRange(state: Float64Array, altitude = 0): number {
    const { platform } = this;
    return Math.sqrt(
      (state[0] - platform[0]) ** 2 + (state[2] - platform[2]) ** 2 + (platform[ALTITUDE] - altitude) ** 2,
    );
  }

  /** Whether this state is within the ranges, the sector and the elevations, and not hidden by this ground. */
  covers(state: Float64Array, altitude = 0, ground = this.ground): boolean {
    const { minRange = 0, maxRange = Infinity, sector } = this.settings;
    const range = this.slantRange(state, altitude);
    if (range < minRange || range > maxRange) return false;
    const bearing = this.bearingTo(state[0], state[2]);
    // A turning face comes round to every bearing.
    const isAside = sector && Math.abs(turn(this.sectorCenterDeg, bearing)) > sector.widthDeg / 2;
    if (isAside && !this.settings.array?.rpm) return false;
    return this.optics.sees(ground, this.place, { x: state[0], y: state[2], altitude }, bearing - this.northDeg);
  }

  /** Whether its speed over the ground, along the line of sight, is too low to stand out from clutter. */
  isBlindTo(state: Float64Array, altitude = 0, climb = 0): boolean {
    const { x, y, altitude: own } = this.place;
    const along = (state[0] - x) * state[1] + (state[2] - y) * state[3] + (altitude - own) * climb;
    return Math.abs(along) < (this.settings.minRadialSpeed ?? 0) * this.slantRange(state, altitude);
  }

  echo(state: Float64Array, altitude = 0, climb = 0): Echo {
    if (!this.covers(state, altitude) || this.isBlindTo(state, altitude, climb)) return NO_ECHO;
    const { detectionProbability: pd, referenceRange } = this.settings;
    if (referenceRange === undefined) return { chance: pd, strength: 1 };
    const strength = (referenceRange / Math.max(this.slantRange(state, altitude), 1)) ** 4;
    if (pd === 1) return { chance: 1, strength };
    // Swerling 1: pd = pfa^(1 / (1 + SNR))
    const snr = Math.max(Math.log(FALSE_ALARM_PROBABILITY) / Math.log(pd) - 1, 0);
    return { chance: pd ** ((1 + snr) / (1 + snr * strength)), strength };
  }
}

/** A radar on the ground with the same errors as this one, and none of its limits. */
export function outsideRadar(like: Sensor['radar'], position: number[]): Radar {
  const { tickSeconds, rangeSigma, azimuthSigmaDeg, rangeRateSigma, detectionProbability, looksPerTick } = like;
  const radar = { tickSeconds, rangeSigma, azimuthSigmaDeg, rangeRateSigma, detectionProbability, looksPerTick };
  return new Radar({ id: 'outside', radar, platform: { path: 'fixed', position, altitude: 0 } });
}

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(value, limit));
}
