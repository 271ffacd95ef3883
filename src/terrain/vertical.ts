import type { GeoTIFFImage } from 'geotiff';
import { FOOT } from '../math/units.js';
import { quote } from '../wire/problem.js';
import { codeOf, DEGREES_3D, METRE, type GeoKeys } from './projections.js';

/** What a GeoTIFF's values mean: `scale` × value + `offset` is a height, or a depth, in its unit. */
export interface Vertical {
  scale: number;
  offset: number;
  /** Undefined if the file does not say. */
  inFeet?: boolean;
  isDepth: boolean;
  isEllipsoidal: boolean;
}

/** EPSG's foot, US survey foot and British foot. */
const FEET = [9002, 9003, 9095];
/** EPSG's vertical systems that are not heights in metres. A file may give the code alone. */
const IN_FEET = [5702, 5754, 6130, 6131, 6132, 6360, 8050, 8052, 8228, 5614, 6358, 6359, 8051, 8053, 8897];
const DEPTHS = [
  5336, 5612, 5614, 5706, 5715, 5734, 5739, 5789, 5831, 5861, 5862, 5863, 5864, 5865, 5866, 5867, 5873, 6357, 6358,
  6359, 7976, 8051, 8053, 8358, 8378, 8897, 9287, 9288, 9672,
];
/** GeoTIFF 1.0 has codes of its own for heights above each ellipsoid. */
const isEllipsoid = (code: number): boolean => DEGREES_3D.includes(code) || (code >= 5001 && code <= 5033);

const NAMES_FEET = /\((ft|ftUS)\)|\bf(oo|ee)t/i;

/** `unit` is the band's own, which counts for more than its system's. */
function isInFeet(unit: string | undefined, keys: GeoKeys): boolean | undefined {
  const { VerticalUnitsGeoKey: unitCode, VerticalCSTypeGeoKey: code } = keys;
  if (unit) {
    if (/^(m|met(er|re)s?)$/i.test(unit)) return false;
    if (/^((us|british|international).?(survey.?)?)?(ft|foot|feet)/i.test(unit)) return true;
    throw new Error(`its values are in ${quote(unit)}, not in metres or feet`);
  }
  if (unitCode === METRE || FEET.includes(unitCode!)) return unitCode !== METRE;
  if (unitCode) throw new Error(`its values are in the unit EPSG:${unitCode}, not in metres or feet`);
  const name = keys.VerticalCitationGeoKey ?? keys.GTCitationGeoKey?.split(' + ')[1] ?? '';
  return code ? IN_FEET.includes(code) || NAMES_FEET.test(name) : undefined;
}

/** With a vertical system, GDAL writes the scale and the offset as the Z of the model, and reads them from there. */
function modelZ({ fileDirectory }: GeoTIFFImage, keys: GeoKeys): { SCALE?: number; OFFSET?: number } {
  const [tie, scale] = [fileDirectory.getValue('ModelTiepoint'), fileDirectory.getValue('ModelPixelScale')];
  const hasSystem = keys.VerticalCSTypeGeoKey ?? keys.VerticalUnitsGeoKey;
  return hasSystem && tie && scale?.[2] ? { SCALE: scale[2], OFFSET: tie[5] - tie[2] * scale[2] } : {};
}

export async function verticalOf(image: GeoTIFFImage, keys: GeoKeys): Promise<Vertical> {
  const band = ((await image.getGDALMetadata(0)) ?? {}) as Partial<Record<string, string>>;
  const { SCALE = 1, OFFSET = 0 } = (band.SCALE ?? band.OFFSET) ? band : modelZ(image, keys);
  const code = keys.VerticalCSTypeGeoKey ?? codeOf(keys) ?? 0;
  return {
    scale: Number(SCALE),
    offset: Number(OFFSET),
    inFeet: isInFeet(band.UNITTYPE, keys),
    isDepth: DEPTHS.includes(code),
    isEllipsoidal: isEllipsoid(code) || /ellipsoid/i.test(keys.VerticalCitationGeoKey ?? ''),
  };
}

/** From a stored value to metres upwards. */
export function toMetres({ scale, offset, inFeet, isDepth }: Vertical): (value: number) => number {
  const unit = (inFeet ? FOOT : 1) * (isDepth ? -1 : 1);
  return (value) => (value * scale + offset) * unit;
}

/**
 * How to bring a file to degrees with its heights intact. Left to itself, gdalwarp forgets what they are in, or
 * converts them and keeps the old unit's name; and it makes ground at 0 m of the corners that it adds.
 */
export function warpAdvice({ inFeet, isDepth, isEllipsoidal }: Vertical, keys: GeoKeys): string {
  const warp = (system: string): string =>
    `gdalwarp -t_srs EPSG:${system} -novshift -r bilinear -ot Float32 -dstnodata -32768 IN.tif OUT.tif`;
  const [metres, feet] = isDepth ? ['4326+5715', '4326+8051'] : ['4326', '4326+8050'];
  if (isEllipsoidal) return `Convert it first: ${warp('4979')}`;
  const liesInFeet = FEET.includes(keys.ProjLinearUnitsGeoKey!) || NAMES_FEET.test(keys.GTCitationGeoKey ?? '');
  if (inFeet !== undefined || !liesInFeet) return `Convert it first: ${warp(inFeet ? feet : metres)}`;
  const doubt = 'Its x and y are in feet, and it does not say what its heights are in';
  return `${doubt}. If in metres, leave "+8050" out of this; if in feet, as is usual, convert it so: ${warp(feet)}`;
}
