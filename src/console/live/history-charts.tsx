import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { RADIANS, wrap } from '../../math/angles.js';
import { PURPOSES } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { Chart, LIMIT_PEN, SELECTED_PEN, type Line } from '../chart.js';
import { shortId } from '../format.js';
import type { History } from './history.js';
import { Timeline } from './timeline.js';
import type { ShownTrack } from './tracks.js';

const MOST_LINES = 4;

/** Charts of 20 s need not be drawn with every frame, and cost more than the map. */
const REDRAW_MS = 400;

interface Props {
  history: History;
  frame: WatchFrame;
  tracks: ShownTrack[];
  status: MissionStatus;
  selected?: TrackId;
}

const times = ({ samples }: History): number[] => samples.map(({ time }) => time);

function trackLine({ samples }: History, id: TrackId, figure: 'logDet' | 'error' | 'unseenSeconds'): Line {
  return { label: shortId(id), values: samples.map(({ tracks }) => tracks.get(id)?.[figure] ?? null) };
}

/** The selected track's line, and the mission's limit, where there are any. */
function extras(
  { history, selected }: Props,
  figure: 'error' | 'unseenSeconds',
  label: string,
  limit?: number,
): Line[] {
  return [
    ...(selected === undefined ? [] : [{ ...trackLine(history, selected, figure), pen: SELECTED_PEN }]),
    ...(limit === undefined ? [] : [{ label, values: history.samples.map(() => limit), pen: LIMIT_PEN }]),
  ];
}

/** ln|P| of the selected track and of a few from the head of the queue, which keep their lines while they last. */
function LogDetChart({ history, tracks, selected }: Props): JSX.Element {
  const charted = useRef<TrackId[]>([]);
  const present = history.samples.at(-1)?.tracks;
  const candidates = [...charted.current, ...tracks.slice(0, MOST_LINES).map(({ id }) => id)];
  charted.current = [...new Set(candidates)].filter((id) => present?.has(id)).slice(0, MOST_LINES);
  const lines = [...new Set([...charted.current, ...(selected === undefined ? [] : [selected])])].map((id) => ({
    ...trackLine(history, id, 'logDet'),
    pen: id === selected ? SELECTED_PEN : undefined,
  }));
  return <Chart title="Uncertainty" note="ln|P|" x={times(history)} xUnit=" s" lines={lines} />;
}

function ScoreChart({ history: { ticks } }: Props): JSX.Element {
  const judged = (key: 'score' | 'threshold'): (number | null)[] =>
    ticks.map((tick) => (tick.reason === 'idle' || tick.reason === 'track-lost' ? null : tick[key]));
  const lines = [
    { label: 'score', values: judged('score') },
    { label: 'threshold', values: judged('threshold') },
  ];
  // A first look scores many times the threshold, and would flatten the crossings on a linear scale.
  const linearWithin = 10 ** Math.floor(Math.log10(ticks.at(-1)?.threshold ?? 0)) || 1;
  return (
    <Chart
      title="Stopping score"
      note="the policy stops where they cross"
      scale="arcsinh"
      linearWithin={linearWithin}
      x={ticks.map(({ elapsed }) => elapsed)}
      xUnit=" s"
      lines={lines}
    />
  );
}

function ErrorChart(props: Props): JSX.Element {
  const { history, status } = props;
  const lines = [
    {
      label: status.assets.length > 0 ? 'RMS, weighted by threat' : 'RMS',
      values: history.samples.map(({ weightedError }) => weightedError),
    },
    { label: 'worst', values: history.samples.map(({ worstError }) => worstError) },
    ...extras(props, 'error', 'goal', status.config.targets?.accuracy),
  ];
  const note = 'metres, by covariance';
  return <Chart title="Position error" note={note} scale="from-zero" x={times(history)} xUnit=" s" lines={lines} />;
}

function UnseenChart(props: Props): JSX.Element {
  const { history, status } = props;
  const lines = [
    { label: 'longest', values: history.samples.map(({ longestUnseen }) => longestUnseen) },
    ...extras(props, 'unseenSeconds', 'bound on looks', status.config.dwell?.maxRevisitSeconds),
  ];
  return <Chart title="Time unseen" note="seconds" scale="from-zero" x={times(history)} xUnit=" s" lines={lines} />;
}

/** A dot for each look. A sensor's bearings are kept about their mean, so a sector across north is in one piece. */
function BearingChart({ history: { ticks }, frame }: Props): JSX.Element {
  const lines = frame.sensors!.slice(0, MOST_LINES).flatMap((_, sensor) => {
    const looks = ticks.map(({ looks }) => looks.at(sensor));
    const angles = looks.flatMap((look) => look?.bearingDeg ?? []).map((degrees) => degrees * RADIANS);
    const [east, north] = [Math.sin, Math.cos].map((part) => angles.reduce((sum, angle) => sum + part(angle), 0));
    const mean = Math.atan2(east, north);
    const unwrapped = (degrees: number): number => (mean + wrap(degrees * RADIANS - mean)) / RADIANS;
    return PURPOSES.filter((purpose) => purpose !== 'idle' && frame.sensors![sensor].shares[purpose] > 0).map(
      (purpose): Line => ({
        label: purpose,
        pen: { colour: purpose, dots: true },
        values: looks.map((look) => (look?.purpose === purpose ? unwrapped(look.bearingDeg!) : null)),
      }),
    );
  });
  const names = frame.sensors!.slice(0, MOST_LINES).map(({ id }) => shortId(id));
  const x = ticks.map(({ elapsed }) => elapsed);
  return (
    <Chart
      title="Bearings"
      note={lines.length > 0 ? names.join(', ') : 'no looks yet'}
      scale="bearing"
      x={x}
      xUnit=" s"
      lines={lines}
    />
  );
}

/** The thesis's strategies are judged by their stopping rule. `revisit` is judged by the errors that it leaves. */
function Charts(props: Props): JSX.Element {
  const { history, frame, status, selected } = props;
  const revisits = frame.strategy === 'revisit';
  const hasBeams = status.sensors.some(({ radar }) => (radar.beamWidthDeg ?? radar.slewRateDeg) !== undefined);
  const Third = !revisits ? ScoreChart : hasBeams ? BearingChart : UnseenChart;
  return (
    <div class="charts">
      {frame.sensors && <Timeline ticks={history.ticks} selected={selected} revisits={revisits} />}
      {revisits || !frame.sensors ? <ErrorChart {...props} /> : <LogDetChart {...props} />}
      {frame.sensors && <Third {...props} />}
    </div>
  );
}

/** Held charts are those of the very frame that is held. */
export function HistoryCharts({ held, ...props }: Props & { held: boolean }): JSX.Element {
  const { frame, status, selected } = props;
  const beat = held ? frame : Math.floor(performance.now() / REDRAW_MS);
  return useMemo(() => <Charts {...props} />, [beat, frame.source.id, frame.strategy, status, selected]);
}
