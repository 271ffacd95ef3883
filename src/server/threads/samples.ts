import { TURN } from '../../math/angles.js';
import { Random } from '../../math/random.js';
import { Policy } from '../../micro/policy.js';
import type { Mission } from '../../model/mission.js';
import { platformAt } from '../../model/platform.js';
import { longestDelay, sectorOf } from '../../model/sensor.js';
import { readJson } from '../../wire/json.js';
import { Problem } from '../../wire/problem.js';
import { STRATEGY_NAMES, type StrategyName } from '../../wire/schemas/stream.js';
import { parseFrame, Responder } from '../stream/responder.js';
import { emptyTally, type Tally } from '../tally.js';
import { REQUESTS, SCHEDULE_SOURCE, type RequestKind } from './requests.js';

/** What a client asks of a mission: a stream of so many tracks, or a request. Only `looks` has `ticks`. */
export interface Job {
  kind: 'stream' | RequestKind;
  tracks: number;
  ticks?: number;
}

/** One message's work, which the main thread would do without a pause. */
export type Step = () => unknown;

const LAYOUT = ['x', 'vx', 'y', 'vy'];

/** How far past its least range a sensor's tracks lie, in metres, if it sees that far. */
const DEPTH = 20_000;

const asBytes = (value: object): Buffer => Buffer.from(JSON.stringify(value));

/** Tracks that cost: each is in some sensor's cover, has settings of its own, and is too uncertain for a short cut. */
function sampleTracks({ sensors, threat, radar: { tickSeconds } }: Mission, count: number, seed: number): object[] {
  const [places, errors] = [new Random(count), new Random(count, seed)];
  return Array.from({ length: count }, (_, n) => {
    const { radar, platform: path } = sensors[n % sensors.length];
    const platform = platformAt(path, 0);
    const { center, half } = sectorOf(radar, platform) ?? { center: 0, half: TURN / 2 };
    const nearest = Math.max(radar.minRange ?? 0, path.altitude);
    const slant = places.uniform(nearest, Math.min(nearest + DEPTH, radar.maxRange ?? Infinity));
    const [ground, bearing] = [Math.sqrt(slant ** 2 - path.altitude ** 2), center + places.uniform(-half, half)];
    const [east, north, speed] = [Math.sin(bearing), Math.cos(bearing), threat.speedScale / 2];
    const variances = [1e4, speed ** 2, 1e4, speed ** 2].map((variance) => variance * errors.uniform(1.5, 2));
    return {
      id: `t${n}`,
      state: [platform[0] + ground * east, speed * east, platform[2] + ground * north, speed * north],
      covariance: variances.map((variance, i) => variances.map((_, j) => (i === j ? variance : 0))),
      scheduling: { accuracy: 50, maxRevisitSeconds: 10 * tickSeconds },
    };
  });
}

function samplePicture(mission: Mission, tracks: number, seed: number): object {
  const states = mission.sensors.map(({ id, platform }) => [id, { state: [...platformAt(platform, 0).slice(0, 4)] }]);
  return {
    layout: LAYOUT,
    platforms: Object.fromEntries(states) as object,
    tracks: sampleTracks(mission, tracks, seed),
  };
}

/** Work that is refused takes no time, and must not pass for light. */
function requireDone({ errors, rejected }: Tally): void {
  const error = [...errors.keys()].at(0);
  if (error || rejected.size > 0) throw new Problem(error ?? 'invalid-request', 'A made-up job was not done in full.');
}

/** Plans under every strategy. Then looks go unanswered until as many are under way as can be, while a viewer watches. */
function streamSteps(mission: Mission, tracks: number): Step[] {
  const [first, second] = [0, 1].map((seed) => samplePicture(mission, tracks, seed));
  const [update, silence] = [asBytes({ type: 'tick', ...second }), asBytes({ type: 'tick' })];
  let responder: Responder | undefined;
  const answer = (frame: Buffer): Tally => {
    const tally = emptyTally();
    (responder ??= new Responder({ mission, policy: new Policy(mission) })).answer(parseFrame(frame), true, tally);
    return tally;
  };
  const cycle = (strategy: StrategyName): Buffer[] => [asBytes({ type: 'plan', strategy, ...first }), update];
  // Only `revisit` serves every mission.
  const optional = STRATEGY_NAMES.filter((strategy) => strategy !== 'revisit').flatMap(cycle);
  const required = [...cycle('revisit'), ...Array<Buffer>(longestDelay(mission) + 2).fill(silence), update];
  return [
    ...optional.map((frame) => () => answer(frame)),
    ...required.map((frame) => () => requireDone(answer(frame))),
    () => responder!.watchFrame(SCHEDULE_SOURCE),
  ];
}

/** A made-up job, done by the code that does a real one. Its steps are to be taken once, in order. */
export function sampleSteps(mission: Mission, { kind, tracks, ticks }: Job): Step[] {
  if (kind === 'stream') return streamSteps(mission, tracks);
  const request =
    kind === 'looks'
      ? { ...samplePicture(mission, tracks, 0), ticks }
      : { layout: LAYOUT, tracks: sampleTracks(mission, tracks, 0) };
  const body = asBytes(request);
  return [() => requireDone(REQUESTS[kind](readJson(body), mission, true).tally)];
}
