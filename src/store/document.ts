import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { trainingSettings } from '../micro/training.js';
import { jsonPieces } from '../wire/json-pieces.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import { fingerprintOf } from '../training/bank.js';
import { readMissionJson } from '../missions/lazy-features.js';
import { resolveMission, type ResolvedMission } from '../missions/resolve.js';

/** A mission ready to be stored and served. */
export interface MissionDocument extends ResolvedMission {
  /** The config with its defaults, as gzipped JSON. It may hold a large map, which this makes cheap to keep and move. */
  config: Uint8Array;
  /** Its size before compression. */
  configBytes: number;
  /** A hash of the config. It is the mission's ETag. */
  revision: string;
  /** A hash of the settings that training depends on. */
  fingerprint: string;
}

/** Characters to a gzip member. Small pieces die young, which keeps a large map's garbage small. */
const MEMBER_SIZE = 2 ** 16;

function pack(value: unknown): Pick<MissionDocument, 'config' | 'configBytes' | 'revision'> {
  const hash = createHash('sha256');
  const members: Buffer[] = [];
  let configBytes = 0;
  let text = '';
  const flush = (): void => {
    const bytes = Buffer.from(text);
    hash.update(bytes);
    members.push(gzipSync(bytes, { level: 1 }));
    configBytes += bytes.length;
    text = '';
  };
  for (const piece of jsonPieces(value)) if ((text += piece).length > MEMBER_SIZE) flush();
  flush();
  // A copy of its own: a small Buffer would take the whole of Node's shared pool with it to another thread.
  return { config: new Uint8Array(Buffer.concat(members)), configBytes, revision: hash.digest('hex').slice(0, 32) };
}

export function unpackConfig(config: Uint8Array): Buffer {
  return gunzipSync(config);
}

export function readMission(bytes: Uint8Array): MissionDocument {
  const value = readMissionJson(bytes);
  const resolved = resolveMission(value);
  return { ...resolved, ...pack(value), fingerprint: fingerprintOf(trainingSettings(resolved.mission)) };
}

/** The mission that a first start creates: the three assets of the thesis's section 3.3. */
export const EXAMPLE_MISSION: MissionConfig = {
  assets: [
    { id: 'a1', position: [220, -150], importance: 1 / 3 },
    { id: 'a2', position: [-170, 230], importance: 1 / 2 },
    { id: 'a3', position: [400, 20], importance: 1 / 6 },
  ],
};
