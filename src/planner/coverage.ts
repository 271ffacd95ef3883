import { RADIANS, wrap } from '../math/angles.js';
import { CLIMB, HEIGHT_COVARIANCE, HEIGHT_SIZE } from '../model/height.js';
import type { LatLon, RadarSettings } from '../model/mission.js';
import { PLATFORM_SIZE } from '../model/platform.js';
import { POSSIBLE, Sighting, withinArc, type Obstacle } from '../model/sensor.js';
import { TRACK_SIZE, type TrackSet } from '../model/track.js';
import { halfHeight, withinHeight, type Rise } from './height/levels.js';
import { CELLS, cellEdge } from './offset.js';
import { meanSight, movingChance, NO_BEAM, sightInBeam, type Footprint, type Sight } from './sight.js';
import { OFFSET, SIGHT } from './tuning.js';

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
  readonly azimuth: number[] = [];
  readonly spread: number[] = [];
  /** Only for a sensor that tilts, or has limits of elevation. */
  readonly elevation: number[] = [];
  readonly elevationSpread: number[] = [];
  /** By the mission: of a detection if the beam takes it in and nothing hides it, and that it is out of the blind zone. */
  readonly chance: number[] = [];
  readonly moving: number[] = [];
  /** By the looks: `meanSight`; the belief, where there is more to it; and health × sight, which is 0 at an obstacle. */
  readonly seen: number[] = [];
  readonly sights: (Sight | undefined)[] = [];
  readonly odds: number[] = [];
  /** Only with a map: how many tracks it hides, and the seconds out of sight that a look now must serve for. */
  hidden = 0;
  readonly gap: number[] = [];
  /** Only with a map: whether that may hide it, and no look has found it in sight. */
  readonly shadowed: boolean[] = [];
}

/** A track in a beam. */
export interface Lit extends Footprint {
  row: number;
  /** By the looks: that it is in the beam if it can be seen at all, and that it is detected. */
  likely: number;
  chance: number;
  rise?: Rise;
}

export function heightOf({ heights }: TrackSet, row: number): number {
  return heights?.[row * HEIGHT_SIZE] || 0;
}

export function halfBeam({ beamWidthDeg }: RadarSettings): number {
  return beamWidthDeg === undefined ? Infinity : (beamWidthDeg * RADIANS) / 2;
}

/** Takes the belief about a row. Of most, the mean says all. */
export function noteSight(coverage: Coverage, radar: RadarSettings, row: number, sight: Sight | undefined): void {
  coverage.seen[row] = meanSight(sight ?? SIGHT.prior);
  coverage.sights[row] = sight?.cells || sight?.levels || sight?.doubted || radar.minRadialSpeed ? sight : undefined;
}

/** `tracks` and the coverage's platform must be those of the look's time. An unavailable sensor has no `health`. */
export function surveyTracks(
  coverage: Coverage,
  radar: RadarSettings,
  tracks: TrackSet,
  health: number | undefined,
  origin?: LatLon,
): void {
  const count = (coverage.obstacles.length = coverage.sights.length = tracks.ids.length);
  coverage.visible = 0;
  const sighting = new Sighting(radar, coverage.platform, origin);
  const heights = tracks.heights!;
  for (let row = 0; row < count; row++) {
    const h = row * HEIGHT_SIZE;
    sighting.of(tracks.data, row * TRACK_SIZE, heights[h], heights[h + HEIGHT_COVARIANCE], heights[h + CLIMB]);
    if (sighting.elevations) {
      coverage.elevation[row] = sighting.elevation;
      coverage.elevationSpread[row] = sighting.elevationSpread;
    }
    const sight = coverage.sights[row];
    const moving = movingChance(sight, sighting.moving);
    // A detection outweighs an estimate that says the target is too slow to be seen.
    const disproved = sighting.obstacle === 'minRadialSpeed' && moving >= POSSIBLE;
    const obstacle = health === undefined ? 'unavailable' : disproved ? undefined : sighting.obstacle;
    coverage.obstacles[row] = obstacle;
    coverage.azimuth[row] = sighting.azimuth;
    coverage.spread[row] = sighting.spread;
    coverage.chance[row] = sighting.chance;
    coverage.moving[row] = sighting.moving;
    coverage.odds[row] = obstacle ? 0 : health! * coverage.seen[row] * moving;
    if (!obstacle) coverage.visible++;
  }
}

