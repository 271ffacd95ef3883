import { schedule } from '../../manager/schedule.js';
import { complete, type Steps } from '../../math/steps.js';
import type { TrainingSettings } from '../../micro/training.js';
import { readBank, type Bank } from '../../training/bank.js';
import { readMission, unpackConfig, type MissionDocument } from '../../store/document.js';
import { readMissionJson } from '../../missions/lazy-features.js';
import type { Mission } from '../../model/mission.js';
import { TangentPlane } from '../../model/tangent-plane.js';
import { decodeFrame } from '../../wire/commands.js';
import { readRoads } from '../../wire/geojson.js';
import { readJson } from '../../wire/json.js';
import type { RejectionCode } from '../../wire/replies.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import type { Scene } from '../../wire/schemas/watch.js';
import { wrap, type Parcel } from '../parcel.js';
import { replyText } from '../reply-text.js';
import { describeScene } from '../watch/scene.js';

export interface ScheduleAnswer {
  body: string | Uint8Array;
  rejected: RejectionCode[];
  /** For viewers, if there are any. */
  scene?: Scene;
}

export function* answerSchedule(body: Uint8Array, mission: Mission, watched: boolean): Steps<ScheduleAnswer> {
  const { reply, tracks } = schedule(mission, readJson(body));
  const scene = watched ? describeScene(tracks, reply.queue) : undefined;
  return { body: yield* replyText(reply), rejected: reply.rejected.map(({ code }) => code), scene };
}

/** Work that grows with what a client sends. Each runs on the main thread or on another, by the size of its bytes. */
export const tasks = {
  readMission,

  decodeFrame(frame: Uint8Array, mission: Mission): Parcel {
    return wrap(decodeFrame(frame, mission));
  },

  readStoredMission(config: Uint8Array): MissionDocument {
    return readMission(unpackConfig(config));
  },

  schedule(body: Uint8Array, mission: Mission, watched: boolean): ScheduleAnswer {
    return complete(answerSchedule(body, mission, watched));
  },

  readBank(body: Uint8Array, settings: TrainingSettings): Bank {
    return readBank(readJson(body), settings);
  },

  /** A stored mission's roads as lines on its plane, to the nearest metre. */
  roadLines(config: Uint8Array): Uint8Array {
    const { roads, origin } = readMissionJson(unpackConfig(config)) as MissionConfig;
    const drawn = roads?.geojson && origin && readRoads(roads.geojson.features, new TangentPlane(origin));
    const lines = drawn?.ways.map(({ vertices }) =>
      vertices.flatMap((vertex) => drawn.points.slice(2 * vertex, 2 * vertex + 2).map(Math.round)),
    );
    return new TextEncoder().encode(JSON.stringify({ lines: lines ?? [] }));
  },
};

export type Tasks = typeof tasks;
