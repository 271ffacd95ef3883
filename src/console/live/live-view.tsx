import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { Source } from '../../wire/schemas/watch.js';
import { missionPath } from '../api.js';
import { useResource } from '../hooks.js';
import { MapPanel } from '../map/map-panel.js';
import type { ListedMission } from '../use-missions.js';
import { LogDetChart, ScoreChart } from './history-charts.js';
import { QueuePanel } from './queue-panel.js';
import { SimulationControl } from './simulation-control.js';
import { Timeline } from './timeline.js';
import { TrackDetails } from './track-details.js';
import { useWatch, type Watch } from './use-watch.js';

const STALE_SECONDS = 2;
const STALE_TICKS = 3;

function sourceName({ id, kind, label, simulated }: Source): string {
  if (kind === 'schedule') return 'schedule requests';
  return `${label || 'stream'} (${simulated ? 'simulated' : id})`;
}

function linkState({ link, frame }: Watch, stale: boolean): { tone: string; text: string } {
  if (link === 'lost') return { tone: 'bad', text: '✕ Disconnected' };
  if (link === 'connecting') return { tone: '', text: '… Connecting' };
  if (!frame) return { tone: '', text: '○ No tracker connected' };
  return stale ? { tone: 'warn', text: '△ Stale' } : { tone: 'good', text: '● Live' };
}

interface Props {
  listed: ListedMission;
  status?: MissionStatus;
  /** It keeps watching, and simulating, behind the other pages. */
  hidden: boolean;
}

export function LiveView({ listed, status, hidden }: Props): JSX.Element {
  const [source, setSource] = useState('');
  const [selected, setSelected] = useState<TrackId>();
  const watch = useWatch(listed.id, source);
  const roads = useResource<{ lines: number[][] }>(status?.roads && missionPath(listed.id, '/roads'), listed.revision);
  const { frame, history, sources, age } = watch;
  const stale = age > Math.max(STALE_SECONDS, STALE_TICKS * (status?.config.radar?.tickSeconds ?? 0));
  const { tone, text } = linkState(watch, stale);
  const outdated = frame && (stale || watch.link !== 'open');
  const realTracker = sources.some(({ simulated }) => !simulated);

  return (
    <div class={outdated ? 'live outdated' : 'live'} hidden={hidden}>
      <div class="toolbar">
        <span class={`badge ${tone}`} role="status">
          {text}
        </span>
        {outdated && <span>Last data {Math.round(age)} s ago</span>}
        {frame?.source.simulated && <strong class="badge simulated">SIMULATED DATA</strong>}
        {history.ticks.at(-1)?.policy === 'provisional' && <span class="badge">Provisional policy</span>}
        <label class="inline">
          Source
          <select value={source} onChange={({ currentTarget }) => setSource(currentTarget.value)}>
            <option value="">{frame && !source ? `any: ${sourceName(frame.source)}` : 'any'}</option>
            {sources.map((one) => (
              <option key={one.id} value={one.id}>
                {sourceName(one)}
              </option>
            ))}
            {source && !sources.some(({ id }) => id === source) && <option value={source}>{source} (gone)</option>}
          </select>
        </label>
        <SimulationControl status={status} offered={!realTracker} />
      </div>
      <MapPanel status={status} roads={roads?.lines} frame={frame} selected={selected} onSelect={setSelected} />
      <QueuePanel frame={frame} selected={selected} onSelect={setSelected} />
      <TrackDetails frame={frame} id={selected} />
      <div class="charts">
        <Timeline ticks={history.ticks} selected={selected} />
        <LogDetChart history={history} frame={frame} selected={selected} />
        <ScoreChart history={history} />
      </div>
    </div>
  );
}
