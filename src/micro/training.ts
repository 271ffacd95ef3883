import { Random } from '../math/random.js';
import type { DwellModel, Mission, PlatformPath, PolicySettings, RadarSettings } from '../model/mission.js';
import { segmentCenter } from '../model/platform.js';
import { Paths } from './paths.js';
import { FAMILIES } from './policy.js';
import { spsa } from './spsa.js';
import { drawStart, type Scene } from './starts.js';

/** All that a policy bank depends on. */
export interface TrainingSettings extends DwellModel {
  platform: PlatformPath;
  policy: PolicySettings;
  sceneCenter: number[];
}

export interface TrainedSegment {
  index: number;
  parameters: number[];
  /** Mean cost and dwell in ticks, on paths that took no part in training. */
  cost: number;
  meanDwell: number;
  /** The same for the fixed dwell that does best on those paths. */
  bestFixedCost: number;
  bestFixedDwell: number;
  /** Cost on the training paths as SPSA went on (Fig. 4.4). */
  trace: number[];
}

/** Metres. Coarse, so that moving an asset seldom calls for new training. */
const SCENE_GRID = 5000;

/** These say what a look brings. A beam's width, drive and coverage only say whether it is made. */
const TRAINED_RADAR = new Set([
  'tickSeconds',
  'rangeSigma',
  'azimuthSigmaDeg',
  'rangeRateSigma',
  'detectionProbability',
  'looksPerTick',
  'referenceRange',
]);

/** Long horizons get fewer paths, to bound time and memory. */
const TICKS_PER_SET = 20_000;
const PATHS = { least: 96, most: 256 };

/** The centre of the orbit, or else the grid point nearest the middle of the assets. */
function sceneCenter({ platform, assets }: Mission): number[] {
  if (platform.path === 'orbit') return platform.center;
  if (assets.length === 0) return [0, 0];
  return [0, 1].map((axis) => {
    const mean = assets.reduce((sum, asset) => sum + asset.position[axis], 0) / assets.length;
    return Math.round(mean / SCENE_GRID) * SCENE_GRID + 0; // + 0 turns −0 into 0
  });
}

export function trainingSettings(mission: Mission): TrainingSettings {
  const { platform, policy } = mission;
  const radar = Object.fromEntries(
    Object.entries(mission.radar).filter(([key]) => TRAINED_RADAR.has(key)),
  ) as unknown as RadarSettings;
  const targets = { accelerationSigma: mission.targets.accelerationSigma };
  const { operatingCost, alpha, beta, aggregate, minTicks, maxTicks } = mission.dwell;
  const dwell = { operatingCost, alpha, beta, aggregate, minTicks, maxTicks };
  return { radar, targets, platform, dwell, policy, sceneCenter: sceneCenter(mission) };
}

export function segmentScene(settings: TrainingSettings, index: number): Scene {
  const shares = settings.policy.allocation;
  const total = shares?.reduce((sum, share) => sum + share) ?? 1;
  return {
    center: settings.sceneCenter,
    platform: segmentCenter(settings.platform, index),
    allocation: shares?.map((share) => share / total),
  };
}

/** Whether the challenger's cost is lower by three standard errors of the difference, path by path. */
function clearlyBeats(paths: Paths, challenger: number[], incumbent: number[]): boolean {
  const a = new Float64Array(paths.count);
  const b = new Float64Array(paths.count);
  const mean = paths.evaluate(challenger, a).cost - paths.evaluate(incumbent, b).cost;
  const squares = a.reduce((sum, cost, path) => sum + (cost - b[path] - mean) ** 2, 0);
  return mean < (-3 * Math.sqrt(squares)) / paths.count;
}

function lowest<Item>(items: Item[], count: number, cost: (item: Item) => number): Item[] {
  const ranked = items.map((item) => ({ item, cost: cost(item) })).sort((a, b) => a.cost - b.cost);
  return ranked.slice(0, count).map(({ item }) => item);
}

/** Trains one segment by random search and SPSA. The result depends on the arguments alone. */
export function trainSegment(settings: TrainingSettings, index: number): TrainedSegment {
  const family = FAMILIES[settings.policy.family];
  const { search } = family;
  const scene = segmentScene(settings, index);
  const bearing = Math.atan2(scene.platform[2] - scene.center[1], scene.platform[0] - scene.center[0]);
  const parametersAt = (point: number[]): number[] => search.parameters(point, bearing);

  const count = Math.max(PATHS.least, Math.min(PATHS.most, Math.round(TICKS_PER_SET / settings.dwell.maxTicks)));
  const simulate = (size: number, ...keys: number[]): Paths => {
    const random = new Random(settings.policy.seed, ...keys);
    return new Paths(settings, family, size, () => drawStart(settings, scene, random), random);
  };
  const costOn = (paths: Paths) => (point: number[]) => paths.evaluate(parametersAt(point)).cost;

  const random = new Random(settings.policy.seed, index);
  const trainingCost = costOn(simulate(search.trainingShare * count, index, 0));
  const draws = Array.from({ length: search.draws }, () => search.draw(random));
  const starts = lowest(search.incumbent ? [search.incumbent, ...draws] : draws, search.starts, trainingCost);
  const descents = starts.map((start) => spsa(trainingCost, start, search.iterations, random));

  const heldOut = simulate(count, index, 1);
  const [best] = lowest(descents, 1, ({ point }) => costOn(heldOut)(point));
  const trained = parametersAt(best.point);
  const incumbent = search.incumbent && parametersAt(search.incumbent);
  const parameters = incumbent && !clearlyBeats(heldOut, trained, incumbent) ? incumbent : trained;

  // The same draws for every segment, so that their costs differ by geometry and not by chance.
  const fresh = simulate(count);
  const { cost, meanDwell } = fresh.evaluate(parameters);
  const fixed = fresh.bestFixed();
  const trace = best.trace.map((value) => Number(value.toPrecision(7)));
  return { index, parameters, cost, meanDwell, bestFixedCost: fixed.cost, bestFixedDwell: fixed.meanDwell, trace };
}
