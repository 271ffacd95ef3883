import type { Drive } from '../../drive/drive.js';
import { clamp, RADIANS, wrap } from '../../math/angles.js';
import type { Sensor } from '../../model/mission.js';
import { BearingProfile } from '../bearing-profile.js';
import { aimAt, halfBeam, litBy, tiltAt } from '../coverage.js';
import type { Situation } from '../demand.js';
import { measuredHealth } from '../health.js';
import { CELLS, cellEdge } from '../offset.js';
import type { SearchGrid } from '../search-grid.js';
import { halfHeight } from './levels.js';
import { Sky, type Direction } from './sky.js';
import { PENCIL } from './tuning.js';

/*
 * A pencil beam's look is found in three steps: a coarse choice of both angles, the best bearing at that elevation,
 * and the best elevation on that bearing.
 */

/** What a beam chooses among. */
export interface Offer {
  situation: Situation;
  sensor: Sensor;
  claims?: Float64Array;
  grid?: SearchGrid;
}

/** The last step looks this many half beams each way, which takes in every elevation that holds the same targets. */
const NEAR = 2.5;

/** The limits of elevation must leave this much of the worth at the best elevation beyond them. */
const AS_GOOD = 0.999;

const sky = new Sky();
const profile = new BearingProfile();

/** About the part of a Gaussian that a beam can hold. */
const heldPart = (spread: number, half: number): number => Math.min((0.8 * half) / spread, 1);

/** The elevation to make for, and whether the beam has ticks to spare for other bearings while it tilts. */
export function chooseLevel(
  offer: Offer,
  tilt: Drive,
): { level: number; rate: number; isBar: boolean; hasTime: boolean } | undefined {
  const { situation, sensor, claims, grid } = offer;
  const { tracks, radar, beam, drive } = situation;
  const { coverage } = beam;
  const [half, halfUp] = [halfBeam(radar), halfHeight(radar)];
  const bar = grid?.firstBar(sensor);
  sky.reset(2 * half, 2 * halfUp, { bearing: drive.start, elevation: bar ?? tilt.start }, bar !== undefined);
  for (let row = 0; claims && row < tracks.count; row++) {
    if (!(claims[row] > 0)) continue;
    const held = heldPart(coverage.spread[row], half) * heldPart(coverage.elevationSpread[row], halfUp);
    sky.add(aimAt(coverage, radar, row), tiltAt(coverage, radar, row), held * claims[row], true);
  }
  grid?.chart(sensor.id, measuredHealth(beam.health), sky);
  const best = sky.best((bearing, elevation) => Math.max(drive.ticksTo(bearing), tilt.ticksTo(elevation)));
  if (!best) return undefined;
  const level = withinLimits(sensor, best.elevation);
  return { level, rate: best.rate, isBar: best.isBar, hasTime: tilt.ticksTo(level) > drive.ticksTo(best.bearing) + 1 };
}

/** The next look along the bar that was last searched, if it is a tick away and nearly as good as one worth `best`. */
export function sweepOn({ situation, sensor, grid }: Offer, tilt: Drive, best: number): Direction | undefined {
  const { radar, beam, drive } = situation;
  if (!beam.swept) return undefined;
  const [first, height] = [grid!.firstBar(sensor)!, 2 * halfHeight(radar)];
  const elevation = first + height * Math.round((beam.swept.elevation - first) / height);
  // A look made while tilting from one bar to another belongs to neither.
  if (Math.abs(elevation - beam.swept.elevation) > height / 4 || tilt.ticksTo(elevation) > 1) return undefined;
  for (let beams = 1; beams <= PENCIL.sweep.beams; beams++) {
    const { bearing, sees, goal } = drive.toward(beam.swept.bearing + 2 * beams * halfBeam(radar), false);
    if (!sees || goal !== undefined) break;
    const { worth } = grid!.appraise(sensor, measuredHealth(beam.health), bearing, elevation);
    if (worth > PENCIL.sweep.worth * best) return { bearing, elevation };
  }
  return undefined;
}

function withinLimits({ radar: { minElevationDeg = -90, maxElevationDeg = 90 } }: Sensor, elevation: number): number {
  return clamp(elevation, minElevationDeg * RADIANS, maxElevationDeg * RADIANS);
}

/** The best elevation near `level` for a look along `bearing`. */
export function refineLevel({ situation, sensor, claims, grid }: Offer, level: number, bearing: number): number {
  const { radar, beam } = situation;
  const { elevation, elevationSpread, sights } = beam.coverage;
  const half = halfHeight(radar);
  const lit = claims ? litBy(beam.coverage, radar, bearing, undefined).filter(({ row }) => claims[row] > 0) : [];
  const worths = lit.map(({ row, likely }) => claims![row] * likely);
  let [origin, most] = [level, 0];
  lit.forEach(({ row }, n) => {
    if (worths[n] > most && Math.abs(wrap(elevation[row] - level)) <= half)
      [origin, most] = [elevation[row], worths[n]];
  });
  profile.reset(2 * half, origin);
  lit.forEach(({ row }, n) => {
    const [levels, spread] = [sights[row]?.levels, elevationSpread[row]];
    if (!levels) return profile.add(elevation[row], spread, worths[n]);
    for (let cell = 0; cell < CELLS; cell++) {
      const [from, to] = [cellEdge(cell, spread, half), cellEdge(cell + 1, spread, half)];
      profile.addEvenly(elevation[row] + (from + to) / 2, (to - from) / 2, worths[n] * levels[cell]);
    }
  });
  grid?.offerLevels(sensor, measuredHealth(beam.health), bearing, profile);
  profile.finish();

  const reach = Math.min(NEAR * half, Math.PI / 2 + half);
  const [from, to] = [level - reach, level + reach];
  const centred = withinLimits(sensor, profile.best(from, to));
  const inside = profile.best(withinLimits(sensor, from), withinLimits(sensor, to));
  if (!(profile.at(inside) > 0)) return level;
  return profile.at(centred) >= AS_GOOD * profile.at(inside) ? centred : inside;
}
