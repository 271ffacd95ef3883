import { planLooks } from '../../manager/looks.js';
import { schedule } from '../../manager/schedule.js';
import type { Mission } from '../../model/mission.js';
import type { Source } from '../../wire/schemas/watch.js';
import { countPlan, emptyTally, type Tally } from '../tally.js';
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
  return { text: asBytes(reply), tally: countPlan(emptyTally(), reply.rejected), frame };
}

function answerLooks(request: unknown, mission: Mission): RequestAnswer {
  const reply = planLooks(mission, request);
  const looks = reply.ticks.flatMap((tick) => tick.looks);
  return { text: asBytes(reply), tally: countPlan(emptyTally(), reply.rejected, looks) };
}

/** The stateless requests, from a parsed body to the reply's bytes. */
export const REQUESTS = { schedule: answerSchedule, looks: answerLooks };

export type RequestKind = keyof typeof REQUESTS;
