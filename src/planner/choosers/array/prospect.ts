import { wrap } from '../../../math/angles.js';
import { SILENT, type Curve } from './curves.js';

/** Something that an array's look may detect: a track's target, or the unfound targets of a patch of search cells. */
export interface Prospect {
  /** The track's, or undefined for a patch. */
  row: number | undefined;
  azimuth: number;
  elevation: number;
  /** The level of a look of one second straight at it, and the steps lost for each square radian aside, and above. */
  level: number;
  falloff: number;
  falloffUp: number;
  /** That a beam pointed at it takes it in. */
  inBeam: number;
  curve: Curve;
  /** A look is worth curve.gain × (flat + sharp / (1 + damping × curve.noise)). */
  flat: number;
  sharp: number;
  damping: number;
}

export interface Direction {
  azimuth: number;
  elevation: number;
}

/** The level of a look of one second in this direction. */
export function levelFrom(prospect: Prospect, { azimuth, elevation }: Direction): number {
  const [aside, above] = [wrap(azimuth - prospect.azimuth), elevation - prospect.elevation];
  return prospect.level - prospect.falloff * aside * aside - prospect.falloffUp * above * above;
}

/** In m² s, at a whole level. */
export function worthAt({ curve, flat, sharp, damping }: Prospect, level: number): number {
  return level < SILENT ? 0 : curve.gain[level] * (flat + sharp / (1 + damping * curve.noise[level]));
}
