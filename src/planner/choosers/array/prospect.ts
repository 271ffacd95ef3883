import { RADIANS, wrap } from '../../../math/angles.js';
import { meanGain, type Face } from '../../../model/array.js';
import type { RadarSettings } from '../../../model/mission.js';
import { SEARCH_CURVE, SILENT, STEPS_PER_LN, stepsIn, TOP, type Curve } from './curves.js';
import type { Direction, Patch } from './state.js';

/** Something that an array's look may detect: a track's target, or the unfound targets of a patch of search cells. */
export interface Prospect {
  /** One or the other. */
  row: number | undefined;
  patch: Patch | undefined;
  azimuth: number;
  elevation: number;
  /** The level of a look of one second straight at it, and the steps lost for each square radian aside, and above. */
  level: number;
  falloff: number;
  falloffUp: number;
  /** That a beam pointed at it takes it in. */
  inBeam: number;
  curve: Curve;
  /** A look is worth curve.gain × worth / (1 + damping × curve.noise). */
  worth: number;
  damping: number;
}

/** Gives the same number to directions that lie in one bin, so many beams across. */
export function binsOf(radar: RadarSettings, beams: number): (azimuth: number, elevation: number) => number {
  const [width, height] = [radar.beamWidthDeg!, radar.beamHeightDeg ?? Infinity].map(
    (degrees) => beams * degrees * RADIANS,
  );
  return (azimuth, elevation) => Math.round(azimuth / width) + Math.round(elevation / height) * 2 ** 20;
}

/**
 * A prospect that is worth nothing yet, and whose level has only the losses of the face and the beam. Undefined if the
 * face cannot look at it in the coming tick. The σ are those of its azimuth and its elevation.
 */
export function prospectAt(
  { beamWidthDeg, beamHeightDeg = Infinity }: RadarSettings,
  face: Face,
  { azimuth, elevation }: Direction,
  sigma: number,
  sigmaUp: number,
): Prospect | undefined {
  const window = face.windowFor(azimuth);
  if (!window) return undefined;
  const cosine = face.cosine(azimuth, elevation, window.best);
  const across = meanGain((beamWidthDeg! * RADIANS) / cosine, sigma);
  const up = meanGain((beamHeightDeg * RADIANS) / cosine, sigmaUp);
  return {
    row: undefined,
    patch: undefined,
    azimuth: wrap(azimuth),
    elevation,
    level: stepsIn(cosine * cosine * cosine * across.peak * up.peak),
    falloff: STEPS_PER_LN * across.falloff,
    falloffUp: STEPS_PER_LN * up.falloff,
    inBeam: across.inBeam * up.inBeam,
    curve: SEARCH_CURVE,
    worth: 0,
    damping: 0,
  };
}

/** The level of a look of one second in this direction. */
export function levelFrom(prospect: Prospect, { azimuth, elevation }: Direction): number {
  const aside = wrap(azimuth - prospect.azimuth);
  const above = elevation - prospect.elevation;
  return prospect.level - prospect.falloff * aside * aside - prospect.falloffUp * above * above;
}

/** If the beam takes it in, at a whole level. */
export function pdAt({ curve }: Prospect, level: number): number {
  return level <= SILENT ? 0 : curve.pd[Math.min(level, TOP)];
}

/** In m² s, at a whole level of the table. */
export function worthAt({ curve, worth, damping }: Prospect, level: number): number {
  return (curve.gain[level] * worth) / (1 + damping * curve.noise[level]);
}
