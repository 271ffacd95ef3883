import { RADIANS, TURN, wrap } from '../math/angles.js';
import { normalBetween, TAIL } from '../math/normal.js';
import { datumOf, turnRateOf, WIDEST_SCAN } from './array.js';
import { Viewpoint } from './earth.js';
import type { MaskCause } from './mask.js';
import type { LatLon, Mission, RadarSettings } from './mission.js';
import { nearestStep, zeroOf } from './mount.js';
import { ALTITUDE } from './platform.js';
import { COVARIANCE } from './track.js';

/* What a sensor can see, with what chance and what noise. Angles are radians, clockwise from the plane's +y. */

/** Nearer than this, in metres, a direction is undefined. */
export const NADIR = 1e-3;

/** −ln of the false-alarm probability, 10⁻⁶, which sets the detection threshold. */
export const THRESHOLD = Math.log(1e6);

/** A wider azimuth σ, as of a target overhead, is as good as any direction. */
const WIDEST_SIGMA = 0.95;

/** A track with less than this chance of being in view is hidden, if its estimate is out of view too. */
const LIKELY = 0.5;

/** The same for the blind zone, which a target can leave at any moment by speeding up. */
export const POSSIBLE = 0.25;

/** With a smaller pd than this, a target is too faint to look for. */
export const FAINT = 0.01;

/** The factor on the measurement variances, which go as 1 / SNR, and so as range⁴. */
export function noiseScaleAt({ referenceRange }: RadarSettings, range: number): number {
  if (referenceRange === undefined) return 1;
  const squared = (range / referenceRange) ** 2;
  return squared * squared;
}

/** pd of a Swerling 1 target of this mean SNR. */
export function detectionFor(snr: number): number {
  return Math.exp(-THRESHOLD / (1 + snr));
}

/** The mean SNR that gives the mission's `detectionProbability`. */
export function referenceSnr({ detectionProbability }: RadarSettings): number {
  return -THRESHOLD / Math.log(detectionProbability) - 1;
}

/** pd of a target in the beam. An array's goes by the look's length and the target's size, so its chooser applies it. */
export function detectionAt(radar: RadarSettings, range: number): number {
  if (radar.array) return 1;
  if (radar.referenceRange === undefined) return radar.detectionProbability;
  return detectionFor(referenceSnr(radar) / noiseScaleAt(radar, range));
}

/** The mean SNR of 1 m² at this range, on an array's boresight, for each second of a look. */
export function snrRate(radar: RadarSettings, range: number): number {
  return referenceSnr(radar) / (noiseScaleAt(radar, range) * radar.array!.referenceSeconds);
}

/** The ticks after which every sensor's look has been answered. */
export function longestDelay({ sensors }: Mission): number {
  return sensors.reduce((longest, { radar }) => Math.max(longest, radar.delayTicks ?? 0), 0);
}

/** The bearings within `half` of `center`. */
export interface Arc {
  center: number;
  half: number;
}

/** The bearings that a radar can look along, or undefined if it can look all round, as a turning face does in time. */
export function sectorOf(radar: RadarSettings, platform: Float64Array): Arc | undefined {
  const { sector } = radar;
  if (!sector || sector.widthDeg >= 360 || turnRateOf(radar) !== 0) return frontOf(radar, platform);
  return { center: datumOf(radar, platform) + sector.centerDeg * RADIANS, half: (sector.widthDeg * RADIANS) / 2 };
}

/** The bearings in front of an array's fixed face. */
function frontOf(radar: RadarSettings, platform: Float64Array): Arc | undefined {
  if (radar.array?.boresightDeg === undefined || turnRateOf(radar) !== 0) return undefined;
  return { center: datumOf(radar, platform) + radar.array.boresightDeg * RADIANS, half: WIDEST_SCAN };
}

/** A setting that keeps the beam from some bearings, and the arc that it leaves open nearest to an azimuth. */
interface BearingLimit {
  obstacle: Obstacle;
  arcNear: (azimuth: number) => Arc;
}

