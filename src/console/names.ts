type Id = string | number;
type Named = readonly { id: Id }[];

const LONGEST = 13;

/** Both ends stay: UUIDs differ at the start, and serial numbers at the end. */
function shortId(id: Id): string {
  const text = String(id);
  return text.length > LONGEST ? `${text.slice(0, 8)}…${text.slice(-4)}` : text;
}

/** The start that all the texts have. */
function sharedStart([first, ...others]: string[]): string {
  let length = 0;
  while (length < first.length && others.every((text) => text[length] === first[length])) length++;
  return first.slice(0, length);
}

const reversed = (text: string): string => text.split('').reverse().join('');

/** Of ids with the same ends, the middles in which they differ, with the rest of a word that this would cut. */
function middles(ids: string[]): string[] {
  const start = sharedStart(ids).replace(/[\p{L}\d]{1,8}$/u, '').length;
  const end = sharedStart(ids.map((id) => reversed(id.slice(start)))).replace(/[\p{L}\d]{1,4}$/u, '').length;
  return ids.map((id) => `${start ? '…' : ''}${id.slice(start, id.length - end)}${end ? '…' : ''}`);
}

/** Gives new names to each group of ids that share one. */
function tellApart(names: Map<string, string>, rename: (ids: string[]) => string[]): void {
  const groups = new Map<string, string[]>();
  for (const [id, name] of names) (groups.get(name) ?? groups.set(name, []).get(name)!).push(id);
  for (const ids of groups.values()) if (ids.length > 1) rename(ids).forEach((name, n) => names.set(ids[n], name));
}

const known = new WeakMap<Named, Map<string, string>>();

/** An id short enough for a label, and unlike that of any other of the items. */
export function nameAmong(items: Named, id: Id): string {
  if (String(id).length <= LONGEST) return String(id);
  if (!known.has(items)) {
    const names = new Map(items.map((item) => [String(item.id), shortId(item.id)]));
    tellApart(names, middles);
    tellApart(names, (ids) => ids);
    known.set(items, names);
  }
  return known.get(items)!.get(String(id)) ?? shortId(id);
}

/** A mission that lists no sensors has one whose id is "radar", even if it is a camera. */
export function sensorName(
  sensors: readonly { id: string; camera?: object; radar?: { view?: object } }[],
  id: string,
): string {
  const [first] = sensors;
  return id === 'radar' && sensors.length === 1 && (first.camera ?? first.radar?.view)
    ? 'camera'
    : nameAmong(sensors, id);
}
