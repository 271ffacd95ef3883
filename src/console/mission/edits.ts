import { listAt, valueAt, withValue, type Path } from './draft.js';
import { statedPlatform } from './platforms.js';

// The changes to a draft's lists that both the form and the map make.

export const ASSETS = ['assets'];
export const SENSORS = ['sensors'];
export const REGIONS = ['search', 'regions'];

function withItem(draft: unknown, path: Path, noun: string, item: object): unknown {
  const list = listAt(draft, path);
  const ids = new Set(list.map((one) => valueAt(one, ['id'])));
  let serial = list.length + 1;
  while (ids.has(`${noun}-${serial}`)) serial++;
  return withValue(draft, path, [...list, { id: `${noun}-${serial}`, ...item }]);
}

/** A new asset is as large as the last. */
export function withAsset(draft: unknown, position?: number[]): unknown {
  const radius = valueAt(listAt(draft, ASSETS).at(-1), ['radius']);
  return withItem(draft, ASSETS, 'asset', { position, radius });
}

/** The mission's one radar becomes the first of a list. The new one stands on a mast. */
export function withSensor(draft: unknown, position?: number[]): unknown {
  const platform = valueAt(draft, ['platform']);
  const noun = valueAt(draft, ['radar', 'view']) ? 'camera' : 'radar';
  const listed = valueAt(draft, SENSORS)
    ? draft
    : withItem(withValue(draft, ['platform'], undefined), SENSORS, noun, { platform });
  return withItem(listed, SENSORS, noun, { platform: { path: 'fixed', position, altitude: 50 } });
}

/** A beam that tilts is there to search the air. */
export function withRegion(draft: unknown, polygon?: number[][]): unknown {
  const altitudes = valueAt(draft, ['radar', 'beamHeightDeg']) === undefined ? undefined : [20, 500];
  return withItem(draft, REGIONS, 'region', { polygon, arrivalsPerMinute: 5, altitudes });
}

/** A mission always has a sensor, so the last of the list becomes its one unnamed sensor, where it stood. */
function withSoleSensor(draft: unknown): unknown {
  const last = [...SENSORS, 0];
  const radar = { ...(valueAt(draft, ['radar']) as object), ...(valueAt(draft, [...last, 'radar']) as object) };
  return { ...(withValue(draft, SENSORS, undefined) as object), radar, platform: statedPlatform(draft, last) };
}

/** Search has no meaning without a region, so its settings go with the last. */
export function without(draft: unknown, path: Path, index: number): unknown {
  const rest = listAt(draft, path).toSpliced(index, 1);
  if (rest.length > 0) return withValue(draft, path, rest);
  return path === SENSORS ? withSoleSensor(draft) : (withValue(draft, [path[0]], undefined) ?? {});
}
