import type { TrainingSettings } from '../../micro/training.js';
import { readBank, type Bank } from '../../training/bank.js';
import { readExample, readMission, readStoredMission, resolveSurveyed, unpackConfig } from '../../store/document.js';
import { TangentPlane } from '../../model/tangent-plane.js';
import { readRoads } from '../../wire/geojson.js';
import { readJson } from '../../wire/json.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import { unpack, type PackedMission } from './packed-mission.js';
import { REQUESTS, type RequestAnswer, type RequestKind } from './requests.js';

/** What the threads for requests and for maps can do. */
export const tasks = {
  readMission,

  readStoredMission,

  resolveSurveyed,

  /** A thread loads this module at its first call, and compiles the mission's schema when it first reads one. */
  start: (): void => void readExample(),

  answer(kind: RequestKind, body: Uint8Array, mission: PackedMission, watched: boolean): RequestAnswer {
    return REQUESTS[kind](readJson(body), unpack(mission), watched);
  },

  readBank(body: Uint8Array, settings: TrainingSettings): Bank {
    return readBank(readJson(body), settings);
  },

  /** A stored mission's roads as lines on its plane, to the nearest metre. */
  roadLines(config: Uint8Array): Uint8Array {
    const { roads, origin } = readJson(unpackConfig(config)) as MissionConfig;
    const drawn = roads?.geojson && origin && readRoads(roads.geojson.features, new TangentPlane(origin));
    const lines = drawn?.ways.map(({ vertices }) =>
      vertices.flatMap((vertex) => drawn.points.slice(2 * vertex, 2 * vertex + 2).map(Math.round)),
    );
    return new TextEncoder().encode(JSON.stringify({ lines: lines ?? [] }));
  },
};

export type Tasks = typeof tasks;
