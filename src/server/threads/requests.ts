import { schedule } from '../../manager/schedule.js';
import type { Mission } from '../../model/mission.js';
import type { Source } from '../../wire/schemas/watch.js';
import { countByCode, type Tally } from '../tally.js';
import { scheduleFrame } from '../watch/scene.js';

export const SCHEDULE_SOURCE: Source = { id: 'schedule', kind: 'schedule', label: '', simulated: false };

export interface RequestAnswer {
  text: Uint8Array;
  tally: Tally;
  /** For viewers, if there are any. */
  frame?: Uint8Array;
}

const asBytes = (value: object): Buffer => Buffer.from(JSON.stringify(value));

function answerSchedule(request: unknown, mission: Mission, watched: boolean): RequestAnswer {
  const { reply, tracks } = schedule(mission, request);
  const frame = watched ? asBytes(scheduleFrame(tracks, reply, SCHEDULE_SOURCE)) : undefined;
  return { text: asBytes(reply), tally: { rejected: countByCode(reply.rejected) }, frame };
}

/** The stateless requests, from a parsed body to the reply's bytes. */
export const REQUESTS = { schedule: answerSchedule };

export type RequestKind = keyof typeof REQUESTS;
