import { Policy } from '../../micro/policy.js';
import { resolveMission } from '../../missions/resolve.js';
import type { Mission } from '../../model/mission.js';
import { expose } from '../../threads/threads.js';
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
  /** Answers a made-up stream, so that the first real one finds the code compiled. */
  warmUp(): void {
    const { mission } = resolveMission({
      assets: [{ id: 0, position: [0, 0] }],
      platform: { path: 'fixed', position: [0, 9e3] },
    });
    const responder = new Responder({ mission, policy: new Policy(mission) });
    const covariance = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 900.5 : 0.5)));
    const tracks = Array.from({ length: 500 }, (_, n) => ({ id: `t${n}`, state: [n + 0.5, 1, 900, 1], covariance }));
    for (const type of ['plan', 'tick', 'plan', 'tick', 'tick'])
      responder.answer(responder.decode(Buffer.from(JSON.stringify({ type, tracks }))), false);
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
