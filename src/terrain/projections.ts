import proj4 from 'proj4';

/** The keys of a GeoTIFF that say what its coordinates and its heights are. */
export interface GeoKeys {
  GTModelTypeGeoKey?: number;
  GTRasterTypeGeoKey?: number;
  GTCitationGeoKey?: string;
  GeographicTypeGeoKey?: number;
  GeogCitationGeoKey?: string;
  GeogGeodeticDatumGeoKey?: number;
  GeogAngularUnitsGeoKey?: number;
  GeogPrimeMeridianLongGeoKey?: number;
  ProjectedCSTypeGeoKey?: number;
  ProjLinearUnitsGeoKey?: number;
  VerticalCSTypeGeoKey?: number;
  VerticalCitationGeoKey?: string;
  VerticalUnitsGeoKey?: number;
}

/* The numbers are EPSG's codes. */

const GEOGRAPHIC = 2;
const USER_DEFINED = 32767;
const WGS84_DATUM = 6326;
export const METRE = 9001;
const DEGREE = [9102, 9122];

/** Degrees within about 2 m of WGS 84: itself, NAD83, ETRS89, RGF93, GDA, NZGD, JGD and SIRGAS. */
const DEGREES = [4326, 4269, 4152, 4759, 4617, 6318, 4258, 4171, 4283, 7844, 4167, 4612, 6668, 4674];
/** The same, with heights above the ellipsoid. */
export const DEGREES_3D = [4979, 4957, 4893, 4955, 6319, 4937, 4965, 4939, 7843, 4959, 4947, 6667, 4989];

/** Runs of codes for UTM on those datums, each with the zone of its first. A southern zone is negative. */
export const UTM: [first: number, last: number, zone: number][] = [
  [32601, 32660, 1], // WGS 84
  [32701, 32760, -1],
  [25828, 25838, 28], // ETRS89
  [3040, 3049, 28],
  [26901, 26923, 1], // NAD83
  [3740, 3749, 10], // HARN
  [3750, 3751, 4],
  [3708, 3726, 1], // NSRS2007
  [6328, 6329, 59], // 2011
  [6330, 6348, 1],
  [3154, 3157, 7], // CSRS
  [2955, 2957, 11],
  [3158, 3160, 14],
  [2958, 2962, 17],
  [3761, 3761, 22],
  [28348, 28358, -48], // GDA
  [7846, 7859, -46],
  [2133, 2135, -58], // NZGD2000
  [3097, 3101, 51], // JGD
  [6688, 6692, 51],
  [31965, 31976, 11], // SIRGAS 2000
  [31977, 31985, -17],
];
const WEB_MERCATOR = 3857;

/** The code of a file's coordinates, unless it defines its own. */
export function codeOf(keys: GeoKeys): number | undefined {
  const code = keys.GTModelTypeGeoKey === GEOGRAPHIC ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey;
  return code === USER_DEFINED ? undefined : code;
}

/** From [lon, lat] to a file's own coordinates and back. Undefined if those cannot be read. */
export function projectionOf(keys: GeoKeys): proj4.Converter | 'degrees' | undefined {
  const code = codeOf(keys) ?? NaN;
  if (keys.GTModelTypeGeoKey === GEOGRAPHIC) {
    const isNear = DEGREES.includes(code) || DEGREES_3D.includes(code) || keys.GeogGeodeticDatumGeoKey === WGS84_DATUM;
    const isPlain = DEGREE.includes(keys.GeogAngularUnitsGeoKey ?? DEGREE[0]) && !keys.GeogPrimeMeridianLongGeoKey;
    return isNear && isPlain ? 'degrees' : undefined;
  }
  if ((keys.ProjLinearUnitsGeoKey ?? METRE) !== METRE) return undefined;
  if (code === WEB_MERCATOR) return proj4(`EPSG:${code}`);
  const [first, , zone] = UTM.find(([first, last]) => code >= first && code <= last) ?? [];
  if (!first || !zone) return undefined;
  return proj4(`+proj=utm +zone=${Math.abs(zone) + code - first} ${zone < 0 ? '+south' : ''} +datum=WGS84`);
}
