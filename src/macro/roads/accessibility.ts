export type Tags = Record<string, unknown>;

/** Accessibility by OpenStreetMap `highway` class. A `_link` counts as the road it links. docs/missions.md has the table. */
const CLASSES = new Map<string, number>(
  (
    [
      [1, 'motorway trunk'],
      [0.9, 'primary'],
      [0.8, 'secondary'],
      [0.7, 'tertiary'],
      [0.5, 'unclassified residential road busway'],
      [0.4, 'living_street service'],
      [0.3, 'track pedestrian'],
      [0.1, 'cycleway footway path bridleway'],
      [0.05, 'steps'],
      [0, 'proposed construction abandoned razed platform corridor elevator'],
    ] as const
  ).flatMap(([accessibility, names]) => names.split(' ').map((name) => [name, accessibility] as const)),
);

const OTHER_HIGHWAY = 0.3;
const UNTAGGED = 0.5;

/** Tags that mark a line without `highway` as something other than a road. */
const NOT_ROADS =
  'waterway railway power barrier building boundary natural landuse leisure amenity aeroway aerialway man_made route'.split(
    ' ',
  );

function listed(name: string): number | undefined {
  return CLASSES.get(name) ?? CLASSES.get(name.replace(/_link$/, ''));
}

export function isKnownClass(name: string): boolean {
  return listed(name) !== undefined;
}

export function isOtherThanRoad(tags: Tags): boolean {
  return NOT_ROADS.some((tag) => tags[tag] !== undefined && tags[tag] !== null);
}

/** The least accessible of a road's classes counts, since its parts lie end to end. 0 means that it cannot be used. */
export function accessibilityOf(classes: string[]): number {
  if (classes.length === 0) return UNTAGGED;
  return classes.reduce((least, name) => Math.min(least, listed(name) ?? OTHER_HIGHWAY), 1);
}
