import { Random } from '../../math/random.js';
import { ArrayBaseline } from '../array/baseline.js';
import { ARRAY_BASELINES, isArrayBaseline, type ArrayBaselineName } from '../array/settings.js';
import type { Order, Orders } from '../orders.js';
import type { Radar } from '../radar.js';
import type { Scheduler } from '../run.js';
import type { Scenario } from '../scenario.js';
import type { Simulation } from '../simulation.js';
import type { Track } from '../tracker.js';
import { DRAWS } from '../world.js';
import { confirming } from './confirming.js';
import { bySharpness, fixedRate, revisiting, twoRates, type Visits } from './revisits.js';
import { scanning } from './scan.js';
import type { ScanSettings } from './settings.js';
import { IDLE, type Steering } from './steering.js';
import { atRandom, inTurn, takingTurns } from './turns.js';

/** One radar's place in a run. */
interface Post {
  scenario: Scenario;
  radar: Radar;
  /** Its index over the number of radars. */
  phase: number;
  random: Random;
  visits: Visits;
}

/** A scan of the search regions and the tracks. With no regions it is for the tracks' sake, and counts as tracking. */
function sweep({ scenario: { mission }, radar }: Post, settings: ScanSettings): Steering {
  const regions = mission.search?.regions ?? [];
  return scanning(radar, settings, regions, mission.search ? 'search' : 'track');
}

function searchOrIdle(post: Post, settings: ScanSettings): Steering {
  return post.scenario.mission.search && post.radar.settings.beamWidthDeg ? sweep(post, settings) : () => IDLE;
}

function turns({ scenario, radar }: Post, pick: Parameters<typeof takingTurns>[1], dwellTicks: number): Steering {
  return takingTurns(radar, pick, dwellTicks, scenario.baselines['round-robin'].skipBlind);
}

const BASELINES = {
  'round-robin': (post) => turns(post, inTurn(post.phase), 1),
  random: (post) => turns(post, atRandom(post.random), 1),
  'fixed-dwell': (post) => turns(post, inTurn(post.phase), post.scenario.fixedDwellTicks),
  scan: (post) => sweep(post, post.scenario.baselines.scan),
  'track-while-scan': (post) => {
    const settings = post.scenario.baselines['track-while-scan'];
    const unseen = fixedRate({ intervalSeconds: settings.reacquireAfterSeconds, anyDetectionCounts: true });
    return revisiting(post.radar, unseen, settings, post.visits, sweep(post, settings));
  },
  'fixed-revisit': (post) => {
    const settings = post.scenario.baselines['fixed-revisit'];
    return revisiting(post.radar, fixedRate(settings), settings, post.visits, searchOrIdle(post, settings));
  },
  'two-rate': (post) => {
    const settings = post.scenario.baselines['two-rate'];
    return revisiting(post.radar, twoRates(settings), settings, post.visits, searchOrIdle(post, settings));
  },
  'adaptive-revisit': (post) => {
    const settings = post.scenario.baselines['adaptive-revisit'];
    return revisiting(post.radar, bySharpness(settings), settings, post.visits, searchOrIdle(post, settings));
  },
  'scan-and-confirm': (post) => {
    const settings = post.scenario.baselines['scan-and-confirm'];
    return confirming(post.radar, settings, post.visits, sweep(post, settings));
  },
} satisfies Record<string, (post: Post) => Steering>;

export type BaselineName = keyof typeof BASELINES | ArrayBaselineName;
export const BASELINE_NAMES = [...Object.keys(BASELINES), ...ARRAY_BASELINES] as BaselineName[];

/** The baselines that make no sense without a beam width. */
export const BEAM_BASELINES: BaselineName[] = ['scan', 'track-while-scan', 'adaptive-revisit', 'scan-and-confirm'];

/** A baseline that points the radars itself, with no manager. */
export function steeredBaseline(
  scenario: Scenario,
  name: BaselineName,
  run: number,
  simulation: Simulation,
): Scheduler {
  const { radars, truth } = simulation;
  const shared = { scenario, random: new Random(scenario.seed, run, DRAWS.randomOrder), visits: new WeakMap() };
  const steerings = radars.map((radar, index): ((tracks: Track[], tick: number) => Order[]) => {
    const array = simulation.arrays[index];
    const baseline = array && new ArrayBaseline(scenario, name as ArrayBaselineName, array);
    if (baseline) return (tracks, tick) => baseline.orders(tracks, tick);
    // Beside an array, any other radar takes its tracks in turn.
    const steer = BASELINES[isArrayBaseline(name) ? 'round-robin' : name]({
      ...shared,
      radar,
      phase: index / radars.length,
    });
    return (tracks, tick) => [
      isArrayBaseline(name) ? { ...steer(tracks, tick), radar: radar.id } : steer(tracks, tick),
    ];
  });
  const orders = (): Orders => {
    const looks = steerings.flatMap((steer) => steer(simulation.tracks, truth.tick + 1));
    return { next: looks[0]?.targets[0] ?? null, looks };
  };
  return { plan: orders, tick: orders };
}