export function bearingLimits(radar: RadarSettings, platform: Float64Array): BearingLimit[] {
  const { travelDeg, stepDeg = 0, beamWidthDeg = 0 } = radar;
  const limits: BearingLimit[] = [];
  const [sector, front] = [sectorOf(radar, platform), frontOf(radar, platform)];
  if (sector) limits.push({ obstacle: 'sector', arcNear: () => sector });
  if (front && Math.abs(wrap(sector!.center - front.center)) + sector!.half > front.half)
    limits.push({ obstacle: 'sector', arcNear: () => front });
  const [zero, half] = [zeroOf(radar, platform), (beamWidthDeg * RADIANS) / 2];
  const [from, to] = travelDeg?.map((stop) => stop * RADIANS) ?? [0, TURN];
  const middle = (from + to) / 2;
  if (travelDeg) {
    const [first, last] = [nearestStep(radar, from, Math.ceil), nearestStep(radar, to, Math.floor)];
    const travel = { center: zero + (first + last) / 2, half: (last - first) / 2 + half };
    if (travel.half < Math.PI) limits.push({ obstacle: 'travelDeg', arcNear: () => travel });
  }
  if (half > 0 && stepDeg > beamWidthDeg) {
    const stepNear = (azimuth: number): number => nearestStep(radar, middle + wrap(azimuth - zero - middle));
    limits.push({ obstacle: 'stepDeg', arcNear: (azimuth) => ({ center: zero + stepNear(azimuth), half }) });
  }
  return limits;
}

/** The chance that an azimuth with σ `sigma`, whose mean is `offset` from an arc's middle, is within `half` of that. */
export function withinArc(offset: number, sigma: number, half: number): number {
  if (half >= Math.PI) return 1;
  const near = Math.abs(wrap(offset));
  if (Math.abs(near - half) > TAIL * sigma) return near < half ? 1 : 0;
  const behind = TURN - near - half > TAIL * sigma ? 0 : normalBetween(near - TURN, sigma, -half, half);
  return normalBetween(near, sigma, -half, half) + behind;
}

/** The lowest and highest elevation that the beam can take in. Undefined for a fan with no limits. */
function elevationsOf({ minElevationDeg, maxElevationDeg, beamHeightDeg, view }: RadarSettings): number[] | undefined {
  if ((minElevationDeg ?? maxElevationDeg ?? beamHeightDeg ?? view) === undefined) return undefined;
  const half = (beamHeightDeg ?? 0) / 2;
  return [((minElevationDeg ?? -Infinity) - half) * RADIANS, ((maxElevationDeg ?? Infinity) + half) * RADIANS];
}

/** Why a sensor cannot see a track. */
export type Obstacle =
  | 'minRange'
  | 'maxRange'
  | 'sector'
  | 'travelDeg'
  | 'stepDeg'
  | 'minRadialSpeed'
  | 'referenceRange'
  | 'minElevationDeg'
  | 'maxElevationDeg'
  | MaskCause;

/** How one track stands to one sensor. Reused from track to track. */
export class Sighting {
  azimuth = 0;
  /** The σ of the azimuth. */
  azimuthSigma = 0;
  range = 0;
  /** Set only for a sensor that tilts, or has limits of elevation. */
  elevation = 0;
  elevationSigma = 0;
  /** The chance of a detection if the beam takes the track in and it is out of the blind zone. Zero if it is out of reach. */
  chance = 0;
  obstacle: Obstacle | undefined;
  /** The chance that it is out of the blind zone. */
  moving = 1;
  readonly elevations: number[] | undefined;
  private readonly limits: BearingLimit[];
  private readonly view: Viewpoint;

  constructor(
    private readonly radar: RadarSettings,
    platform: Float64Array,
    origin?: LatLon,
  ) {
    this.limits = bearingLimits(radar, platform);
    this.elevations = elevationsOf(radar);
    this.view = new Viewpoint(origin, radar.earthRadiusFactor);
    this.view.moveTo(platform[0], platform[2], platform[ALTITUDE]);
  }

  /** Sets the angles and the range of a known place, and returns the chance of detecting a target there, if it is in the beam. */
  ofPlace(x: number, y: number, altitude: number): number {
    const { radar, view, elevations } = this;
    view.see(x, y, altitude);
    const ground2 = view.east ** 2 + view.north ** 2;
    const range = (this.range = Math.max(Math.sqrt(ground2 + view.up ** 2), NADIR));
    const azimuth = (this.azimuth = Math.atan2(view.east, view.north));
    if (elevations) {
      this.elevation = Math.atan2(view.up, Math.sqrt(ground2));
      if (this.elevation < elevations[0] || this.elevation > elevations[1]) return 0;
    }
    if (range < (radar.minRange ?? 0) || range > (radar.maxRange ?? Infinity)) return 0;
    for (const { arcNear } of this.limits) {
      const { center, half } = arcNear(azimuth);
      if (Math.abs(wrap(azimuth - center)) > half) return 0;
    }
    const pd = detectionAt(radar, range);
    return isFaint(radar, pd) ? 0 : pd;
  }

