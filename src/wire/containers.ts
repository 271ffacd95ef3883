// What other tools write, told by its shape, so that a refusal can say what is wanted instead.
import { isList, isObject, type JsonObject } from './json.js';
import { invalidField } from './problem.js';

interface Container {
  name: string;
  /** How to turn it into a map or a list that we read. */
  remedy?: { asMap?: string; asList?: string };
}

const TABLE_REMEDY = { asList: 'Use to_json(orient="records")', asMap: "Use a GeoDataFrame's to_json()" };
const CONTAINERS = {
  collection: { name: 'a GeoJSON FeatureCollection' },
  feature: { name: 'a single GeoJSON Feature, or one line of GeoJSONSeq' },
  features: { name: 'a bare list of GeoJSON Features' },
  overpass: { name: 'raw Overpass JSON', remedy: { asMap: "Use osmtogeojson, or overpass turbo's GeoJSON export" } },
  topology: { name: 'TopoJSON', remedy: { asMap: 'Use ogr2ogr -f GeoJSON' } },
  esri: { name: 'Esri JSON', remedy: { asMap: 'Query with f=geojson' } },
  keyed: { name: "a table keyed by column or by row, as pandas' to_json() writes by default", remedy: TABLE_REMEDY },
  split: { name: `a table in pandas' "split" or "table" orient`, remedy: TABLE_REMEDY },
} satisfies Record<string, Container>;

const WANTED = {
  mission:
    'a mission, {"assets": [{"id", "position"}, …]}, with any map as a FeatureCollection in "roads": {"geojson": …}',
  request: 'a schedule request, {"tracks": [{"id", "state", "covariance"}, …]}',
  tracks: 'a list of tracks, [{"id", "state", "covariance"}, …]',
  assets: 'a list of assets, [{"id", "position"}, …]',
  edges: 'a list of edges, [{"from", "to", "accessibility"}, …]',
  roads: '{"geojson": a FeatureCollection} or {"edges": […]}',
  geojson: 'a FeatureCollection, {"type": "FeatureCollection", "features": […]}',
};

/** Two or more objects that all have the same keys. */
function isKeyedTable(value: JsonObject): boolean {
  const parts = Object.values(value);
  if (parts.length < 2 || !parts.every(isObject)) return false;
  const keys = Object.keys(parts[0]).join();
  return keys !== '' && parts.every((part) => Object.keys(part).join() === keys);
}

function containerOf(value: unknown): Container | undefined {
  if (isList(value)) {
    return isObject(value[0]) && containerOf(value[0]) === CONTAINERS.feature ? CONTAINERS.features : undefined;
  }
  // A track may have any other keys.
  if (!isObject(value) || isList(value.state ?? value.State ?? value.velocity)) return undefined;
  if (value.type === 'FeatureCollection') return CONTAINERS.collection;
  if (value.type === 'Feature') return CONTAINERS.feature;
  if (value.type === 'Topology') return CONTAINERS.topology;
  if (isList(value.elements)) return CONTAINERS.overpass;
  if (isList(value.features) && typeof value.geometryType === 'string') return CONTAINERS.esri;
  if (isList(value.data) && (isList(value.columns) || isObject(value.schema))) return CONTAINERS.split;
  return isKeyedTable(value) ? CONTAINERS.keyed : undefined;
}

function refuseAt(pointer: string, value: unknown, wanted: keyof typeof WANTED): void {
  const container = containerOf(value);
  if (!container || (wanted === 'geojson' && container === CONTAINERS.collection)) return;
  const { asMap, asList } = container.remedy ?? {};
  const remedy = wanted === 'geojson' || wanted === 'roads' ? asMap : (asList ?? (wanted === 'mission' && asMap));
  throw invalidField(pointer, `is ${container.name}, but must be ${WANTED[wanted]}${remedy ? `. ${remedy}` : ''}`);
}

/** Refuses another tool's format in the place of a mission or of a request with tracks, or of one of their parts. */
export function refuseWrongContainer(value: unknown, kind: 'mission' | 'tracks'): void {
  refuseAt('', value, kind === 'tracks' ? 'request' : kind);
  if (!isObject(value)) return;
  if (kind === 'tracks') return refuseAt('/tracks', value.tracks, 'tracks');
  refuseAt('/assets', value.assets, 'assets');
  refuseAt('/roads', value.roads, 'roads');
  if (!isObject(value.roads)) return;
  refuseAt('/roads/edges', value.roads.edges, 'edges');
  refuseAt('/roads/geojson', value.roads.geojson, 'geojson');
}
