import { Drive } from '../drive/drive.js';
import { reachOf } from '../drive/position.js';
import { tiltDrive } from '../drive/tilt.js';
import { RADIANS, TURN, wrap } from '../math/angles.js';
import { normalBetween } from '../math/normal.js';
import { CLIMB, HEIGHT_COVARIANCE, HEIGHT_SIZE } from '../model/height.js';
import { hasMask, Mask, surfaceAt } from '../model/mask.js';
import type { Mission, RadarSettings, Sensor } from '../model/mission.js';
import { turnWithin } from '../model/mount.js';
import { ALTITUDE, carryForward } from '../model/platform.js';
import { NADIR, Sighting } from '../model/sensor.js';
import { TRACK_SIZE } from '../model/track.js';
import type { ViewSettings } from '../model/view.js';
import type { Beam } from '../planner/beam.js';
import { heightOf, type Coverage } from '../planner/coverage.js';
import type { Forecast } from '../planner/forecast.js';
import { FRAME, ROUTE } from './tuning.js';

/** The parts of the foresight at which a track is tried, and the halvings that then find when it leaves. */
const PROBES = [1 / 16, 1 / 4, 1 / 2, 1];
const HALVINGS = 5;

const settlingAtOnce = new WeakMap<RadarSettings, RadarSettings>();

/** How the tracks stand to one camera at its coming look, and how long it takes to get about. It lasts for one tick. */
export class Outlook {
  readonly radar: RadarSettings;
  readonly settings: ViewSettings;
  readonly coverage: Coverage;
  /** They need not settle after each small move of following, so a view does its own settling. */
  readonly drive: Drive;
  readonly tilt: Drive;
  /** Half the picture's height. One with no stated height takes in every elevation, as a fan does. */
  readonly halfHeight: number;
  /** From the first look at a frame to the end of its view. */
  readonly viewSeconds: number;
  private readonly reach: number;
  private readonly tiltReach: number;
  private readonly low: number;
  private readonly high: number;
  private readonly leaving = new Map<number, number>();
  private ahead: { sighting: Sighting; mask?: Mask } | undefined;

  constructor(
    private readonly mission: Mission,
    readonly sensor: Sensor,
    readonly beam: Beam,
    readonly forecast: Forecast,
  ) {
    const radar = (this.radar = sensor.radar);
    const { tickSeconds, settleSeconds = 0 } = radar;
    const inTicks = (seconds: number): number => tickSeconds * Math.ceil(seconds / tickSeconds - 1e-6);
    this.settings = radar.view!;
    this.coverage = beam.coverage;
    if (!settlingAtOnce.has(radar)) settlingAtOnce.set(radar, { ...radar, settleSeconds: 0 });
    const unsettled = settlingAtOnce.get(radar)!;
    this.drive = new Drive(unsettled, beam.coverage.platform, beam.position);
    this.tilt = tiltDrive(unsettled, beam.tilt)!;
    this.halfHeight = ((radar.beamHeightDeg ?? Infinity) * RADIANS) / 2;
    this.viewSeconds = inTicks(settleSeconds) + inTicks(this.settings.seconds);
    this.reach = reachOf(radar, tickSeconds);
    this.tiltReach = (radar.tiltRateDeg ?? Infinity) * RADIANS * tickSeconds;
    [this.low, this.high] = this.drive.hasEnds ? [this.drive.from, this.drive.to] : [-Infinity, Infinity];
  }

  sees(row: number): boolean {
    return !this.coverage.obstacles[row];
  }

  isTooFast(row: number): boolean {
    const { tickSeconds } = this.radar;
    if (Math.abs(this.rate(row)) * tickSeconds > this.reach) return true;
    return this.tiltReach < Infinity && Math.abs(this.tiltRate(row)) * tickSeconds > this.tiltReach;
  }

  /** Of the bearing, in radians a second. */
  rate(row: number): number {
    const [{ data }, { platform }, at] = [this.forecast, this.coverage, row * TRACK_SIZE];
    const [dx, dy] = [data[at] - platform[0], data[at + 2] - platform[2]];
    return (dy * (data[at + 1] - platform[1]) - dx * (data[at + 3] - platform[3])) / (dx * dx + dy * dy + NADIR);
  }

  /** The same of the elevation. */
  tiltRate(row: number): number {
    const [{ data, heights }, { platform }, at] = [this.forecast, this.coverage, row * TRACK_SIZE];
    const [dx, dy] = [data[at] - platform[0], data[at + 2] - platform[2]];
    const [rise, ground] = [heights[row * HEIGHT_SIZE] - platform[ALTITUDE], Math.sqrt(dx * dx + dy * dy) + NADIR];
    const away = (dx * (data[at + 1] - platform[1]) + dy * (data[at + 3] - platform[3])) / ground;
    return (ground * (heights[row * HEIGHT_SIZE + CLIMB] || 0) - rise * away) / (ground * ground + rise * rise);
  }

