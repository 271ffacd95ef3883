import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import { runSimulatedTracker } from './simulated-tracker.js';

const STRATEGIES: Record<StrategyName, string> = {
  queue: 'queue (Protocol 1)',
  revisit: 'revisit',
  uncertainty: 'uncertainty',
  allocation: 'allocation',
};

/** `offered` is false while a real tracker is connected, so that nobody mistakes one for the other. */
export function SimulationControl({
  status,
  offered,
}: {
  status?: MissionStatus;
  offered: boolean;
}): JSX.Element | null {
  const [running, setRunning] = useState(false);
  const [strategy, setStrategy] = useState<StrategyName>('queue');
  const [ending, setEnding] = useState('');

  useEffect(() => {
    if (!running || !status) return;
    setEnding('');
    return runSimulatedTracker(status, strategy, (why) => {
      setEnding(`The simulation ended. ${why}`);
      setRunning(false);
    });
  }, [running, strategy, status]);

  if (!offered && !running) return null;
  return (
    <div class="simulation">
      {ending && <span role="alert">{ending}</span>}
      <label class="inline">
        Strategy
        <select value={strategy} onChange={({ currentTarget }) => setStrategy(currentTarget.value as StrategyName)}>
          {Object.entries(STRATEGIES).map(([name, label]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <button class={running ? '' : 'primary'} disabled={!status} onClick={() => setRunning(!running)}>
        {running ? 'Stop the simulation' : 'Run a simulated scenario'}
      </button>
    </div>
  );
}
