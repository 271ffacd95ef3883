import { Random } from '../../math/random.js';
import { cloneDwell, DwellDynamics, startDwell, type Dwell } from '../../micro/dwell.js';
import { Paths } from '../../micro/paths.js';
import { FAMILIES } from '../../micro/policy.js';
import { drawCovariance } from '../../micro/starts.js';
import { StoppingCost } from '../../micro/stopping-cost.js';
import { trainingSettings, trainSegment, type TrainingSettings } from '../../micro/training.js';
import type { FamilyName } from '../../model/mission.js';
import { platformAt } from '../../model/platform.js';
import { TRACK_SIZE } from '../../model/track.js';
import type { Scenario } from '../scenario.js';
import { mean } from '../statistics.js';
import { firstEstimate } from '../tracker.js';
import { Truth } from '../truth.js';
import { range, rises, shippedScenario, type Finding } from './experiment.js';

/** In units of cost: a sixteenth of one tick's. */
const MATCHES = 0.05;

function settingsFor(
  { mission }: Scenario,
  operatingCost: number,
  pd: number,
  family: FamilyName = 'gain',
): TrainingSettings {
  const base = trainingSettings(mission);
  const radar = { ...base.radar, detectionProbability: pd };
  return { ...base, radar, dwell: { ...base.dwell, operatingCost }, policy: { ...base.policy, family } };
}

/** The four targets at the start of the pass, with the scenario's starting errors or, given `random`, drawn ones. */
function start(scenario: Scenario, random?: Random): Dwell {
  const { mission } = scenario;
  const platform = platformAt(mission.platform, 0);
  const data = Float64Array.from(
    new Truth(scenario, 0).targets.flatMap(({ estimate }) => [...firstEstimate(scenario, estimate)]),
  );
  if (random) for (let at = 0; at < data.length; at += TRACK_SIZE) drawCovariance(mission, platform, data, at, random);
  return startDwell(data, mission.policy.allocation!, platform);
}

/** For each start, the trained policy's expected cost and that of the start's own best fixed dwell. */
function costsByStart(settings: TrainingSettings, starts: Dwell[], paths: number): { policy: number; fixed: number }[] {
  const { parameters } = trainSegment(settings, 0);
  return starts.map((dwell, index) => {
    const simulated = new Paths(
      settings,
      FAMILIES[settings.policy.family],
      paths,
      () => cloneDwell(dwell),
      new Random(521, index),
    );
    return { policy: simulated.evaluate(parameters).cost, fixed: simulated.bestFixed().cost };
  });
}

export function flyBy(quick: boolean): Finding {
  const scenario = shippedScenario('fly-by');
  const random = new Random(521);
  const starts = range(quick ? 10 : 100).map(() => start(scenario, random));
  const operatingCosts = quick ? [0.4, 0.8] : [0.2, 0.4, 0.6, 0.8, 1];
  const surface = [0.5, 0.75, 1].map((pd) => ({
    label: `pd ${pd}`,
    values: operatingCosts.map((c) =>
      mean(costsByStart(settingsFor(scenario, c, pd), starts, 32).map(({ policy }) => policy)),
    ),
  }));
  const [gain, quadratic] = (['gain', 'quadratic'] as const).map((family) => {
    const costs = costsByStart(settingsFor(scenario, 0.8, 0.75, family), starts, 256);
    return costs.map(({ policy, fixed }) => policy - fixed).sort((a, b) => a - b);
  });
  const summary = (excess: number[]): string =>
    `${mean(excess).toFixed(3)} on average and ${Math.max(...excess).toFixed(3)} at worst`;

  return {
    title: 'Fly-by (5.2.1)',
    table: [
      ['cost of gain at c', ...operatingCosts.map(String)],
      ...surface.map(({ label, values }) => [label, ...values.map((value) => value.toFixed(2))]),
    ],
    notes: [
      `At c 0.8 and pd 0.75, over ${starts.length} starts, the cost less that of each start's own best fixed dwell is ${summary(gain)} for gain.`,
      `For quadratic, the thesis's own policy, it is ${summary(quadratic)}.`,
    ],
    plots: [
      {
        title: 'Cost of the trained policy (Fig. 5.5)',
        xLabel: 'operating cost c',
        yLabel: 'mean cost',
        x: operatingCosts,
        series: surface,
      },
      {
        title: "Cost above each start's best fixed dwell (Fig. 5.6)",
        xLabel: 'starts, in order',
        yLabel: 'excess cost',
        x: range(starts.length, 1),
        series: [
          { label: 'gain', values: gain },
          { label: 'quadratic', values: quadratic },
        ],
      },
    ],
    claims: [
      { claim: 'Cost rises with c', holds: surface.every(({ values }) => rises(values)) },
      {
        claim: 'Cost falls with pd',
        holds: operatingCosts.every((_, n) => rises(surface.map(({ values }) => -values[n]))),
      },
      { claim: `gain matches the best fixed dwell of each start, to ${MATCHES}`, holds: Math.max(...gain) < MATCHES },
    ],
  };
}

export function fixedDwell(): Finding {
  const scenario = shippedScenario('fly-by');
  const model = settingsFor(scenario, 0, 1);
  const dwell = start(scenario);
  const dynamics = new DwellDynamics(model);
  const stopping = new StoppingCost(model);
  const ticks = range(30, 1);
  const stoppingCosts = ticks.map(() => {
    dynamics.tick(dwell, () => true);
    stopping.assess(dwell);
    return stopping.cost;
  });
  const series = [0.5, 0.6, 0.7, 0.8, 0.9, 1].map((c) => ({
    label: `c ${c}`,
    values: stoppingCosts.map((cost, n) => n * c + cost),
  }));
  const best = series.map(({ values }) => values.indexOf(Math.min(...values)) + 1);
  const { position, velocity } = scenario.initialError;
  return {
    title: 'Fixed dwell (Fig. 4.3)',
    table: [
      ['best dwell at', ...series.map(({ label }) => label)],
      ['here', ...best.map(String)],
      ['as printed', '13', '10', '8', '7', '6', '6'],
    ],
    notes: [
      `The thesis does not give its starting covariance, so its values are no target. Here σ is ${position} m and ${velocity} m/s.`,
    ],
    plots: [{ title: 'Cost of a fixed dwell with pd 1', xLabel: 'dwell τ (ticks)', yLabel: 'cost', x: ticks, series }],
    claims: [
      {
        claim: 'The best dwell falls as c rises',
        holds: best.at(-1)! < best[0] && best.every((tau, n) => n === 0 || tau <= best[n - 1]),
      },
    ],
  };
}
