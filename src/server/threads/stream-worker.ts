import { explain } from '../../manager/explain/explain.js';
import type { MissionAndPolicy } from '../../manager/manager.js';
import { Policy } from '../../micro/policy.js';
import type { Mission } from '../../model/mission.js';
import type { Warning } from '../../model/track.js';
import { expose } from '../../threads/threads.js';
import { messageOf } from '../../wire/problem.js';
import type { ErrorReply } from '../../wire/replies.js';
import type { Explanation } from '../../wire/schemas/explanation.js';
import type { ViewOrders } from '../../wire/schemas/view.js';
import type { Source } from '../../wire/schemas/watch.js';
import { parseFrame, Responder, sizeOf, type Answer, type Frame, type ResponderState } from '../stream/responder.js';
import { emptyTally, type Tally } from '../tally.js';
import { Copies } from './copies.js';
import { unpack, type PackedMission } from './packed-mission.js';
import { Sharing } from './sharing.js';
import { warmUp } from './warm-up.js';

/** Comes with a stream's first frame here, and whenever its mission or bank has changed. */
export interface Update {
  /** A packed one is unpacked once for all the streams here, which know it and its policy by their serials. */
  mission?: Mission | { packed: PackedMission; serial: number; policySerial: number };
  bank: Policy['bank'];
  first: boolean;
  /** Of a stream that began on another thread. */
  state?: ResponderState;
}

/** A frame of a light stream on a shared thread. Jobs and outcomes are lists, since an object posts its keys too. */
export type LightJob = [
  stream: number,
  /** A character for each byte. A Buffer would take along all the memory that it shares with others. */
  frame: string | ErrorReply,
  watched: boolean,
  /** The size up to which the stream is known to be light. */
  tracks: number,
  update: Update | undefined,
];

/** The answer and the time that it took, or else the number of tracks that the stream must first be found light for. */
export type LightOutcome = [text: string, outsideGoal: Answer['outsideGoal'], ms: number] | number;

const responders = new Map<number, Responder>();
const sharing = new Sharing();
const missions = new Copies<Mission>();
const policies = new Copies<MissionAndPolicy>();

/** An update with no mission brings a bank for the `present` one. */
function latestOf(update: Update, present?: Mission): MissionAndPolicy {
  const { mission: sent = present!, bank } = update;
  const withPolicy = (mission: Mission): MissionAndPolicy => ({ mission, policy: new Policy(mission, bank) });
  if (!('packed' in sent)) return withPolicy(sent);
  return policies.of(sent.policySerial, () => withPolicy(missions.of(sent.serial, () => unpack(sent.packed))));
}

function responderOf(stream: number, update?: Update): Responder {
  if (update?.first) responders.set(stream, new Responder(latestOf(update), update.state));
  const responder = responders.get(stream);
  if (!responder) throw new Error('The thread that held this stream has died.');
  if (update && !update.first) responder.latest = latestOf(update, responder.latest.mission);
  return responder;
}

function answerIfLight([stream, frame, watched, tracks, update]: LightJob, tally: Tally): LightOutcome {
  const responder = responderOf(stream, update);
  const { manager, latest } = responder;
  const startedAt = performance.now();
  const parsed = parseFrame(typeof frame === 'string' ? Buffer.from(frame, 'latin1') : frame);
  const size = sizeOf(parsed, manager);
  // Only the latest mission can be tried at a new size, and another may still be in force.
  if (size > tracks) return manager.mission === latest.mission ? size : Infinity;
  const { text, outsideGoal } = responder.answer(parsed, watched, tally);
  return [text, outsideGoal, performance.now() - startedAt];
}

const streamTasks = {
  warmUp: (): void => warmUp(128),

  answer(stream: number, frame: Frame, watched: boolean, update?: Update): Answer & { tally: Tally } {
    const tally = emptyTally();
    const responder = responderOf(stream, update);
    const { text, outsideGoal } = responder.answer(parseFrame(frame), watched, tally);
    return { text: Buffer.from(sharing.tell(responder, text, responders.size > 1)), outsideGoal, tally };
  },

  answerAll(jobs: LightJob[]): { outcomes: (LightOutcome | Error)[]; tally: Tally } {
    const tally = emptyTally();
    const outcomes = jobs.map((job) => {
      try {
        return answerIfLight(job, tally);
      } catch (error) {
        return error instanceof Error ? error : new Error(messageOf(error));
      }
    });
    return { outcomes, tally };
  },

  /** Gives a stream up, for another thread to `put`. */
  take(stream: number): Update {
    const responder = responderOf(stream);
    const { mission, policy } = responder.latest;
    responders.delete(stream);
    return { mission, bank: policy.bank, first: true, state: responder.state() };
  },

  put: (stream: number, update: Update): void => void responderOf(stream, update),

  watchFrame: (stream: number, source: Source): Uint8Array => responderOf(stream).watchFrame(source),

  obey: (stream: number, orders: ViewOrders): Warning[] => responderOf(stream).manager.obey(orders),

  explain: (stream: number, track: string): Explanation | undefined => explain(responderOf(stream).manager, track),

  release: (stream: number): boolean => responders.delete(stream),
};

export type StreamTasks = typeof streamTasks;

export default expose(streamTasks);
