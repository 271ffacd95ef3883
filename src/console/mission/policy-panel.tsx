import type { JSX } from 'preact';
import type { TrainedSegment } from '../../micro/training.js';
import { mean } from '../../simulation/statistics.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import { missionPath } from '../api.js';
import { Chart } from '../chart.js';
import { useResource } from '../hooks.js';
import type { ListedMission } from '../use-missions.js';

type Figure = 'cost' | 'bestFixedCost' | 'meanDwell' | 'bestFixedDwell';

export function PolicyPanel({ listed, status }: { listed: ListedMission; status?: MissionStatus }): JSX.Element {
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
        <h2>Policy</h2>
        {policy.status === 'training' && (
          <p>Training, {Math.round(100 * policy.progress)}% done. Streams use the provisional policy meanwhile.</p>
        )}
        {policy.error && <p class="error">✕ {policy.error}</p>}
        {segments.length > 0 && (
          <p>
            On paths it was not trained on, the policy costs <b>{average('cost', 3)}</b> with a mean dwell of{' '}
            {average('meanDwell', 1)} ticks. The best fixed dwell, {average('bestFixedDwell', 1)} ticks, costs{' '}
            <b>{average('bestFixedCost', 3)}</b>. Lower is better.
          </p>
        )}
        {status?.warnings.map(({ detail }) => (
          <p key={detail}>△ {detail}</p>
        ))}
      </section>
      {segments.length > 0 && (
        <Chart title="Cost per segment" x={segments.map(({ index }) => index)} xLabel="segment" lines={lines} />
      )}
    </div>
  );
}
