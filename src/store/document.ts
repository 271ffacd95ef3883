import { createHash } from 'node:crypto';
import { constants, createGunzip, gunzipSync, gzipSync } from 'node:zlib';
import { trainingSettings } from '../micro/training.js';
import type { MissionConfig } from '../wire/schemas/mission.js';
import { fingerprintOf } from '../training/bank.js';
import type { RoadSurvey } from '../missions/assets.js';
import { resolveMission, type ResolvedMission } from '../missions/resolve.js';
import { readJson } from '../wire/json.js';
import type { Tables } from './tables.js';

/** Raise this when the same roads would yield something else. Stored surveys are then made again after a start. */
export const SURVEY_VERSION = 1;

/** Enough to resolve a mission without reading its roads. */
export type StoredSurvey = Omit<Tables['surveys'], 'mission_id' | 'revision'>;

export interface Reading {
  resolved: ResolvedMission;
  /** If there are roads. */
  survey?: StoredSurvey;
}

/** A mission ready to be stored and served. */
export interface MissionDocument extends Reading {
  /** The config with its defaults, as gzipped JSON. It may hold a large map, which this makes cheap to keep and move. */
  config: Uint8Array;
  /** Its size before compression. */
  configBytes: number;
  /** A hash of the config. It is the mission's ETag. */
  revision: string;
  /** A hash of the settings that training depends on. */
  fingerprint: string;
}

function pack(value: unknown): Pick<MissionDocument, 'config' | 'configBytes' | 'revision'> {
  const bytes = Buffer.from(JSON.stringify(value));
  const revision = createHash('sha256').update(bytes).digest('hex').slice(0, 32);
  // A copy of its own: a small Buffer would take the whole of Node's shared pool with it to another thread.
  return { config: new Uint8Array(gzipSync(bytes, { level: 1 })), configBytes: bytes.length, revision };
}

/** Given the size, it is unpacked in one piece, where joining pieces would take twice the memory. */
export function unpackConfig(config: Uint8Array, bytes = 0): Buffer {
  return gunzipSync(config, { chunkSize: Math.max(bytes + 1, constants.Z_DEFAULT_CHUNK) });
}

/** Rejects unless a config unpacks to `bytes`. It is unpacked off this thread, and none of it is kept. */
export async function checkConfig(config: Uint8Array, bytes: number): Promise<void> {
  let length = 0;
  for await (const chunk of createGunzip({ chunkSize: 2 ** 16 }).end(config)) length += (chunk as Buffer).length;
  if (length !== bytes) throw new Error(`its config has ${length} bytes, not ${bytes}`);
}

function resolve(value: unknown): Reading {
  const resolved = resolveMission(value);
  if (!resolved.survey) return { resolved };
  const settings = JSON.stringify({ ...(value as MissionConfig), roads: undefined });
  return { resolved, survey: { version: SURVEY_VERSION, survey: JSON.stringify(resolved.survey), settings } };
}

export function readMission(bytes: Uint8Array): MissionDocument {
  const value = readJson(bytes);
  const reading = resolve(value);
  return { ...reading, ...pack(value), fingerprint: fingerprintOf(trainingSettings(reading.resolved.mission)) };
}

export function readStoredMission(config: Uint8Array, bytes: number): Reading {
  return resolve(readJson(unpackConfig(config, bytes)));
}

/** Undefined if the survey is damaged, in which case the roads can still be read. */
export function resolveSurveyed({ settings, survey }: StoredSurvey): ResolvedMission | undefined {
  try {
    const known = JSON.parse(survey) as RoadSurvey;
    const resolved = resolveMission(JSON.parse(settings), known);
    return known.centralities.length === resolved.mission.assets.length ? resolved : undefined;
  } catch {
    return undefined;
  }
}

/** The mission that a first start creates: the three assets of the thesis's section 3.3. */
export const EXAMPLE_MISSION: MissionConfig = {
  assets: [
    { id: 'a1', position: [220, -150], importance: 1 / 3 },
    { id: 'a2', position: [-170, 230], importance: 1 / 2 },
    { id: 'a3', position: [400, 20], importance: 1 / 6 },
  ],
};

export const readExample = (): MissionDocument => readMission(Buffer.from(JSON.stringify(EXAMPLE_MISSION)));
