import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { useSize } from '../hooks.js';

const ROW_HEIGHT = 26;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: 1e6, Home: -1e6 };

interface Props {
  frame?: WatchFrame;
  selected?: TrackId;
  onSelect: (id: TrackId | undefined) => void;
}

/** The queue, then the tracks that are not in it yet. Only the rows in view exist, so a long queue costs little. */
export function QueuePanel({ frame, selected, onSelect }: Props): JSX.Element {
  const [list, { height }] = useSize();
  const [scrolled, setScrolled] = useState(0);
  const known = new Set(frame?.tracks.map(({ id }) => id));
  const queue = frame?.queue.filter(({ id }) => known.delete(id)) ?? [];
  const rows: { id: TrackId; timeRatio?: number }[] = [...queue, ...[...known].map((id) => ({ id }))];
  const at = rows.findIndex(({ id }) => id === selected);
  const first = Math.floor(scrolled / ROW_HEIGHT);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') onSelect(undefined);
    if (!Object.hasOwn(STEPS, event.key) || rows.length === 0) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(at + STEPS[event.key], rows.length - 1));
    onSelect(rows[next].id);
    list.current!.scrollTop = Math.min(Math.max(scrolled, (next + 1) * ROW_HEIGHT - height), next * ROW_HEIGHT);
  };

  return (
    <section class="panel queue">
      <h2>
        Queue
        <small>
          {frame &&
            `${rows.length < frame.trackCount ? `first ${rows.length} of ` : ''}${frame.trackCount} ${frame.trackCount === 1 ? 'track' : 'tracks'}, with time ratios`}
        </small>
      </h2>
      <div
        class="rows"
        ref={list}
        role="listbox"
        aria-label="Queue"
        tabIndex={0}
        aria-activedescendant={at < 0 ? undefined : `queue-row-${at}`}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        <div style={{ height: `${rows.length * ROW_HEIGHT}px` }}>
          {rows.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 1).map(({ id, timeRatio }, offset) => {
            const place = first + offset;
            const lit = id === frame?.beam?.target;
            return (
              <div
                key={place}
                id={`queue-row-${place}`}
                class={lit ? 'row lit' : 'row'}
                style={{ top: `${place * ROW_HEIGHT}px` }}
                role="option"
                aria-selected={place === at}
                aria-posinset={place + 1}
                aria-setsize={rows.length}
                onPointerDown={() => onSelect(id)}
              >
                <span class="place">{lit ? '▶' : timeRatio === undefined ? '' : place + 1}</span>
                <bdi class="id">{id}</bdi>
                <span class="bar">{timeRatio !== undefined && <i style={{ width: `${100 * timeRatio}%` }} />}</span>
                <span class="ratio">{timeRatio?.toFixed(2) ?? '–'}</span>
              </div>
            );
          })}
        </div>
      </div>
    </section>
  );
}
