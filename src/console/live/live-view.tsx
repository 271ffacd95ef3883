import { Fragment, type JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { Source, WatchFrame } from '../../wire/schemas/watch.js';
import { missionPath, type Access } from '../api.js';
import { formatSeconds } from '../format.js';
import { useResource } from '../hooks.js';
import { siteOf } from '../map/site.js';
import type { ListedMission } from '../use-missions.js';
import { operatorOf } from './camera-controls.js';
import { ConnectPanel } from './connect-panel.js';
import type { Finding } from './findings.js';
import { HealthPanel } from './health-panel.js';
import { HistoryCharts } from './history-charts.js';
import { LiveMap } from './live-map.js';
import { SensorsPanel } from './sensors-panel.js';
import { isOthersRun, isOwnRun, OWN_RUN, sourceName } from './sources.js';
import { TrackDetails } from './track-details.js';
import { TrackList } from './track-list.js';
import { useWatch, type Watch } from './use-watch.js';

const STALE_SECONDS = 2;
const STALE_TICKS = 3;

/** Why the picture is out of date, if it is. A simulation that ends is no fault. */
function silenceOf({ link, frame, age, sources }: Watch, status: MissionStatus | undefined): Finding | undefined {
  if (!frame) return undefined;
  const cause = `The picture is ${formatSeconds(age)} old.`;
  if (link !== 'open') return { tone: 'bad', title: 'The console has lost the service', cause };
  if (frame.source.simulated && !sources.some(({ id }) => id === frame.source.id))
    return { tone: 'note', title: 'The simulation has stopped', cause, gauge: 'rate' };
  const patience = Math.max(STALE_SECONDS, STALE_TICKS * (status?.config.radar?.tickSeconds ?? 0));
  return age > patience ? { tone: 'bad', title: 'The tracker has stopped sending', cause, gauge: 'rate' } : undefined;
}

/** "Live" has no colour of its own: it says that frames come, and not that all is well. */
function LinkBadge({ watch, silence, paused }: { watch: Watch; silence?: Finding; paused: boolean }): JSX.Element {
  const [tone, text] = ((): string[] => {
    if (watch.link === 'lost') return ['bad', '✕ Disconnected'];
    if (watch.link === 'connecting') return ['', '… Connecting'];
    if (!watch.frame) return ['', '○ No tracker connected'];
    if (paused) return ['warn', 'Paused'];
    if (silence?.tone === 'note') return ['', '○ Stopped'];
    return silence ? ['warn', '△ Stale'] : ['', '● Live'];
  })();
  return (
    <span class={`badge ${tone}`} role="status">
      {text}
    </span>
  );
}

function SourcePicker({ watch, onPick }: { watch: Watch; onPick: (source: Source | undefined) => void }): JSX.Element {
  const { sources, chosen, frame } = watch;
  const listed = (wanted: string): Source | undefined => sources.find(({ id }) => id === wanted);
  return (
    <label class="inline">
      Source
      <select value={chosen?.id ?? ''} onChange={({ currentTarget }) => onPick(listed(currentTarget.value))}>
        <option value="">{frame && !chosen ? `any: ${sourceName(frame.source)}` : 'any'}</option>
        {sources.map((one) => (
          <option key={one.id} value={one.id}>
            {sourceName(one)}
          </option>
        ))}
        {chosen && !listed(chosen.id) && <option value={chosen.id}>{sourceName(chosen)}, not connected</option>}
      </select>
    </label>
  );
}

function Strategy({ frame: { strategy, ticks } }: { frame: WatchFrame }): JSX.Element {
  return (
    <span class="hint strategy">
      Strategy <b>{strategy ?? "the tracker's own"}</b>
      {strategy !== 'revisit' && ticks.at(-1)?.policy === 'provisional' && ', with the provisional policy'}
    </span>
  );
}

interface Props {
  listed: ListedMission;
  status?: MissionStatus;
  access?: Access;
  /** It keeps watching behind the other pages. */
  hidden: boolean;
  /** This tab is running a simulation of the mission. */
  simulating: boolean;
  /** The simulation's controls, told whether a real tracker is connected. */
  simulation: (realTracker: boolean) => JSX.Element;
}

export function LiveView({ listed, status, access, hidden, simulating, simulation }: Props): JSX.Element {
  const [source, setSource] = useState<Source>();
  const [selected, setSelected] = useState<TrackId>();
  const [paused, setPaused] = useState<Watch>();
  const [connecting, setConnecting] = useState(false);
  const watch = useWatch(listed.id, source);
  const roads = useResource<{ lines: number[][] }>(status?.roads && missionPath(listed.id, '/roads'), listed.revision);
  const site = useMemo(() => siteOf(status), [status]);
  const { frame, tracks, history } = paused ?? watch;
  const silence = silenceOf(watch, status);
  const shown = hidden ? undefined : frame;
  const isGuest = frame !== undefined && isOthersRun(frame.source);
  const operate = frame && access?.role === 'operator' && !isGuest ? operatorOf(listed.id, frame) : undefined;
  const realTracker = watch.sources.some(({ simulated }) => !simulated);
  const pick = (next: Source | undefined): void => {
    setSource(next);
    setPaused(undefined);
    setSelected(undefined);
  };
  useEffect(() => {
    if (simulating) pick({ ...OWN_RUN });
  }, [simulating]);
  // The last picture of one's own run stays, until there is a real one to show.
  useEffect(() => {
    if (!simulating && realTracker && source && isOwnRun(source)) pick(undefined);
  }, [simulating, realTracker]);

  const tools = (
    <>
      {frame && (
        <button
          title="Holds the picture. The tracker goes on, and so does its health."
          onClick={() => setPaused(paused ? undefined : watch)}
        >
          {paused ? 'Resume' : 'Pause'}
        </button>
      )}
      <LinkBadge watch={watch} silence={silence} paused={paused !== undefined} />
      {frame?.source.simulated && (
        <strong class="badge warn">{isGuest ? 'Simulated in another console' : 'Simulated'}</strong>
      )}
    </>
  );
  return (
    <div class={`live ${frame ? '' : 'empty'} ${silence && !paused ? 'outdated' : ''}`} hidden={hidden}>
      <div class="toolbar">
        {(frame || source) && <SourcePicker watch={watch} onPick={pick} />}
        {frame?.sensors && <Strategy frame={frame} />}
        {frame && (
          <button class="link" onClick={() => setConnecting(!connecting)}>
            {connecting ? 'Back to the tracks' : 'How to connect'}
          </button>
        )}
        {simulation(realTracker)}
      </div>
      {shown && status && <HealthPanel frame={watch.frame ?? shown} status={status} silence={silence} />}
      <LiveMap
        site={site}
        roads={roads?.lines}
        frame={frame}
        tracks={tracks}
        ticks={history.ticks}
        selected={selected}
        onSelect={setSelected}
        tools={tools}
      />
      <div class="side">
        {(!frame || connecting) && status && <ConnectPanel status={status} keyed={access?.keyed ?? false} />}
        {shown && !connecting && (
          // Keyed, so that an order to one stream is not undone on the next.
          <Fragment key={shown.source.id}>
            <SensorsPanel frame={shown} tracks={tracks} site={site} operate={operate} selected={selected} />
            <TrackList frame={shown} tracks={tracks} selected={selected} onSelect={setSelected} />
            {selected !== undefined && (
              <TrackDetails
                id={selected}
                frame={shown}
                operate={operate}
                tracks={tracks}
                site={site}
                onClose={() => setSelected(undefined)}
              />
            )}
          </Fragment>
        )}
      </div>
      {shown && status && (
        <HistoryCharts
          held={paused !== undefined}
          history={history}
          frame={shown}
          tracks={tracks}
          status={status}
          selected={selected}
        />
      )}
    </div>
  );
}
