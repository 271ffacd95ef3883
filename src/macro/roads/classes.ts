// The ways in which map exports write a road's class, turned back into OpenStreetMap's tags.
import { isKnownClass, isOtherThanRoad, type Tags } from './accessibility.js';

/** Columns that may hold a class: Geofabrik's, Overture's and vector tiles', BBBike's, and the US Census Bureau's. */
const CLASS_COLUMNS = ['fclass', 'class', 'type', 'mtfcc'].flatMap((name) => [name, name.toUpperCase()]);

/** Other names for OpenStreetMap's classes. Those of the form s1100 are the Census Bureau's TIGER codes. */
const SYNONYMS = new Map(
  Object.entries({
    motorway: 's1100',
    primary: 's1200 s1630',
    residential: 's1400 minor street',
    service: 's1640 s1730 s1740 s1780',
    track: 's1500 track_grade1 track_grade2 track_grade3 track_grade4 track_grade5',
    path: 's1710 s1820 s1830',
    steps: 's1720',
  }).flatMap(([name, others]) => others.split(' ').map((other) => [other, name] as const)),
);

/** What those columns, or Overture's `subtype`, call lines that are no roads. */
const OTHER_LINES = new Set(
  'rail light_rail subway tram monorail narrow_gauge funicular transit water ferry river stream canal drain'.split(' '),
);

/** What a table writes in a cell that has no value. */
const BLANKS = new Set<unknown>([null, '', 'nan', 'None']);

/** Tags kept in one column: an object, JSON, or the "key"=>"value" pairs of ogr2ogr. */
function unpack(column: unknown): Tags | undefined {
  if (typeof column === 'object') return (column as Tags | null) ?? undefined;
  if (typeof column !== 'string') return undefined;
  const pairs = column.matchAll(/"(\w+)"(?:=>|: ?)"([^"]*)"/g);
  return Object.fromEntries(Array.from(pairs, ([, key, value]) => [key, value]));
}

/** The names in a value: one, or a list as JSON, as Python prints it, as ogr2ogr's "(2:a,b)", or as "a;b". */
function namesIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(namesIn);
  if (typeof value !== 'string' || BLANKS.has(value)) return [];
  if (isKnownClass(value)) return [value];
  return value
    .toLowerCase()
    .replace(/^\(\d+:/, '')
    .split(/[,;'"[\]()]/)
    .map((name) => name.trim().replaceAll(' ', '_'))
    .filter((name) => name !== '')
    .map((name) => SYNONYMS.get(name) ?? name);
}

/** A feature's properties, with those that were packed into one column, and without blanks. */
export function tagsOf(properties: Tags): Tags {
  const { tags, other_tags: others, all_tags: all } = properties;
  if (!(tags ?? others ?? all) && !Object.values(properties).some((value) => BLANKS.has(value))) return properties;
  const entries = [unpack(all), unpack(others), unpack(tags), properties].flatMap((part) => Object.entries(part ?? {}));
  return Object.fromEntries(entries.filter(([, value]) => !BLANKS.has(value)));
}

/** The values of the `highway` tag. A road merged from several has several. */
export function highwayOf(tags: Tags): string[] {
  return namesIn(tags.highway ?? tags.HIGHWAY);
}

/** A line's classes: none if it does not say, and undefined if it is no road. */
export function classesOf(tags: Tags): string[] | undefined {
  const highway = highwayOf(tags);
  if (highway.length > 0) return highway;
  if (isOtherThanRoad(tags) || OTHER_LINES.has(tags.subtype as string)) return undefined;
  // These names are common enough to mean something else, so only values that we know count.
  for (const column of CLASS_COLUMNS) {
    const names = namesIn(tags[column]);
    if (names.some(isKnownClass)) return names;
    if (names.some((name) => OTHER_LINES.has(name))) return undefined;
  }
  return [];
}
