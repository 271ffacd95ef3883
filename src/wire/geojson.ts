import { accessibilityOf, isKnownClass, isOtherThanRoad, type Tags } from '../macro/roads/accessibility.js';
import { rejoin } from '../macro/roads/antimeridian.js';
import { classesOf, highwayOf, tagsOf } from '../macro/roads/classes.js';
import type { Way } from '../macro/roads/road-map.js';
import { PairIndex } from '../math/pair-index.js';
import { PLANE_REACH, type TangentPlane } from '../model/tangent-plane.js';
import { isList, isObject, type JsonObject } from './json.js';
import { checkLimit, invalidField, Problem } from './problem.js';

const FEATURES = '/roads/geojson/features';

/** Vertices within OpenStreetMap's own precision, 10⁻⁷ degrees, are the same vertex. */
const PER_DEGREE = 1e7;
const HALF_TURN = 180 * PER_DEGREE;

export interface DrawnRoads {
  /** x and y of each vertex. */
  points: number[];
  ways: Way[];
  skippedFeatures: number;
  /** Features that gave a road, and those of them with neither a known class nor an accessibility. */
  roadFeatures: number;
  unclassified: number;
}

function linesOf({ geometry }: JsonObject, pointer: string): unknown[] {
  if (!isObject(geometry)) return [];
  if (geometry.type === 'LineString') return [geometry.coordinates];
  if (geometry.type !== 'MultiLineString') return [];
  if (!isList(geometry.coordinates)) throw invalidField(`${pointer}/geometry/coordinates`, 'must be a list of lines');
  return geometry.coordinates;
}

/** The outline of a closed road that was exported as a polygon. A square or a car park is an area, and has none. */
function ringsOf({ geometry }: JsonObject, tags: Tags): unknown[] {
  if (!isObject(geometry) || tags.area === 'yes' || tags.area === true || tags.type === 'multipolygon') return [];
  const { type, coordinates } = geometry;
  const polygons =
    type === 'Polygon' ? [coordinates] : type === 'MultiPolygon' && isList(coordinates) ? coordinates : [];
  if (polygons.length === 0 || !highwayOf(tags).some(isKnownClass)) return [];
  return polygons.flatMap((rings) => (isList(rings) && rings.length === 1 ? rings : []));
}

/** The properties at face value. osmtogeojson nests the tags; osmium and ogr2ogr do not. */
function plainTags({ properties }: JsonObject): Tags {
  if (!isObject(properties)) return {};
  return isObject(properties.tags) ? { ...properties.tags, ...properties } : properties;
}

/** A line's classes by a plain `highway` tag alone, or undefined if it is no road. */
function plainClasses(tags: Tags): string[] | undefined {
  if (typeof tags.highway === 'string') return [tags.highway];
  return isOtherThanRoad(tags) ? undefined : [];
}

function statedAccessibility({ accessibility: stated }: Tags, pointer: string): number | undefined {
  if (stated === undefined || stated === null) return undefined;
  const value = typeof stated === 'string' ? Number(stated) : stated;
  if (typeof value === 'number' && value > 0 && value <= 1) return value;
  throw invalidField(`${pointer}/properties/accessibility`, 'must be a number above 0 and at most 1');
}

/** A vertex written twice in a row is no junction. A filtered array has room to spare, so most are kept as they are. */
function withoutRepeats(vertices: number[]): number[] {
  const isNew = (vertex: number, k: number): boolean => k === 0 || vertex !== vertices[k - 1];
  return vertices.every(isNew) ? vertices : vertices.filter(isNew);
}

/** Collects features as ways on the plane. */
class RoadCollector {
  private readonly roads: DrawnRoads = { points: [], ways: [], skippedFeatures: 0, roadFeatures: 0, unclassified: 0 };
  private readonly known = new PairIndex();
  /** The vertices at ±180°. */
  private readonly cuts = new Set<number>();
  private vertexCount = 0;

  constructor(private readonly plane: TangentPlane) {}

