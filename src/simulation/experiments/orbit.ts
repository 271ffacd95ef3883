import { logDet } from '../../math/sym4.js';
import { Policy } from '../../micro/policy.js';
import { trainingSettings, trainSegment } from '../../micro/training.js';
import { segmentCount } from '../../model/platform.js';
import { COVARIANCE } from '../../model/track.js';
import { localScheduler } from '../contenders.js';
import type { Plot } from '../report/section.js';
import { runScenario } from '../run.js';
import { range, shippedScenario, type Finding } from './experiment.js';

const CLOSE_UP_TICKS = 100;

export async function orbit(quick: boolean): Promise<Finding> {
  const scenario = shippedScenario('orbit');
  const { mission, targets, ticks } = scenario;
  const settings = trainingSettings(mission);
  const train = (): ConstructorParameters<typeof Policy>[1] => {
    return {
      family: 'gain',
      segments: range(segmentCount(mission.platform)).map((index) => trainSegment(settings, index)),
    };
  };
  const active = { mission, policy: new Policy(mission, quick ? undefined : train()) };

  const histories = targets.map((): number[] => []);
  const segments = new Set<number>();
  const { meanDwellTicks } = await runScenario(
    scenario,
    0,
    (simulation) => localScheduler(scenario, active, 'uncertainty', 0, simulation),
    ({ followed }, reply) => {
      segments.add(reply.segment!);
      followed.forEach(({ track }, slot) => histories[slot].push(logDet(track!.estimate, COVARIANCE)));
    },
  );

  const halves = histories.map((values) =>
    [values.slice(0, ticks / 2), values.slice(ticks / 2)].map((half) => Math.max(...half)),
  );
  const teeth = histories.map(
    (values) => values.filter((value, n) => value > values[n - 1] && value > values[n + 1]).length,
  );
  const plot = (title: string, x: number[]): Plot => {
    const series = histories.map((values, slot) => ({
      label: String(targets[slot].id),
      values: x.map((tick) => values[tick]),
    }));
    return { title, xLabel: 'tick', yLabel: 'ln|P|', x, series };
  };
  return {
    title: 'Orbit (5.2.2)',
    table: [
      ['target', 'peaks', 'highest ln|P|, first half', 'second half'],
      ...targets.map(({ id }, slot) => [
        String(id),
        String(teeth[slot]),
        ...halves[slot].map((value) => value.toFixed(2)),
      ]),
    ],
    notes: [
      `${ticks} ticks through ${segments.size} segments, leading with the largest ln|P|. The mean dwell is ${meanDwellTicks.toFixed(2)} ticks.`,
    ],
    plots: [
      plot('Log-determinants, close up (Fig. 5.9)', range(CLOSE_UP_TICKS, ticks / 2)),
      plot(
        'Log-determinants over the orbit',
        range(ticks).filter((tick) => tick % 10 === 0),
      ),
    ],
    claims: [
      {
        claim: 'The log-determinants saw-tooth, with a peak in every 100 ticks or more often',
        holds: teeth.every((count) => count >= ticks / 100),
      },
      {
        claim: 'They stay bounded: none is higher in the second half of the orbit than in the first',
        holds: halves.every(([first, second]) => second <= first),
      },
    ],
  };
}
