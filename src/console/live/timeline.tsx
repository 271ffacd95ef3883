import type { JSX } from 'preact';
import { PURPOSES } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import type { WatchedTick, WatchedTrack } from '../../wire/schemas/watch.js';
import type { TimeAxis } from '../chart.js';
import { counted, naturalOrder } from '../format.js';
import { useSize } from '../hooks.js';
import { nameAmong } from '../names.js';

const WIDEST_BAR = 8;
const LANE_HEIGHT = { least: 13, most: 22 };
const AXIS_HEIGHT = 18;

/** Measures a lane's name in the bold that it has when selected. */
const ruler = Object.assign(new OffscreenCanvas(1, 1).getContext('2d')!, { font: 'bold 11px system-ui, sans-serif' });

/** A shape for each reason that ends a dwell. The last two are symptoms. */
const MARKS: Record<string, string> = {
  policy: 'm-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0',
  'time-ratio': 'm-3 3l3-6l3 6z',
  'max-ticks': 'm-3.5-3.5h7v7h-7z',
  'track-lost': 'm-4-3l1-1l3 3l3-3l1 1l-3 3l3 3l-1 1l-3-3l-3 3l-1-1l3-3z',
};
const SYMPTOMS = ['max-ticks', 'track-lost'];

/** The purposes that are drawn in a track's lane. Each other has a lane of its own. */
const AT_TRACKS = ['track', 'reacquire', 'view'];

/** The selected track and the commonest main targets, in an order that holds still. */
function laneIds(ticks: WatchedTick[], selected: TrackId | undefined, room: number): TrackId[] {
  const counts = new Map<TrackId, number>(selected === undefined ? [] : [[selected, Infinity]]);
  for (const { purpose, target } of ticks.flatMap(({ looks }) => looks)) {
    if (target !== null && AT_TRACKS.includes(purpose)) counts.set(target, (counts.get(target) ?? 0) + 1);
  }
  const chosen = [...counts].sort(([, a], [, b]) => b - a).slice(0, Math.max(room, 0));
  return chosen.map(([id]) => id).sort(naturalOrder);
}

interface Props {
  ticks: WatchedTick[];
  tracks: WatchedTrack[];
  time: TimeAxis;
  selected?: TrackId;
  /** Under `revisit` nearly every look ends a dwell, so only the symptoms are marked. */
  revisits: boolean;
}

/** A lane for each track, a bar for each look at it, and a mark for why each dwell ended. */
export function Timeline({ ticks, tracks, time, selected, revisits }: Props): JSX.Element {
  const [box, { width, height }] = useSize();
  const shown = ticks.filter(({ elapsed }) => elapsed > time.from);
  const purposes = PURPOSES.filter((one) => shown.some(({ looks }) => looks.some(({ purpose }) => purpose === one)));
  const chores = purposes.filter((purpose) => !AT_TRACKS.includes(purpose));
  const ids = laneIds(shown, selected, Math.floor((height - AXIS_HEIGHT) / LANE_HEIGHT.least) - chores.length - 1);
  const names = [...ids.map((id) => nameAmong(tracks, id)), 'others', ...chores];
  const laneOf = (id: TrackId | null): number => (id !== null && ids.includes(id) ? ids.indexOf(id) : ids.length);
  const laneHeight = Math.min((height - AXIS_HEIGHT) / names.length, LANE_HEIGHT.most);
  const y = (lane: number): number => (lane + 0.5) * laneHeight;

  const gutter = 8 + Math.max(...names.map((name) => ruler.measureText(name).width));
  const tickSeconds = (shown.at(-1)?.elapsed ?? 0) - (shown.at(-2)?.elapsed ?? 0);
  const pixelsASecond = (width - gutter - 18) / (time.to - time.from);
  const step = Math.max(Math.min(tickSeconds * pixelsASecond, WIDEST_BAR), 1);
  const x = (elapsed: number): number => gutter + (elapsed - time.from) * pixelsASecond;

  const bars = (wanted: string): string[] =>
    shown.flatMap(({ elapsed, looks }) =>
      looks.flatMap(({ purpose, target }) => {
        if (purpose !== wanted) return [];
        const chore = (chores as string[]).indexOf(purpose);
        return `M${x(elapsed)} ${y(chore < 0 ? laneOf(target) : ids.length + 1 + chore)}h${-step}`;
      }),
    );
  const reasons = revisits ? SYMPTOMS : Object.keys(MARKS);
  const stops = shown.filter(({ action, target }) => action === 'stop' && target !== null);
  const marks = (wanted: string): string[] =>
    stops.flatMap(({ elapsed, target, reason }) =>
      reason === wanted ? `M${x(elapsed) + 4} ${y(laneOf(target))}${MARKS[reason]}` : [],
    );
  const last = stops.at(-1);
  const title = revisits ? 'Looks' : 'Dwells';

  return (
    <section class="panel chart timeline" aria-label={title}>
      <h2>
        {title}
        <small>
          {revisits
            ? 'by main target'
            : last && `last: ${nameAmong(tracks, last.target!)}, ${counted(last.dwellTicks, 'tick')}, ${last.reason}`}
        </small>
      </h2>
      <div class="plot" ref={box}>
        {width > 0 && (
          <svg width={width} height={height} role="img" aria-label="The latest looks">
            {names.map((name, lane) => (
              <g key={lane} class={lane < ids.length && ids[lane] === selected ? 'lane selected' : 'lane'}>
                <path d={`M${gutter} ${y(lane)}H${x(time.to)}`} />
                <text x={gutter - 6} y={y(lane) + 4}>
                  {name}
                </text>
              </g>
            ))}
            {time.marks.map((mark) => (
              <g key={mark} class="instant">
                <path d={`M${x(mark)} 0V${height - AXIS_HEIGHT}`} />
                <text x={x(mark)} y={height - 4}>
                  {mark} s
                </text>
              </g>
            ))}
            {purposes.map((purpose) => (
              <path key={purpose} class={`bars ${purpose}`} d={bars(purpose).join('')} />
            ))}
            {reasons.map((reason) => (
              <path key={reason} class={`mark ${reason}`} d={marks(reason).join('')} />
            ))}
          </svg>
        )}
      </div>
      <ul class="legend">
        {revisits &&
          purposes.map((purpose) => (
            <li key={purpose}>
              <i class={`swatch ${purpose}`} />
              {purpose}
            </li>
          ))}
        {reasons
          .filter((reason) => !revisits || marks(reason).length > 0)
          .map((reason) => (
            <li key={reason}>
              <svg width="10" height="10" aria-hidden="true">
                <path class={`mark ${reason}`} d={`M5 5${MARKS[reason]}`} />
              </svg>
              {reason}
            </li>
          ))}
      </ul>
    </section>
  );
}
