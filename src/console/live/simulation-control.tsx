import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { messageOf, Problem } from '../../wire/problem.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { MissionConfig } from '../../wire/schemas/mission.js';
import type { StrategyName } from '../../wire/schemas/stream.js';
import { getMission, putMission, type Stored } from '../api.js';
import { singleClick } from '../input.js';
import { usableStrategies } from '../mission/strategies.js';
import { missionOf, SCENES } from './scenes.js';

const GROUPS = [...new Set([...SCENES.values()].map(({ group }) => group))];

/** A simulation that the user has asked for. It outlives the change of mission that a scene brings. */
export interface Run {
  mission: string;
  strategy: StrategyName;
}

/** Someone else may have just added the same scene. */
function addScene(id: string): Promise<Stored> {
  return putMission(id, missionOf(SCENES.get(id)!)).catch((error) => {
    if (error instanceof Problem && error.code === 'precondition-failed') return getMission(id);
    throw error;
  });
}

interface Props {
  status?: MissionStatus;
  /** The ids of all missions. */
  missions: string[];
  readOnly: boolean;
  /** False while a real tracker is connected, so that nobody mistakes one for the other. */
  offered: boolean;
  run?: Run;
  onStored: (stored: Stored) => void;
  onRun: (run: Run | undefined) => void;
}

export function SimulationControl(props: Props): JSX.Element | null {
  const { status, missions, readOnly, offered, run, onStored, onRun } = props;
  const [picked, setScene] = useState<string>();
  const scene = picked ?? (status && SCENES.has(status.id) ? status.id : '');
  const [wanted, setStrategy] = useState(run?.strategy ?? 'revisit');
  const [ending, setEnding] = useState('');
  const running = run !== undefined && run.mission === status?.id;
  const isOwn = scene === '' || scene === status?.id;
  const config = !isOwn ? (SCENES.get(scene)!.mission as MissionConfig) : status?.config;
  const usableBy = (one: MissionConfig | undefined): StrategyName =>
    one && usableStrategies(one).includes(wanted) ? wanted : 'revisit';
  const [strategies, strategy] = [config ? usableStrategies(config) : [], usableBy(status?.config)];
  const isNew = !isOwn && !missions.includes(scene);

  useEffect(() => {
    if (!running) return;
    setEnding('');
    const end = (why: string): void => {
      setEnding(`The simulation ended. ${why}`);
      onRun(undefined);
    };
    // The simulator is loaded only by those who run it.
    const started = import('./simulated-tracker.js')
      .then(({ runSimulatedTracker }) => runSimulatedTracker(status, strategy, end))
      .catch((error) => end(messageOf(error)));
    return () => void started.then((stop) => stop?.());
  }, [running, strategy, status]);

  const start = async (): Promise<void> => {
    try {
      if (isNew) onStored(await addScene(scene));
      onRun({ mission: scene || status!.id, strategy: usableBy(config) });
    } catch (error) {
      setEnding(messageOf(error));
    }
  };

  if (!offered && !running) return null;
  const stops = running && isOwn;
  return (
    <div class="simulation">
      {ending && (
        <span class="error" role="alert">
          {ending}
        </span>
      )}
      {isNew && <span class="hint">Adds the mission {scene}.</span>}
      <label class="inline">
        Scene
        <select value={scene} onChange={({ currentTarget }) => setScene(currentTarget.value)}>
          <option value="">This mission</option>
          {GROUPS.map((name) => (
            <optgroup key={name} label={name}>
              {[...SCENES]
                .filter(([, { group }]) => group === name)
                .map(([id, { title, description }]) => (
                  <option key={id} value={id} title={description} disabled={readOnly && !missions.includes(id)}>
                    {title}
                  </option>
                ))}
            </optgroup>
          ))}
        </select>
      </label>
      <label class="inline" hidden={strategies.length < 2}>
        under
        <select
          aria-label="Strategy to simulate"
          value={usableBy(config)}
          onChange={({ currentTarget }) => setStrategy(currentTarget.value as StrategyName)}
        >
          {strategies.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </label>
      <button
        class={stops ? '' : 'primary'}
        disabled={!status}
        onClick={singleClick(() => (stops ? onRun(undefined) : start()))}
      >
        {stops ? 'Stop the simulation' : 'Run the simulation'}
      </button>
    </div>
  );
}