  /** Adds all of a feature's lines, or throws and adds none. */
  add(lines: unknown[], classes: string[] | undefined, stated: number | undefined, pointer: string): void {
    const accessibility = stated ?? (classes ? accessibilityOf(classes) : 0);
    if (accessibility === 0) return;
    const coordinates = `${pointer}/geometry/coordinates`;
    const drawn = lines.map((line) => this.verticesOf(line, coordinates)).filter((vertices) => vertices.length > 1);
    if (drawn.length === 0) return;
    for (const vertices of drawn) this.roads.ways.push({ vertices, accessibility });
    this.roads.roadFeatures++;
    if (stated === undefined && !classes?.some(isKnownClass)) this.roads.unclassified++;
  }

  finish(featureCount: number): DrawnRoads {
    const { roads, cuts } = this;
    return { ...roads, ways: rejoin(roads.ways, cuts), skippedFeatures: featureCount - roads.roadFeatures };
  }

  private verticesOf(line: unknown, pointer: string): number[] {
    if (!isList(line)) throw invalidField(pointer, 'must be a list of positions');
    checkLimit('roadVertices', (this.vertexCount += line.length));
    return withoutRepeats(line.map((position) => this.vertexAt(position, pointer)));
  }

  private vertexAt(position: unknown, pointer: string): number {
    const { points } = this.roads;
    const [lon, lat] = isList(position) ? position : [];
    if (typeof lon !== 'number' || typeof lat !== 'number') throw invalidField(pointer, 'must hold [lon, lat] pairs');
    let east = Math.round(lon * PER_DEGREE);
    if (east > HALF_TURN) east -= 2 * HALF_TURN;
    else if (east <= -HALF_TURN) east += 2 * HALF_TURN;
    const vertex = this.known.numberOf(east, Math.round(lat * PER_DEGREE));
    if (2 * vertex === points.length) {
      const point = this.plane.project({ lat, lon });
      points.push(point?.[0] ?? NaN, point?.[1] ?? NaN);
      if (east === HALF_TURN) this.cuts.add(vertex);
    }
    if (!Number.isNaN(points[2 * vertex])) return vertex;
    const detail = `has a point over ${PLANE_REACH / 1000} km from the origin; GeoJSON is [lon, lat] in degrees`;
    throw invalidField(pointer, detail);
  }
}

/**
 * A fault in a line that is plainly a road refuses the map. What only may be a road, such as a polygon, is added last
 * and skipped if it is faulty or does not fit. With `plainly`, the conventions of other exports are not applied.
 */
function collect(features: unknown[], plane: TangentPlane, plainly: boolean): DrawnRoads {
  const collector = new RoadCollector(plane);
  const doubtful: (() => void)[] = [];
  for (const [index, feature] of features.entries()) {
    const pointer = `${FEATURES}/${index}`;
    if (!isObject(feature)) throw invalidField(pointer, 'must be a GeoJSON Feature');
    const plain = plainTags(feature);
    const tags = tagsOf(plain);
    const lines = linesOf(feature, pointer);
    if (lines.length === 0) {
      const rings = ringsOf(feature, tags);
      if (rings.length === 0) continue;
      doubtful.push(() => collector.add(rings, highwayOf(tags), statedAccessibility(plain, pointer), pointer));
      continue;
    }
    const stated = statedAccessibility(plain, pointer);
    const atFaceValue = plainClasses(plain);
    const classes = plainly ? atFaceValue : classesOf(tags);
    if (stated !== undefined || (atFaceValue && accessibilityOf(atFaceValue) > 0)) {
      collector.add(lines, classes, stated, pointer);
    } else if (classes) doubtful.push(() => collector.add(lines, classes, stated, pointer));
  }

  for (const add of doubtful) {
    try {
      add();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }
  return collector.finish(features.length);
}

/** The roads of a FeatureCollection on the mission's plane. Features that are no roads are counted and skipped. */
export function readRoads(features: unknown[], plane: TangentPlane): DrawnRoads {
  // Someone who gives a map of nothing but ferry routes, say, means them as the roads.
  for (const plainly of [false, true]) {
    const roads = collect(features, plane, plainly);
    if (roads.ways.length > 0) return roads;
  }
  throw invalidField(FEATURES, 'holds no road: no LineString, MultiLineString or closed highway was usable');
}
