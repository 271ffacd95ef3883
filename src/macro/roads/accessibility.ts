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

/** The accessibility of a line with these tags, or 0 if it is no road. */
export function accessibilityOf(tags: Record<string, unknown>): number {
  if (typeof tags.highway === 'string') return CLASSES.get(tags.highway.replace(/_link$/, '')) ?? OTHER_HIGHWAY;
  return NOT_ROADS.some((tag) => tags[tag] !== undefined && tags[tag] !== null) ? 0 : UNTAGGED;
}
