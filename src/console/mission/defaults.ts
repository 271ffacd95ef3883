import { isList, isObject } from '../../wire/json.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import { PLATFORM_SCHEMAS, same, schemaAt, withValue, type Schema } from './draft.js';

/** `speedCap` over `speedScale`, where the mission does not say. */
const DEFAULT_CAP = 4;

function withoutDefaults(value: unknown, schema: Schema): unknown {
  const { items, properties } = schema;
  if (schema.default !== undefined && same(value, schema.default)) return undefined;
  if (isList(value) && items?.properties) return value.map((item) => withoutDefaults(item, items));
  if (!isObject(value) || !properties) return value;
  const entries = Object.entries(value).map(([key, one]) => [
    key,
    properties[key] ? withoutDefaults(one, properties[key]) : one,
  ]);
  const kept = entries.filter(([, one]) => one !== undefined);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/**
 * The service stores a mission with its defaults filled in. This takes them out again, so that the form tells them
 * from what was typed, and one that follows another setting goes on following it.
 */
export function draftOf(config: MissionConfig): unknown {
  const { roads, terrain, platform, threat, ...rest } = config;
  const follows = threat?.speedCap === DEFAULT_CAP * threat!.speedScale!;
  const settings = { ...rest, threat: follows ? withValue(threat, ['speedCap'], undefined) : threat };
  return {
    ...(withoutDefaults(settings, schemaAt([])) as object),
    platform: withoutDefaults(platform, PLATFORM_SCHEMAS[platform?.path ?? 'orbit']),
    roads,
    terrain,
  };
}