  /** Half the width of the picture when it is on this track. */
  half(row: number): number {
    const { beamWidthDeg, stepDeg = 0 } = this.radar;
    if (beamWidthDeg !== undefined) return (beamWidthDeg * RADIANS) / 2;
    return Math.max(FRAME.zoomSigmas * this.coverage.azimuthSigma[row], FRAME.leastHalf) + (stepDeg * RADIANS) / 2;
  }

  isVague(row: number): boolean {
    const { azimuthSigma, elevationSigma } = this.coverage;
    return FRAME.fitSigmas * Math.max(azimuthSigma[row] / this.half(row), elevationSigma[row] / this.halfHeight) > 1;
  }

  /** That the target is in a picture centred on its track. */
  chanceInFrame(row: number): number {
    const within = (sigma: number, half: number): number => normalBetween(0, sigma, -half, half);
    const { azimuthSigma, elevationSigma } = this.coverage;
    return within(azimuthSigma[row], this.half(row)) * within(elevationSigma[row], this.halfHeight);
  }

  placeOf(row: number): { range: number; point: number[] } {
    const { forecast, radar, coverage, mission } = this;
    const point = [forecast.data[row * TRACK_SIZE], forecast.data[row * TRACK_SIZE + 2]];
    const sighting = new Sighting(radar, coverage.platform, mission.origin);
    sighting.ofPlace(point[0], point[1], heightOf(forecast, row));
    return { range: sighting.range, point };
  }

  /** A bearing in the turn nearest to `near` in which a view can follow it at this rate without meeting a stop. */
  turnFor(pan: number, rate: number, near: number): number {
    const { low, high } = this;
    if (low === -Infinity) return near + wrap(pan - near);
    const drift = high - low > TURN ? rate * this.viewSeconds : 0;
    return this.withinStops(turnWithin(pan, near, low - Math.min(drift, 0), high - Math.max(drift, 0)));
  }

  withinStops(pan: number): number {
    return Math.min(Math.max(pan, this.low), this.high);
  }

  /** The looks lost in turning so far. The tick in which it arrives is not one of them. */
  slewSeconds(pan: number, tilt: number): number {
    const ticks = Math.max(Math.abs(pan) / this.reach, Math.abs(tilt) / this.tiltReach);
    return this.radar.tickSeconds * Math.max(Math.ceil(ticks - 1e-9) - 1, 0);
  }

  get foresightSeconds(): number {
    return Math.max(ROUTE.foresight.seconds, ROUTE.foresight.views * this.viewSeconds);
  }

  /** Seconds until the track goes out of this camera's view on its present course. Infinite if that is far off. */
  leavesIn(row: number): number {
    let seconds = this.leaving.get(row);
    if (seconds === undefined) this.leaving.set(row, (seconds = this.findLeaving(row)));
    return seconds;
  }

  private findLeaving(row: number): number {
    let inside = 0;
    for (const part of PROBES) {
      let outside = part * this.foresightSeconds;
      if (this.willSee(row, outside)) {
        inside = outside;
        continue;
      }
      for (let n = 0; n < HALVINGS; n++) {
        const middle = (inside + outside) / 2;
        if (this.willSee(row, middle)) inside = middle;
        else outside = middle;
      }
      return inside + this.radar.tickSeconds;
    }
    return Infinity;
  }

  private willSee(row: number, seconds: number): boolean {
    const { forecast, coverage, sensor, radar, mission } = this;
    if (!this.ahead || coverage.platform[1] !== 0 || coverage.platform[3] !== 0) {
      const platform = coverage.platform.slice();
      carryForward(sensor.platform, platform, seconds);
      const mask = hasMask(mission, radar) ? new Mask(mission, radar) : undefined;
      mask?.moveTo(platform);
      this.ahead = { sighting: new Sighting(radar, platform, mission.origin), mask };
    }
    const { sighting, mask } = this.ahead;
    const { data, heights } = forecast;
    const [at, h] = [row * TRACK_SIZE, row * HEIGHT_SIZE];
    const [x, y] = [data[at] + seconds * data[at + 1], data[at + 2] + seconds * data[at + 3]];
    // A track with no height of its own has no error in it, and follows the ground.
    const flies = heights[h + HEIGHT_COVARIANCE] > 0;
    const altitude = flies ? heights[h] + seconds * heights[h + CLIMB] : surfaceAt(mission, x, y);
    return sighting.ofPlace(x, y, altitude) > 0 && (!mask || mask.clearChance(x, y, altitude) >= 0.5);
  }
}
