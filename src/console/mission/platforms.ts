import type { JsonObject } from '../../wire/json.js';
import { PLATFORM_SCHEMAS, valueAt, type Path } from './draft.js';

type Platform = JsonObject & { path: string };

/** The platform of a sensor, or with an empty `owner` of the mission, with what it inherits. */
export function statedPlatform(draft: unknown, owner: Path): Platform {
  const shared: Platform = { path: 'orbit', ...(valueAt(draft, ['platform']) as JsonObject) };
  const own = valueAt(draft, [...owner, 'platform']) as { path?: string } | undefined;
  const path = own?.path ?? shared.path;
  const inherited = path === shared.path ? shared : shared.altitude === undefined ? {} : { altitude: shared.altitude };
  return { ...inherited, ...own, path };
}

/** The same, with its defaults. */
export function platformOf(draft: unknown, owner: Path): Platform {
  const stated = statedPlatform(draft, owner);
  const defaults = Object.entries(PLATFORM_SCHEMAS[stated.path].properties!).map(([key, one]) => [key, one.default]);
  return { ...(Object.fromEntries(defaults) as JsonObject), ...stated };
}
