import { createHash } from 'node:crypto';
import { trainingSettings } from '../micro/training.js';
import { readJson } from '../wire/json.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import { fingerprintOf } from './bank.js';
import { resolveMission, type ResolvedMission } from './resolve.js';

/** A mission ready to be stored and served. */
export interface MissionDocument extends ResolvedMission {
  /** The config with its defaults, as UTF-8 JSON: with a large map, too slow to write out on the main thread. */
  config: Uint8Array;
  /** A hash of `config`. It is the mission's ETag. */
  revision: string;
  /** A hash of the settings that training depends on. */
  fingerprint: string;
}

export function readMission(bytes: Uint8Array): MissionDocument {
  const value = readJson(bytes);
  const resolved = resolveMission(value);
  const config = new TextEncoder().encode(JSON.stringify(value));
  const revision = createHash('sha256').update(config).digest('hex').slice(0, 32);
  return { ...resolved, config, revision, fingerprint: fingerprintOf(trainingSettings(resolved.mission)) };
}

/** The mission that a first start creates: the three assets of the thesis's section 3.3. */
export const EXAMPLE_MISSION: MissionConfig = {
  assets: [
    { id: 'a1', position: [220, -150], importance: 1 / 3 },
    { id: 'a2', position: [-170, 230], importance: 1 / 2 },
    { id: 'a3', position: [400, 20], importance: 1 / 6 },
  ],
};
