import { Policy } from '../../micro/policy.js';
import type { Mission } from '../../model/mission.js';
import { expose } from '../../threads/threads.js';
import { decodeMessage } from '../../wire/commands.js';
import type { Source } from '../../wire/schemas/watch.js';
import { Responder, type Answer, type Frame, type ResponderState } from '../stream/responder.js';

/** Comes with a stream's first frame here, and without `state` whenever its mission or bank has changed. */
export interface Update {
  mission: Mission;
  bank: Policy['bank'];
  state?: ResponderState;
}

const responders = new Map<number, Responder>();

function responderOf(stream: number): Responder {
  const responder = responders.get(stream);
  if (!responder) throw new Error('The thread that held this stream has died.');
  return responder;
}

const streamTasks = {
  /** A message's checks are compiled when first used. Without tracks, they read nothing of the mission. */
  warmUp(): void {
    for (const type of ['plan', 'dwell', 'tick']) decodeMessage({ type }, {} as Mission);
  },

  answer(stream: number, frame: Frame, watched: boolean, update?: Update): Answer {
    if (update) {
      const latest = { mission: update.mission, policy: new Policy(update.mission, update.bank) };
      if (update.state) responders.set(stream, new Responder(latest, update.state));
      else responderOf(stream).latest = latest;
    }
    const responder = responderOf(stream);
    const { text, tally } = responder.answer(responder.decode(frame), watched);
    return { text: Buffer.from(text), tally };
  },

  watchFrame: (stream: number, source: Source): Uint8Array => responderOf(stream).watchFrame(source),

  release: (stream: number): boolean => responders.delete(stream),
};

export type StreamTasks = typeof streamTasks;

export default expose(streamTasks);