  of(track: Float64Array, at: number, altitude: number, altitudeVariance = 0, climb = 0): void {
    const { radar, view, limits, elevations } = this;
    const P = at + COVARIANCE;
    view.see(track[at], track[at + 2], altitude);
    const { east: dx, north: dy, up: dz } = view;
    const ground2 = dx * dx + dy * dy;
    const range = Math.max(Math.sqrt(ground2 + dz * dz), NADIR);
    const across = Math.sqrt(Math.abs(variance(track[P], track[P + 2], track[P + 7], dy, -dx)));
    this.azimuth = Math.atan2(dx, dy);
    this.azimuthSigma = ground2 > NADIR * NADIR ? Math.min(across / ground2, WIDEST_SIGMA) : WIDEST_SIGMA;
    this.range = range;
    this.chance = detectionAt(radar, range);
    this.obstacle = undefined;
    if (isFaint(radar, this.chance)) this.limit('referenceRange', 0, false);

    const { minRange, maxRange, minRadialSpeed } = radar;
    if (minRange || maxRange) {
      const sigma = Math.sqrt(Math.abs(variance(track[P], track[P + 2], track[P + 7], dx, dy))) / range;
      const [low, high] = [minRange || -Infinity, maxRange ?? Infinity];
      this.limit(
        range < low ? 'minRange' : 'maxRange',
        normalBetween(range, sigma, low, high),
        range >= low && range <= high,
      );
    }
    for (const { obstacle, arcNear } of limits) {
      const { center, half } = arcNear(this.azimuth);
      const offset = wrap(this.azimuth - center);
      this.limit(obstacle, withinArc(offset, this.azimuthSigma, half), Math.abs(offset) <= half);
    }
    if (elevations) {
      const along = Math.abs(variance(track[P], track[P + 2], track[P + 7], dx, dy)) / (ground2 || 1);
      const sigma = Math.sqrt(ground2 * altitudeVariance + dz * dz * along) / (range * range);
      const elevation = (this.elevation = Math.atan2(dz, Math.sqrt(ground2)));
      this.elevationSigma = Math.min(sigma, WIDEST_SIGMA);
      const room = Math.min(elevation - elevations[0], elevations[1] - elevation);
      if (room <= TAIL * sigma) {
        const chance = normalBetween(elevation, this.elevationSigma, elevations[0], elevations[1]);
        this.limit(elevation < elevations[0] ? 'minElevationDeg' : 'maxElevationDeg', chance, room >= 0);
      }
    }
    if (minRadialSpeed) {
      // Clutter stands still on the ground, so the platform's own velocity plays no part.
      const speed = (dx * track[at + 1] + dy * track[at + 3] + dz * climb) / range;
      const sigma = Math.sqrt(Math.abs(variance(track[P + 4], track[P + 6], track[P + 9], dx, dy))) / range;
      this.moving = 1 - normalBetween(speed, sigma, -minRadialSpeed, minRadialSpeed);
      if (Math.abs(speed) < minRadialSpeed && this.moving < POSSIBLE) this.obstacle ??= 'minRadialSpeed';
    }
  }

  private limit(obstacle: Obstacle, chanceInView: number, estimateInView: boolean): void {
    const hidden = !estimateInView && chanceInView < LIKELY;
    this.chance *= hidden ? 0 : chanceInView;
    if (hidden) this.obstacle ??= obstacle;
  }
}

/** (a, b) [[xx, xy], [xy, yy]] (a, b)ᵀ */
export function variance(xx: number, xy: number, yy: number, a: number, b: number): number {
  return a * a * xx + 2 * a * b * xy + b * b * yy;
}

function isFaint(radar: RadarSettings, pd: number): boolean {
  return pd < Math.min(FAINT, radar.detectionProbability / 2);
}
