import type { JSX } from 'preact';
import type { TrainedSegment } from '../../micro/training.js';
import { mean } from '../../simulation/statistics.js';
import { missionPath } from '../api.js';
import { Chart } from '../chart.js';
import { useResource } from '../hooks.js';
import type { ListedMission } from '../use-missions.js';

type Figure = 'cost' | 'bestFixedCost' | 'meanDwell' | 'bestFixedDwell';

/** What training made of the `gain` family's three weights. */
function Weights({ segments }: { segments: TrainedSegment[] }): JSX.Element {
  const kept = segments.filter(({ parameters }) => parameters.every((theta) => theta === 1)).length;
  const where = segments.length > 1 ? ` in ${kept} of ${segments.length} segments` : '';
  return (
    <p class="notice">
      {kept === 0 ? (
        "Training found better weights than the built-in rule's. "
      ) : (
        <>
          <b>Training returned θ = (1, 1, 1){where}.</b> That is no fault: it means that the built-in rule could not be
          beaten.{' '}
        </>
      )}
      The built-in rule looks one tick ahead, and gives the three terms of its gain the weights θ = (1, 1, 1).
    </p>
  );
}

export function PolicyPanel({ listed }: { listed: ListedMission }): JSX.Element {
  const { id, revision, policy } = listed;
  const bank = useResource<{ family: string; segments: TrainedSegment[] }>(
    missionPath(id, '/policy'),
    revision + policy.status,
  );
  const segments = bank?.segments ?? [];
  const column = (figure: Figure): number[] => segments.map((segment) => segment[figure]);
  const average = (figure: Figure, digits: number): string => mean(column(figure)).toFixed(digits);
  const lines = [
    { label: `${bank?.family} policy`, values: column('cost') },
    { label: 'best fixed dwell', values: column('bestFixedCost') },
  ];

  return (
    <div class="policy">
      <section class="panel" aria-label="Policy">
        <h2>Policy of {id}</h2>
        <p class="hint">
          The policy says when a dwell, a run of looks at one target, should end. One is trained for each segment of the
          platform's path. The strategy <code>revisit</code> has its own rule, and needs none.
        </p>
        {policy.status === 'training' && (
          <p>Training, {Math.round(100 * policy.progress)}% done. Streams use the built-in rule meanwhile.</p>
        )}
        {policy.error && <p class="error">✕ {policy.error}</p>}
        {segments.length > 0 && (
          <p>
            On paths it was not trained on, the policy costs <b>{average('cost', 3)}</b> with a mean dwell of{' '}
            {average('meanDwell', 1)} ticks. The best fixed dwell, {average('bestFixedDwell', 1)} ticks, costs{' '}
            <b>{average('bestFixedCost', 3)}</b>. Lower is better.
          </p>
        )}
        {segments.length > 0 && bank?.family === 'gain' && <Weights segments={segments} />}
      </section>
      {segments.length > 1 && (
        <Chart title="Cost by segment" note="lower is better" x={segments.map(({ index }) => index)} lines={lines} />
      )}
    </div>
  );
}
