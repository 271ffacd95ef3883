import type { LatLon } from '../../model/mission.js';
import { isList } from '../../wire/json.js';
import { listAt, valueAt } from './draft.js';
import { isLatLon, type Places } from './places.js';

/** The lines of a GeoJSON file that the service has yet to check. What is malformed is left out. */
function linesOf(geojson: unknown): LatLon[][] {
  return listAt(geojson, ['features']).flatMap((feature) => {
    const type = valueAt(feature, ['geometry', 'type']);
    const coordinates = listAt(feature, ['geometry', 'coordinates']);
    const lines = type === 'LineString' ? [coordinates] : type === 'MultiLineString' ? coordinates : [];
    return lines
      .filter(isList)
      .map((line) => line.map((point) => ({ lat: valueAt(point, [1]), lon: valueAt(point, [0]) })).filter(isLatLon));
  });
}

/** As x, y, x, y, … in metres, for drawing. */
export function roadLines(geojson: unknown, places: Places): number[][] {
  return linesOf(geojson)
    .map((line) => line.flatMap((place) => places.inMetres(place) ?? []))
    .filter((line) => line.length >= 4);
}

/** A place amid the roads, to serve as an origin. */
export function middleOf(geojson: unknown): LatLon | undefined {
  const starts = linesOf(geojson).flatMap((line) => line.slice(0, 1));
  if (starts.length === 0) return undefined;
  const median = (key: keyof LatLon): number => {
    const sorted = starts.map((place) => place[key]).sort((a, b) => a - b);
    return Number(sorted[sorted.length >> 1].toFixed(4));
  };
  return { lat: median('lat'), lon: median('lon') };
}
