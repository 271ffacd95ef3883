import { RADIANS, wrap } from '../math/angles.js';
import { CLIMB, HEIGHT_COVARIANCE, HEIGHT_SIZE } from '../model/height.js';
import type { LatLon, RadarSettings } from '../model/mission.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import { POSSIBLE, Sighting, withinArc, type Obstacle } from '../model/sensor.js';
import { TRACK_SIZE, type TrackSet } from '../model/track.js';
import { halfHeight, withinHeight, type VerticalFootprint } from './beliefs/elevation.js';
import { CELLS, cellEdge } from './beliefs/offset.js';
import {
  meanDetectability,
  movingChance,
  NO_BEAM,
  detectabilityInBeam,
  type Footprint,
  type Detectability,
} from './beliefs/detectability.js';
import { isMissing } from './beliefs/exposure.js';
import type { EchoForecast } from './choosers/array/state.js';
import { DETECTABILITY, OFFSET } from './tuning.js';

/** Further than this many σ outside a beam, a track is not in it. */
const OUTSIDE = 3;
const NEGLIGIBLE = 2.5e-3;

/** How every track stands to one sensor at the time of the coming look, by row. */
export class Coverage {
  /** The sensor's platform at that time. */
  readonly platform = new Float64Array(PLATFORM_SIZE);
  /** How many of the tracks can be seen, and what hides each of the others. */
  visible = Infinity;
  readonly obstacles: (Obstacle | 'unavailable' | undefined)[] = [];
  readonly range: number[] = [];
  readonly azimuth: number[] = [];
  readonly azimuthSigma: number[] = [];
  /** Only for a sensor that tilts, or has limits of elevation. */
  readonly elevation: number[] = [];
  readonly elevationSigma: number[] = [];
  /** By the mission: of a detection if the beam takes it in and nothing hides it, and that it is out of the blind zone. */
  readonly chance: number[] = [];
  readonly moving: number[] = [];
  /** By the looks: `meanDetectability`; the belief, where there is more to it; and health × detectability, which is 0 at an obstacle. */
  readonly seen: number[] = [];
  readonly detectabilities: (Detectability | undefined)[] = [];
  readonly pdFactor: number[] = [];
  /** Whether its last look left the next with little chance. */
  readonly missing: boolean[] = [];
  /** Only with a map: how many tracks it hides. */
  hidden = 0;
  /** Only with a map: whether that may hide it, and no look has found it in sight. */
  readonly shadowed: boolean[] = [];
}

/** A track in a beam. */
export interface Lit extends Footprint {
  row: number;
  /** By the looks: that it is in the beam if it can be seen at all, and that it is detected. */
  likely: number;
  chance: number;
  vertical?: VerticalFootprint;
  echo?: EchoForecast;
}

export function heightOf({ heights }: TrackSet, row: number): number {
  return heights?.[row * HEIGHT_SIZE] || 0;
}

export function halfBeam({ beamWidthDeg }: RadarSettings): number {
  return beamWidthDeg === undefined ? Infinity : (beamWidthDeg * RADIANS) / 2;
}

/** Takes the belief about a row. Of most, the mean says all. */
export function noteDetectability(
  coverage: Coverage,
  radar: RadarSettings,
  row: number,
  detectability: Detectability | undefined,
): void {
  coverage.seen[row] = meanDetectability(detectability ?? DETECTABILITY.prior);
  coverage.missing[row] = isMissing(detectability);
  const hasMore = detectability?.cells || detectability?.elevationCells || radar.minRadialSpeed;
  coverage.detectabilities[row] = hasMore ? detectability : undefined;
}

/** Whether the map or the blind zone has probably taken a target out of sight. */
export function seemsHidden({ shadowed, detectabilities }: Coverage, row: number): boolean {
  return (row < shadowed.length && shadowed[row]) || (detectabilities[row]?.moving ?? 1) < POSSIBLE;
}

/** `tracks` and the coverage's platform must be those of the look's time. An unavailable sensor has no `health`. */
export function surveyTracks(
  coverage: Coverage,
  radar: RadarSettings,
  tracks: TrackSet,
  health: number | undefined,
  origin?: LatLon,
): void {
  const count =
    (coverage.obstacles.length =
    coverage.detectabilities.length =
    coverage.missing.length =
      tracks.ids.length);
  coverage.visible = 0;
  const sighting = new Sighting(radar, coverage.platform, origin);
  const heights = tracks.heights!;
  for (let row = 0; row < count; row++) {
    const h = row * HEIGHT_SIZE;
    sighting.of(tracks.data, row * TRACK_SIZE, heights[h], heights[h + HEIGHT_COVARIANCE], heights[h + CLIMB]);
    if (sighting.elevations) {
      coverage.elevation[row] = sighting.elevation;
      coverage.elevationSigma[row] = sighting.elevationSigma;
    }
    const detectability = coverage.detectabilities[row];
    const moving = movingChance(detectability, sighting.moving);
    // A detection outweighs an estimate that says the target is too slow to be seen.
    const disproved = sighting.obstacle === 'minRadialSpeed' && moving >= POSSIBLE;
    const obstacle = health === undefined ? 'unavailable' : disproved ? undefined : sighting.obstacle;
    coverage.obstacles[row] = obstacle;
    coverage.range[row] = sighting.range;
    coverage.azimuth[row] = sighting.azimuth;
    coverage.azimuthSigma[row] = sighting.azimuthSigma;
    coverage.chance[row] = sighting.chance;
    coverage.moving[row] = sighting.moving;
    coverage.pdFactor[row] = obstacle ? 0 : health! * coverage.seen[row] * moving;
    if (!obstacle) coverage.visible++;
  }
}

