import { Random } from '../../math/random.js';
import { Policy } from '../../micro/policy.js';
import { resolveMission } from '../../missions/resolve.js';
import { parseFrame, Responder } from '../stream/responder.js';
import { emptyTally } from '../tally.js';
import { sampleSteps } from './samples.js';

const ASSETS = [{ id: 0, position: [0, 0] }];

const MISSIONS = [
  { assets: ASSETS },
  {
    assets: ASSETS,
    threat: { moments: 'taylor2' },
    radar: { beamWidthDeg: 5, slewRateDeg: 360 },
    sensors: [{ id: 'flying' }, { id: 'fixed', platform: { path: 'fixed', position: [0, 9000], altitude: 0 } }],
  },
];

/** Does made-up work of every kind, so that a thread's first real message finds the code compiled. */
export function warmUp(tracks: number, requests = 1): void {
  for (const config of MISSIONS) {
    const { mission } = resolveMission(structuredClone(config));
    const steps = sampleSteps(mission, { kind: 'stream', tracks });
    for (const kind of ['schedule', 'looks'] as const) {
      for (let n = 0; n < requests; n++) steps.push(...sampleSteps(mission, { kind, tracks }));
    }
    for (const step of steps) step();
  }
}

/**
 * Plays a tracker that misses, answers late, falls silent and draws warnings. Compiled code that meets a new case is
 * thrown away, and under load the first late tick would otherwise slow the thread just when it is behind.
 */
export function warmUpTicks(): void {
  const { mission } = resolveMission(structuredClone(MISSIONS[0]));
  const responder = new Responder({ mission, policy: new Policy(mission) });
  const random = new Random(1);
  const track = (id: unknown): object => ({
    id,
    state: [2000, 10, 2000, 10].map((size) => size * random.uniform(0.5, 1)),
    covariance: [900, 4, 900, 4].map((variance, i, all) =>
      all.map((_, j) => (i === j ? variance * random.uniform(1, 1.2) : 0)),
    ),
  });
  const send = (message: object): unknown => {
    const frame = Buffer.from(JSON.stringify({ ...message, platform: { state: [30_000, 0, 0, 250] } }));
    responder.answer(parseFrame(frame), false, emptyTally());
    return responder.manager.target;
  };
  const leads = [send({ type: 'plan', tracks: ['a', 'b', 'c', 'd'].map(track) })];
  for (let seq = 0; seq < 600; seq++) {
    const lag = seq % 200 < 150 ? 0 : 3;
    const isMissed = seq % 7 === 0 || seq % 300 > 240;
    leads.unshift(send({ type: 'tick', seq, tracks: isMissed ? [] : [track(leads[lag])] }));
  }
}
