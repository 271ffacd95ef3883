import type { JSX } from 'preact';
import type { TrackId } from '../../model/track.js';
import type { WatchedTick } from '../../wire/schemas/watch.js';
import { useSize } from '../hooks.js';
import { shortId } from '../theme.js';

const SHOWN_TICKS = 80;
const GUTTER = 44;
const LABEL_HEIGHT = 9;

/** A shape for each reason that ends a dwell. */
const MARKS: Record<string, string> = {
  policy: 'M-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0',
  'time-ratio': 'M-3 3L0-3.5L3 3z',
  'max-ticks': 'M-3-3h6v6h-6z',
  'track-lost': 'M-4-3l1-1l7 7l-1 1zM3-4l1 1l-7 7l-1-1z',
};

const collator = new Intl.Collator(undefined, { numeric: true });

function summary({ target, dwellTicks, reason }: WatchedTick): string {
  return `${shortId(target!)}, ${dwellTicks} ${dwellTicks === 1 ? 'tick' : 'ticks'}, ${reason}`;
}

/** A lane for each target, a bar for each dwell, and at its end why it stopped. */
export function Timeline({ ticks, selected }: { ticks: WatchedTick[]; selected?: TrackId }): JSX.Element {
  const [box, { width, height }] = useSize();
  const shown = ticks.slice(-SHOWN_TICKS);
  const targets = new Set(ticks.flatMap(({ target }) => target ?? []));
  const lanes = [...targets].sort((a, b) => collator.compare(String(a), String(b)));
  const laneHeight = Math.min(height / lanes.length, 22);
  const step = (width - GUTTER - 6) / SHOWN_TICKS;
  const last = shown.findLast(({ action, target }) => action === 'stop' && target !== null);

  return (
    <section class="panel chart timeline" aria-label="Dwells">
      <h2>
        Dwells <small>{last && `last: ${summary(last)}`}</small>
      </h2>
      <div class="plot" ref={box}>
        <svg width={width} height={height} role="img" aria-label={`The dwells of the last ${SHOWN_TICKS} ticks`}>
          {lanes.map((id, lane) => (
            <g
              key={lane}
              class={id === selected ? 'lane selected' : 'lane'}
              transform={`translate(0 ${(lane + 0.5) * laneHeight})`}
            >
              <path d={`M${GUTTER} 0H${width}`} />
              {(id === selected || lane % Math.ceil(LABEL_HEIGHT / laneHeight) === 0) && (
                <text x={GUTTER - 6} y="3">
                  {shortId(id).slice(0, 7)}
                </text>
              )}
            </g>
          ))}
          {shown.map((tick, index) => {
            if (tick.target === null || (tick.action === 'continue' && index < shown.length - 1)) return null;
            const length = Math.min(tick.dwellTicks, index + 1) * step;
            const thickness = Math.max(Math.min(laneHeight - 3, 10), 2);
            const y = (lanes.indexOf(tick.target) + 0.5) * laneHeight;
            return (
              <g key={index} class="dwell" transform={`translate(${GUTTER + (index + 1) * step} ${y})`}>
                <title>{summary(tick)}</title>
                <rect x={-length} y={-thickness / 2} width={Math.max(length, 0)} height={thickness} />
                {tick.action === 'stop' && <path class={tick.reason} d={MARKS[tick.reason]} />}
              </g>
            );
          })}
        </svg>
      </div>
      <ul class="legend">
        {Object.entries(MARKS).map(([reason, d]) => (
          <li key={reason}>
            <svg width="10" height="10" viewBox="-5 -5 10 10" aria-hidden="true">
              <path class={reason} d={d} />
            </svg>
            {reason}
          </li>
        ))}
      </ul>
    </section>
  );
}
