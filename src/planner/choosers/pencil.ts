import type { Drive } from '../../drive/drive.js';
import { clamp, RADIANS, wrap } from '../../math/angles.js';
import type { Sensor } from '../../model/mission.js';
import { BearingProfile } from './bearing-profile.js';
import { aimAt, halfBeam, litBy, tiltAt } from '../coverage.js';
import type { Demand } from '../claims/demand.js';
import type { Situation } from '../situation.js';
import { measuredHealth } from '../beliefs/health.js';
import { CELLS, cellEdge } from '../beliefs/offset.js';
import { halfHeight } from '../beliefs/elevation.js';
import { Sky } from './sky.js';

/*
 * A pencil beam's look is found in three steps: a coarse choice of both angles, the best bearing at that elevation,
 * and the best elevation on that bearing.
 */

/** The last step looks this many half beams each way, which takes in every elevation that holds the same targets. */
const NEAR = 2.5;

/** The limits of elevation must leave this much of the worth at the best elevation beyond them. */
const AS_GOOD = 0.999;

const sky = new Sky();
const profile = new BearingProfile();

/** About the part of a Gaussian that a beam can hold. */
const heldPart = (azimuthSigma: number, half: number): number => Math.min((0.8 * half) / azimuthSigma, 1);

/** The elevation to make for, and whether the beam has ticks to spare for other bearings while it tilts. */
export function chooseElevation(
  situation: Situation,
  { bids, grid }: Demand,
  tilt: Drive,
): { beamElevation: number; isBar: boolean; hasTime: boolean } | undefined {
  const { sensor, tracks, radar, beam, drive } = situation;
  const { coverage } = beam;
  const [half, halfUp] = [halfBeam(radar), halfHeight(radar)];
  const bar = grid?.firstBar(sensor);
  sky.reset(2 * half, 2 * halfUp, { bearing: drive.start, elevation: bar ?? tilt.start }, bar !== undefined);
  for (let row = 0; bids && row < tracks.count; row++) {
    if (!(bids[row] > 0)) continue;
    const held = heldPart(coverage.azimuthSigma[row], half) * heldPart(coverage.elevationSigma[row], halfUp);
    sky.add(aimAt(coverage, radar, row), tiltAt(coverage, radar, row), held * bids[row], true);
  }
  grid?.chart(sensor.id, measuredHealth(beam.health), sky);
  const best = sky.best((bearing, elevation) => Math.max(drive.ticksTo(bearing), tilt.ticksTo(elevation)));
  if (!best) return undefined;
  const beamElevation = withinLimits(sensor, best.elevation);
  return {
    beamElevation,

    isBar: best.isBar,
    hasTime: tilt.ticksTo(beamElevation) > drive.ticksTo(best.bearing) + 1,
  };
}

function withinLimits({ radar: { minElevationDeg = -90, maxElevationDeg = 90 } }: Sensor, elevation: number): number {
  return clamp(elevation, minElevationDeg * RADIANS, maxElevationDeg * RADIANS);
}

/** The best elevation near `beamElevation` for a look along `bearing`. */
export function refineElevation(
  { sensor, radar, beam }: Situation,
  { bids, grid }: Demand,
  beamElevation: number,
  bearing: number,
): number {
  const { elevation, elevationSigma, detectabilities } = beam.coverage;
  const half = halfHeight(radar);
  const lit = bids ? litBy(beam.coverage, radar, bearing, undefined).filter(({ row }) => bids[row] > 0) : [];
  const worths = lit.map(({ row, likely }) => bids![row] * likely);
  let [origin, most] = [beamElevation, 0];
  lit.forEach(({ row }, n) => {
    if (worths[n] > most && Math.abs(wrap(elevation[row] - beamElevation)) <= half)
      [origin, most] = [elevation[row], worths[n]];
  });
  profile.reset(2 * half, origin);
  lit.forEach(({ row }, n) => {
    const [elevationCells, azimuthSigma] = [detectabilities[row]?.elevationCells, elevationSigma[row]];
    if (!elevationCells) return profile.add(elevation[row], azimuthSigma, worths[n]);
    for (let cell = 0; cell < CELLS; cell++) {
      const [from, to] = [cellEdge(cell, azimuthSigma, half), cellEdge(cell + 1, azimuthSigma, half)];
      profile.addEvenly(elevation[row] + (from + to) / 2, (to - from) / 2, worths[n] * elevationCells[cell]);
    }
  });
  grid?.offerElevations(sensor, measuredHealth(beam.health), bearing, profile);
  profile.finish();

  const reach = Math.min(NEAR * half, Math.PI / 2 + half);
  const [from, to] = [beamElevation - reach, beamElevation + reach];
  const centred = withinLimits(sensor, profile.best(from, to));
  const inside = profile.best(withinLimits(sensor, from), withinLimits(sensor, to));
  if (!(profile.at(inside) > 0)) return beamElevation;
  return profile.at(centred) >= AS_GOOD * profile.at(inside) ? centred : inside;
}
