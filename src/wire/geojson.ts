import { accessibilityOf } from '../macro/roads/accessibility.js';
import type { Way } from '../macro/roads/road-map.js';
import { PairIndex } from '../math/pair-index.js';
import { PLANE_REACH, type TangentPlane } from '../model/tangent-plane.js';
import { isList, isObject, type JsonObject } from './json.js';
import { checkLimit, invalidField } from './problem.js';

const FEATURES = '/roads/geojson/features';

/** Vertices within OpenStreetMap's own precision, 10⁻⁷ degrees, are the same vertex. */
const PER_DEGREE = 1e7;

export interface DrawnRoads {
  /** x and y of each vertex. */
  points: number[];
  ways: Way[];
  skippedFeatures: number;
}

function linesOf({ geometry }: JsonObject, pointer: string): unknown[] {
  if (!isObject(geometry)) return [];
  if (geometry.type === 'LineString') return [geometry.coordinates];
  if (geometry.type !== 'MultiLineString') return [];
  if (!isList(geometry.coordinates)) throw invalidField(`${pointer}/geometry/coordinates`, 'must be a list of lines');
  return geometry.coordinates;
}

function featureAccessibility({ properties }: JsonObject, pointer: string): number {
  // osmtogeojson nests the tags; osmium and ogr2ogr do not.
  const tags = !isObject(properties)
    ? {}
    : isObject(properties.tags)
      ? { ...properties.tags, ...properties }
      : properties;
  const stated = tags.accessibility;
  if (stated === undefined || stated === null) return accessibilityOf(tags);
  const value = typeof stated === 'string' ? Number(stated) : stated;
  if (typeof value === 'number' && value > 0 && value <= 1) return value;
  throw invalidField(`${pointer}/properties/accessibility`, 'must be a number above 0 and at most 1');
}

/** A vertex written twice in a row is no junction. A filtered array has room to spare, so most are kept as they are. */
function withoutRepeats(vertices: number[]): number[] {
  const isNew = (vertex: number, k: number): boolean => k === 0 || vertex !== vertices[k - 1];
  return vertices.every(isNew) ? vertices : vertices.filter(isNew);
}

/** The roads of a FeatureCollection on the mission's plane. Features that are no roads are counted and skipped. */
export function readRoads(features: Iterable<unknown>, plane: TangentPlane): DrawnRoads {
  const roads: DrawnRoads = { points: [], ways: [], skippedFeatures: 0 };
  const known = new PairIndex();
  let vertexCount = 0;

  function vertexAt(position: unknown, pointer: string): number {
    const [lon, lat] = isList(position) ? position : [];
    if (typeof lon !== 'number' || typeof lat !== 'number') throw invalidField(pointer, 'must hold [lon, lat] pairs');
    const vertex = known.numberOf(Math.round(lon * PER_DEGREE), Math.round(lat * PER_DEGREE));
    if (2 * vertex === roads.points.length) {
      const point = plane.project({ lat, lon });
      if (!point) {
        const detail = `has a point over ${PLANE_REACH / 1000} km from the origin; GeoJSON is [lon, lat] in degrees`;
        throw invalidField(pointer, detail);
      }
      roads.points.push(point[0], point[1]);
    }
    return vertex;
  }

  let index = 0;
  for (const feature of features) {
    const pointer = `${FEATURES}/${index++}`;
    if (!isObject(feature)) throw invalidField(pointer, 'must be a GeoJSON Feature');
    const lines = linesOf(feature, pointer);
    const accessibility = lines.length > 0 ? featureAccessibility(feature, pointer) : 0;
    const before = roads.ways.length;
    const coordinates = `${pointer}/geometry/coordinates`;
    for (const line of accessibility > 0 ? lines : []) {
      if (!isList(line)) throw invalidField(coordinates, 'must be a list of positions');
      checkLimit('roadVertices', (vertexCount += line.length));
      const vertices = withoutRepeats(line.map((position) => vertexAt(position, coordinates)));
      if (vertices.length > 1) roads.ways.push({ vertices, accessibility });
    }
    if (roads.ways.length === before) roads.skippedFeatures++;
  }

  if (roads.ways.length === 0)
    throw invalidField(FEATURES, 'holds no road: no LineString or MultiLineString was usable');
  return roads;
}
