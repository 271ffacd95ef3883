import { asList, isObject, readJson } from '../../wire/json.js';
import { quote } from '../../wire/problem.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import { DraftSite } from './draft-site.js';
import { configOf, schemaAt, valueAt, withValue } from './draft.js';
import { ASSETS, REGIONS, SENSORS } from './edits.js';
import { Places } from './places.js';
import { usesPolicy } from './strategies.js';
import { groundOf, TERRAIN } from './terrain.js';

/** Has the browser save a draft as a mission's file, whether or not the service would take it yet. */
export function exportDraft(draft: unknown, name: string): void {
  const text = `${JSON.stringify(configOf(draft), null, 2)}\n`;
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: `${name}.json` }).click();
  URL.revokeObjectURL(href);
}

/** A mission's file, or what a GET of it gave, as a draft. Its values are left for the service to check on saving. */
export function importDraft(bytes: Uint8Array): unknown {
  const file = readJson(bytes);
  const config = valueAt(file, ['config']) ?? file;
  if (!isObject(config)) throw new Error('It is not a mission, which is one JSON object.');
  const foreign = Object.keys(config).find((key) => !Object.hasOwn(schemaAt([]).properties!, key));
  if (foreign !== undefined) throw new Error(`It is not a mission, which has no setting ${quote(foreign)}.`);
  const draft = [ASSETS, SENSORS, REGIONS].reduce<unknown>(
    (old, path) => (valueAt(old, path) ? withValue(old, path, asList(valueAt(old, path))) : old),
    config,
  );
  groundOf(valueAt(draft, TERRAIN));
  try {
    usesPolicy(draft as MissionConfig);
    new DraftSite(draft, new Places(config.origin));
  } catch {
    throw new Error('Its sensors or its platform are not in the form that a mission takes.');
  }
  return draft;
}
