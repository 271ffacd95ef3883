import { Random } from '../../math/random.js';
import type { Dwell } from '../../micro/dwell.js';
import { exactCosts } from '../../micro/exact-costs.js';
import { Policy } from '../../micro/policy.js';
import { drawStart } from '../../micro/starts.js';
import { segmentScene, trainingSettings, trainSegment } from '../../micro/training.js';
import { EXAMPLE_MISSION } from '../../store/document.js';
import { resolveMission } from '../../missions/resolve.js';
import { mean } from '../statistics.js';
import { range, type Finding } from './experiment.js';

const DETECTION_PROBABILITIES = [0.6, 0.75, 0.9];
const HORIZON = 12;
const TOLERANCE = 0.002;

/** Mean expected costs: the optimum, gain, quadratic, and the one fixed dwell that is best over all the starts. */
function meanCosts(detectionProbability: number, segments: number[], startsEach: number): number[] {
  const config = { ...structuredClone(EXAMPLE_MISSION), radar: { detectionProbability }, dwell: { maxTicks: HORIZON } };
  const settings = trainingSettings(resolveMission(config).mission);
  const costs = segments.flatMap((segment) => {
    const rules = (['gain', 'quadratic'] as const).map((family) => {
      const trained = trainSegment({ ...settings, policy: { ...settings.policy, family } }, segment);
      const policy = new Policy(settings, { family, segments: [trained] });
      return (dwell: Dwell): boolean => policy.stops(policy.score(dwell, 0));
    });
    // Training draws from the mission's seed, so it has seen none of these starts.
    const random = new Random(-1, segment);
    return range(startsEach).map(() =>
      exactCosts(settings, drawStart(settings, segmentScene(settings, segment), random), rules),
    );
  });
  const fixed = Math.min(...range(HORIZON).map((n) => mean(costs.map((cost) => cost.fixed[n]))));
  return [
    mean(costs.map(({ optimal }) => optimal)),
    ...[0, 1].map((n) => mean(costs.map(({ rules }) => rules[n]))),
    fixed,
  ];
}

export function optimum(quick: boolean): Finding {
  const segments = quick ? [7] : [7, 25, 43, 61];
  const startsEach = quick ? 12 : 50;
  const costs = DETECTION_PROBABILITIES.map((pd) => meanCosts(pd, segments, startsEach));
  const series = ['gain', 'quadratic', 'best fixed dwell'].map((label, n) => ({
    label,
    values: costs.map((row) => row[n + 1] - row[0]),
  }));
  return {
    title: 'Stopping cost beside the exact optimum',
    table: [
      ['expected cost at pd', ...DETECTION_PROBABILITIES.map(String)],
      ['optimum', ...costs.map(([optimal]) => optimal.toFixed(5))],
      ...series.map(({ label, values }) => [`${label}, above it`, ...values.map((value) => value.toFixed(5))]),
    ],
    notes: [
      `Queue dwells of at most ${HORIZON} ticks, from ${segments.length * startsEach} starts not trained on. Each expectation is exact.`,
    ],
    plots: [
      {
        title: 'Cost above the optimum',
        xLabel: 'detection probability',
        yLabel: 'excess cost',
        x: DETECTION_PROBABILITIES,
        series,
      },
    ],
    claims: [{ claim: `gain is within ${TOLERANCE} of the optimum`, holds: Math.max(...series[0].values) < TOLERANCE }],
  };
}
