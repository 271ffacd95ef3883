import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { Chart } from '../chart.js';
import { shortId } from '../theme.js';
import type { History } from './history.js';

const MOST_LINES = 5;

/** ln|P| of the selected track and of a few from the head of the queue, which keep their lines while they last. */
export function LogDetChart({
  history,
  frame,
  selected,
}: {
  history: History;
  frame?: WatchFrame;
  selected?: TrackId;
}): JSX.Element {
  const charted = useRef<TrackId[]>([]);
  const present = history.samples.at(-1)?.logDets;
  const candidates = [...charted.current, ...[...(frame?.queue ?? []), ...(frame?.tracks ?? [])].map(({ id }) => id)];
  charted.current = [...new Set(candidates)].filter((id) => present?.has(id)).slice(0, MOST_LINES);
  const lines = [...new Set([...charted.current, ...(selected === undefined ? [] : [selected])])].map((id) => ({
    label: shortId(id),
    bold: id === selected,
    values: history.samples.map(({ logDets }) => logDets.get(id) ?? null),
  }));
  return (
    <Chart title="Uncertainty, ln|P|" x={history.samples.map(({ time }) => time)} xLabel="seconds" lines={lines} />
  );
}

export function ScoreChart({ history: { ticks } }: { history: History }): JSX.Element {
  const judged = (key: 'score' | 'threshold'): (number | null)[] =>
    ticks.map((tick) => (tick.reason === 'idle' || tick.reason === 'track-lost' ? null : tick[key]));
  const lines = [
    { label: 'score', values: judged('score') },
    { label: 'threshold', values: judged('threshold') },
  ];
  // A first look scores many times the threshold, and would flatten the crossings on a linear scale.
  const linearWithin = 10 ** Math.floor(Math.log10(ticks[0]?.threshold ?? 0)) || 1;
  return (
    <Chart
      linearWithin={linearWithin}
      title="Score against threshold"
      x={ticks.map(({ elapsed }) => elapsed)}
      xLabel="seconds"
      lines={lines}
    />
  );
}