/** The chance that a track's target is within the height of a beam at this elevation. */
export function withinBeamHeight(
  { elevation, elevationSigma, detectabilities }: Coverage,
  half: number,
  row: number,
  beamElevation: number,
): number {
  return withinHeight(detectabilities[row]?.elevationCells, beamElevation - elevation[row], elevationSigma[row], half);
}

/**
 * The tracks that a look along `bearing` may detect, at the elevation `beamElevation` if it has one. With no beam width that is
 * its own target, in row `main`.
 */
export function litBy(
  coverage: Coverage,
  radar: RadarSettings,
  bearing: number,
  main: number | undefined,
  beamElevation?: number,
): Lit[] {
  const lit = litAlong(coverage, radar, bearing, main);
  if (beamElevation === undefined) return lit;
  const half = halfHeight(radar);
  return lit.filter((one) => {
    const [offset, sigma] = [beamElevation - coverage.elevation[one.row], coverage.elevationSigma[one.row]];
    const likely = withinBeamHeight(coverage, half, one.row, beamElevation);
    one.vertical = { offset, sigma, half, inBeam: withinArc(offset, sigma, half), likely };
    one.likely *= likely;
    one.chance *= likely;
    return likely > NEGLIGIBLE;
  });
}

function litAlong(coverage: Coverage, radar: RadarSettings, bearing: number, main: number | undefined): Lit[] {
  const { azimuth, azimuthSigma, chance, pdFactor, detectabilities } = coverage;
  const half = halfBeam(radar);
  if (half === Infinity) {
    return main === undefined ? [] : [{ row: main, ...NO_BEAM, likely: 1, chance: chance[main] * pdFactor[main] }];
  }
  const lit: Lit[] = [];
  for (let row = 0; row < detectabilities.length; row++) {
    const offset = wrap(bearing - azimuth[row]);
    const detectability = detectabilities[row];
    const reach = detectability?.cells ? cellEdge(CELLS, azimuthSigma[row], half) : OUTSIDE * azimuthSigma[row];
    if (chance[row] === 0 || Math.abs(offset) > half + reach) continue;
    const inBeam = withinArc(offset, azimuthSigma[row], half);
    const one = { row, offset, azimuthSigma: azimuthSigma[row], half, inBeam, likely: inBeam, chance: 0 };
    if (detectability?.cells)
      one.likely = detectabilityInBeam(detectability, one) / (meanDetectability(detectability) || 1);
    one.chance = one.likely * chance[row] * pdFactor[row];
    if (inBeam + one.likely > NEGLIGIBLE) lit.push(one);
  }
  return lit;
}

/** Where a look at this track alone should point: at its estimate, unless misses have made another bearing likelier. */
export function aimAt({ azimuth, azimuthSigma, detectabilities }: Coverage, radar: RadarSettings, row: number): number {
  const detectability = detectabilities[row];
  return detectability?.cells
    ? azimuth[row] + likeliestAside(detectability, azimuthSigma[row], halfBeam(radar))
    : azimuth[row];
}

/** The same in elevation. */
export function tiltAt(
  { elevation, elevationSigma, detectabilities }: Coverage,
  radar: RadarSettings,
  row: number,
): number {
  const elevationCells = detectabilities[row]?.elevationCells;
  return elevationCells
    ? elevation[row] + likeliestAbove(elevationCells, elevationSigma[row], halfHeight(radar))
    : elevation[row];
}

function likeliestAside(detectability: Detectability, azimuthSigma: number, half: number): number {
  return likeliestOffset(
    (offset) => detectabilityInBeam(detectability, { offset, azimuthSigma, half, inBeam: 0 }),
    azimuthSigma,
    half,
  );
}

function likeliestAbove(elevationCells: number[], azimuthSigma: number, half: number): number {
  return likeliestOffset((offset) => withinHeight(elevationCells, offset, azimuthSigma, half), azimuthSigma, half);
}

function likeliestOffset(chanceAt: (offset: number) => number, azimuthSigma: number, half: number): number {
  let [best, most] = [0, OFFSET.asideRatio * chanceAt(0)];
  for (let cell = 0; cell <= CELLS; cell++) {
    const offset = cellEdge(cell, azimuthSigma, half);
    const chance = chanceAt(offset);
    if (chance > most) [best, most] = [offset, chance];
  }
  return best;
}
