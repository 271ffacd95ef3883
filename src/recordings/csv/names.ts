// What the name of a column says: its field, and perhaps its unit.

const MEASURES = ['lat', 'lon', 'x', 'y', 'vx', 'vy', 'speed', 'course'] as const;
export type Measure = (typeof MEASURES)[number];
export type Field = 'id' | 'time' | 'date' | Measure | `${Measure}_error`;

export const FIELDS: Field[] = ['id', 'time', 'date', ...MEASURES, ...MEASURES.map((name) => `${name}_error` as const)];

// Names are compared in lower case, without spaces or punctuation.
const NAMES: Record<'id' | 'time' | 'date' | Measure, RegExp> = {
  id: /^(id|mmsi|(track|target|object|vehicle|vessel)(id|number|num|no))$/,
  time: /^(t|(base|update|unix|epoch)?(time|timestamp|datetime)|timeofday|epoch|utc)(utc)?$/,
  date: /^date(utc)?$/,
  lat: /^(lat|latitude)$/,
  lon: /^(lon|lng|long|longitude)$/,
  x: /^((pos|position)?x|xpos|xposition|east|easting)$/,
  y: /^((pos|position)?y|ypos|yposition|north|northing)$/,
  vx: /^((v|vel|velocity)(x|e|east)|(x|east)(vel|velocity))$/,
  vy: /^((v|vel|velocity)(y|n|north)|(y|north)(vel|velocity))$/,
  speed: /^(speed|sog|speedoverground|groundspeed|gs)$/,
  course: /^(course|cog|courseoverground|truetrack|trackangle)$/,
};
const ERROR_WORD = /^(sigma|stddev|std|sd|error|err)|(sigma|stddev|std|sd|error|err)$/;

/** Names that often mean a field and often do not. A heading, say, is where the bow points, not where the ship goes. */
export const DOUBTFUL: Partial<Record<Field, RegExp>> = {
  id: /^(icao|icao24|hex|hexident|callsign|name|track|target|vessel|imo)$/,
  speed: /^(velocity|vel|v|spd)/,
  course: /^(heading|hdg|trueheading|track|bearing|direction)/,
};

export interface Unit {
  kind: 'length' | 'speed' | 'angle' | 'time';
  /** In metres, metres a second, degrees or seconds. */
  size: number;
}

const UNITS: [Unit['kind'], number, string][] = [
  ['length', 1, 'm metres meters metre meter'],
  ['length', 1000, 'km kilometres kilometers'],
  ['length', 1852, 'nm nmi'],
  ['length', 0.3048, 'ft feet'],
  ['speed', 1, 'mps ms ms1 metrespersecond meterspersecond'],
  ['speed', 1852 / 3600, 'knots knot kn kt kts'],
  ['speed', 1 / 3.6, 'kmh kph kmph'],
  ['speed', 0.44704, 'mph'],
  ['angle', 1, 'degrees degree deg dd decimaldegrees'],
  ['angle', 180 / Math.PI, 'radians rad'],
  ['time', 1, 's sec secs seconds'],
  ['time', 1e-3, 'ms millis milliseconds'],
  ['time', 1e-6, 'us μs microseconds'],
  ['time', 1e-9, 'ns nanoseconds'],
];

/** The kinds of unit that a field can be in. */
function kindsOf(field: Field): Unit['kind'][] {
  if (field === 'id' || field === 'date') return [];
  if (field === 'time') return ['time'];
  if (field === 'lat_error' || field === 'lon_error') return ['length', 'angle'];
  if (/^(lat|lon|course)/.test(field)) return ['angle'];
  return /^[xy]/.test(field) ? ['length'] : ['speed'];
}

const spellingsFor = (field: Field): [string, Unit][] =>
  UNITS.filter(([kind]) => kindsOf(field).includes(kind)).flatMap(([kind, size, words]) =>
    words.split(' ').map((word): [string, Unit] => [word, { kind, size }]),
  );
const SPELLINGS = new Map(FIELDS.map((field) => [field, new Map(spellingsFor(field))]));
const UNIT_WORDS = [...new Set(UNITS.flatMap(([, , words]) => words.split(' ')))];

export function plain(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replaceAll('°', 'deg')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The unit that `text` names, if it suits the field. */
export function unitNamed(text: string, field: Field): Unit | undefined {
  return SPELLINGS.get(field)!.get(plain(text));
}

/** The unit in the last words of any name, such as `Fart (km/h)`. */
export function unitEnding(name: string, field: Field): Unit | undefined {
  const words = name.split(/[^\p{L}\p{N}°]+|(?<=\p{Ll})(?=\p{Lu})/u).filter(Boolean);
  return [3, 2, 1].map((count) => unitNamed(words.slice(-count).join(''), field)).find(Boolean);
}

export function fieldNamed(name: string): Field | undefined {
  const among = (fields: Field[], text: string): Field | undefined =>
    fields.find((field) => NAMES[field as Measure].test(text));
  const measure = ERROR_WORD.test(name) && among([...MEASURES], name.replace(ERROR_WORD, ''));
  return measure ? (`${measure}_error` as Field) : among(Object.keys(NAMES) as Field[], name);
}

/** What a usual name means. */
export function recognise(name: string): { field: Field; unit?: Unit } | undefined {
  const text = plain(name);
  const field = fieldNamed(text);
  if (field) return { field };
  for (const word of UNIT_WORDS.filter((word) => text.endsWith(word))) {
    const field = fieldNamed(text.slice(0, -word.length));
    const unit = field && unitNamed(word, field);
    if (unit) return { field, unit };
  }
  return undefined;
}