/** The chance that a track's target is within the height of a beam at this elevation. */
export function atLevel(
  { elevation, elevationSpread, sights }: Coverage,
  half: number,
  row: number,
  level: number,
): number {
  return withinHeight(sights[row]?.levels, level - elevation[row], elevationSpread[row], half);
}

/**
 * The tracks that a look along `bearing` may detect, at the elevation `level` if it has one. With no beam width that is
 * its own target, in row `main`.
 */
export function litBy(
  coverage: Coverage,
  radar: RadarSettings,
  bearing: number,
  main: number | undefined,
  level?: number,
): Lit[] {
  const lit = litAlong(coverage, radar, bearing, main);
  if (level === undefined) return lit;
  const half = halfHeight(radar);
  return lit.filter((one) => {
    const [offset, spread] = [level - coverage.elevation[one.row], coverage.elevationSpread[one.row]];
    const likely = atLevel(coverage, half, one.row, level);
    one.rise = { offset, spread, half, inBeam: withinArc(offset, spread, half), likely };
    one.likely *= likely;
    one.chance *= likely;
    return likely > NEGLIGIBLE;
  });
}

function litAlong(coverage: Coverage, radar: RadarSettings, bearing: number, main: number | undefined): Lit[] {
  const { azimuth, spread, chance, odds, sights } = coverage;
  const half = halfBeam(radar);
  if (half === Infinity) {
    return main === undefined ? [] : [{ row: main, ...NO_BEAM, likely: 1, chance: chance[main] * odds[main] }];
  }
  const lit: Lit[] = [];
  for (let row = 0; row < sights.length; row++) {
    const offset = wrap(bearing - azimuth[row]);
    const sight = sights[row];
    const reach = sight?.cells ? cellEdge(CELLS, spread[row], half) : OUTSIDE * spread[row];
    if (chance[row] === 0 || Math.abs(offset) > half + reach) continue;
    const inBeam = withinArc(offset, spread[row], half);
    const one = { row, offset, spread: spread[row], half, inBeam, likely: inBeam, chance: 0 };
    if (sight?.cells) one.likely = sightInBeam(sight, one) / (meanSight(sight) || 1);
    one.chance = one.likely * chance[row] * odds[row];
    if (inBeam + one.likely > NEGLIGIBLE) lit.push(one);
  }
  return lit;
}

/** Where a look at this track alone should point: at its estimate, unless misses have made another bearing likelier. */
export function aimAt({ azimuth, spread, sights }: Coverage, radar: RadarSettings, row: number): number {
  const sight = sights[row];
  return sight?.cells ? azimuth[row] + likeliestAside(sight, spread[row], halfBeam(radar)) : azimuth[row];
}

/** The same in elevation. */
export function tiltAt({ elevation, elevationSpread, sights }: Coverage, radar: RadarSettings, row: number): number {
  const levels = sights[row]?.levels;
  return levels ? elevation[row] + likeliestAbove(levels, elevationSpread[row], halfHeight(radar)) : elevation[row];
}

function likeliestAside(sight: Sight, spread: number, half: number): number {
  return likeliestOffset((offset) => sightInBeam(sight, { offset, spread, half, inBeam: 0 }), spread, half);
}

function likeliestAbove(levels: number[], spread: number, half: number): number {
  return likeliestOffset((offset) => withinHeight(levels, offset, spread, half), spread, half);
}

function likeliestOffset(chanceAt: (offset: number) => number, spread: number, half: number): number {
  let [best, most] = [0, OFFSET.asideRatio * chanceAt(0)];
  for (let cell = 0; cell <= CELLS; cell++) {
    const offset = cellEdge(cell, spread, half);
    const chance = chanceAt(offset);
    if (chance > most) [best, most] = [offset, chance];
  }
  return best;
}
