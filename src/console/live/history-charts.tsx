import type { JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { RADIANS, wrap } from '../../math/angles.js';
import { PURPOSES } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { Chart, LIMIT_PEN, SELECTED_PEN, type Line, type TimeAxis } from '../chart.js';
import { nameAmong } from '../names.js';
import { timeAxisOf, type History } from './history.js';
import { Timeline } from './timeline.js';
import type { ShownTrack } from './tracks.js';

const MOST_LINES = 4;

/** Sensors past these take the same colours again, with hollow dots. */
const SENSOR_COLOURS = ['sensor-0', 'sensor-1', 'sensor-2', 'sensor-3'] as const;

/** Charts of 20 s need not be drawn with every frame, and cost more than the map. */
const REDRAW_MS = 400;

interface Props {
  history: History;
  frame: WatchFrame;
  tracks: ShownTrack[];
  status: MissionStatus;
  selected?: TrackId;
  time: TimeAxis;
}

const times = ({ samples }: History): number[] => samples.map(({ time }) => time);

function trackLine(
  { history: { samples }, frame }: Props,
  id: TrackId,
  figure: 'logDet' | 'error' | 'unseenSeconds',
): Line {
  return { label: nameAmong(frame.tracks, id), values: samples.map(({ tracks }) => tracks.get(id)?.[figure] ?? null) };
}

/** The selected track's line, and the mission's limit, where there are any. */
function extras(props: Props, figure: 'error' | 'unseenSeconds', label: string, limit?: number): Line[] {
  const { history, selected } = props;
  return [
    ...(selected === undefined ? [] : [{ ...trackLine(props, selected, figure), pen: SELECTED_PEN }]),
    ...(limit === undefined ? [] : [{ label, values: history.samples.map(() => limit), pen: LIMIT_PEN }]),
  ];
}

/** ln|P| of the selected track and of a few from the head of the queue, which keep their lines while they last. */
function LogDetChart(props: Props): JSX.Element {
  const { history, tracks, selected, time } = props;
  const charted = useRef<TrackId[]>([]);
  const present = history.samples.at(-1)?.tracks;
  const candidates = [...charted.current, ...tracks.slice(0, MOST_LINES).map(({ id }) => id)];
  charted.current = [...new Set(candidates)].filter((id) => present?.has(id)).slice(0, MOST_LINES);
  const lines = [...new Set([...charted.current, ...(selected === undefined ? [] : [selected])])].map((id) => ({
    ...trackLine(props, id, 'logDet'),
    pen: id === selected ? SELECTED_PEN : undefined,
  }));
  return <Chart title="Uncertainty" note="ln|P|" x={times(history)} time={time} lines={lines} />;
}

function ScoreChart({ history: { ticks }, time }: Props): JSX.Element {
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
      time={time}
      lines={lines}
    />
  );
}

function ErrorChart(props: Props): JSX.Element {
  const { history, status, time } = props;
  const lines = [
    {
      label: status.assets.length > 0 ? 'RMS, weighted by threat' : 'RMS',
      values: history.samples.map(({ weightedError }) => weightedError),
    },
    { label: 'worst', values: history.samples.map(({ worstError }) => worstError) },
    ...extras(props, 'error', 'goal', status.config.targets?.accuracy),
  ];
  const note = 'metres, by covariance';
  return <Chart title="Position error" note={note} scale="from-zero" x={times(history)} time={time} lines={lines} />;
}

function UnseenChart(props: Props): JSX.Element {
  const { history, status, time } = props;
  const lines = [
    { label: 'longest', values: history.samples.map(({ longestUnseen }) => longestUnseen) },
    ...extras(props, 'unseenSeconds', 'bound on looks', status.config.dwell?.maxRevisitSeconds),
  ];
  return <Chart title="Time unseen" note="seconds" scale="from-zero" x={times(history)} time={time} lines={lines} />;
}

/** The bearings of each sensor by tick. All are kept about their mean, so that a sector across north is in one piece. */
function bearingsOf({ ticks }: History, sensors: WatchedSensor[]): (number | null)[][] {
  const bearings = sensors.map((_, sensor) => ticks.map(({ looks }) => looks.at(sensor)?.bearingDeg ?? null));
  const angles = bearings.flat().flatMap((degrees) => (degrees === null ? [] : degrees * RADIANS));
  const [east, north] = [Math.sin, Math.cos].map((part) => angles.reduce((sum, angle) => sum + part(angle), 0));
  // Bearings all round have no mean to speak of, and it would swing from one drawing to the next.
  const mean = Math.hypot(east, north) < angles.length / 3 ? Math.PI : Math.atan2(east, north);
  const unwrapped = (degrees: number): number => (mean + wrap(degrees * RADIANS - mean)) / RADIANS;
  return bearings.map((own) => own.map((degrees) => (degrees === null ? null : unwrapped(degrees))));
}

function linesByPurpose(history: History, { shares }: WatchedSensor, bearings: Line['values']): Line[] {
  return PURPOSES.filter((purpose) => purpose !== 'idle' && shares[purpose] > 0).map((purpose) => ({
    label: purpose,
    pen: { colour: purpose, dots: true },
    values: bearings.map((bearing, tick) => (history.ticks[tick].looks[0]?.purpose === purpose ? bearing : null)),
  }));
}

/** A dot for each look: in its sensor's colour, or with only one sensor, in that of its purpose. */
function BearingChart({ history, frame, time }: Props): JSX.Element {
  const [sensors, colours] = [frame.sensors!, SENSOR_COLOURS.length];
  const bearings = bearingsOf(history, sensors);
  const lines =
    sensors.length === 1
      ? linesByPurpose(history, sensors[0], bearings[0])
      : sensors.slice(0, 2 * colours).map(({ id }, index) => ({
          label: nameAmong(sensors, id),
          pen: { colour: SENSOR_COLOURS[index % colours], dots: true, hollow: index >= colours },
          values: bearings[index],
        }));
  const some = sensors.length > lines.length ? `the first ${lines.length} sensors` : 'by sensor';
  const note = lines.length === 0 ? 'no looks yet' : sensors.length === 1 ? 'by purpose' : some;
  const x = history.ticks.map(({ elapsed }) => elapsed);
  return <Chart title="Bearings" note={note} scale="bearing" x={x} time={time} lines={lines} />;
}

/** The thesis's strategies are judged by their stopping rule. `revisit` is judged by the errors that it leaves. */
function Charts(props: Props): JSX.Element {
  const { history, frame, status, selected, time } = props;
  const revisits = frame.strategy === 'revisit';
  const hasBeams = status.sensors.some(({ radar }) => (radar.beamWidthDeg ?? radar.slewRateDeg) !== undefined);
  const Third = !revisits ? ScoreChart : hasBeams ? BearingChart : UnseenChart;
  return (
    <div class="charts">
      {frame.sensors && (
        <Timeline ticks={history.ticks} tracks={frame.tracks} time={time} selected={selected} revisits={revisits} />
      )}
      {revisits || !frame.sensors ? <ErrorChart {...props} /> : <LogDetChart {...props} />}
      {frame.sensors && <Third {...props} />}
    </div>
  );
}

/** Held charts are those of the very frame that is held. */
export function HistoryCharts({ held, ...props }: Omit<Props, 'time'> & { held: boolean }): JSX.Element {
  const { history, frame, status, selected } = props;
  const beat = held ? frame : Math.floor(performance.now() / REDRAW_MS);
  return useMemo(
    () => <Charts {...props} time={timeAxisOf(history, status.config.radar!.tickSeconds!)} />,
    [beat, frame.source.id, frame.strategy, status, selected],
  );
}
