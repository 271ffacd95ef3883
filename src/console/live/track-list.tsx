import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { counted, formatAltitude, formatLength, formatSeconds, formatShare } from '../format.js';
import { useSize } from '../hooks.js';
import { fullCause } from './faults.js';
import { followsQueue, hasCameras, isOutsideGoal, showing, type ShownTrack } from './tracks.js';

const ROW_HEIGHT = 24;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: 1e6, Home: -1e6 };

interface Column {
  name: string;
  meaning: string;
  text: (track: ShownTrack, frame: WatchFrame) => string | undefined;
}

const COLUMNS = {
  ratio: {
    name: 'Time ratio',
    meaning: "Its longest dwell, over that of the queue's first",
    text: ({ entry }) => entry?.timeRatio.toFixed(2),
  },
  threat: { name: 'Threat', meaning: 'Over the largest', text: ({ threat }) => threat?.toFixed(2) },
  unseen: {
    name: 'Unseen',
    meaning: 'Since its last measurement',
    text: ({ unseenSeconds }) => (unseenSeconds === undefined ? undefined : formatSeconds(unseenSeconds)),
  },
  error: { name: 'Error', meaning: '√(Pxx + Pyy)', text: ({ error }) => formatLength(error) },
  altitude: {
    name: 'Altitude',
    meaning: 'Above sea level',
    text: ({ altitude }) => (altitude === undefined ? undefined : formatAltitude(altitude)),
  },
  looks: {
    name: 'Looks',
    meaning: 'The part of the recent looks that had it in the beam',
    text: ({ lookShare }) => (lookShare === undefined ? undefined : formatShare(lookShare)),
  },
  shown: { name: 'Shown', meaning: "The time since a camera's last whole view of it", text: showing },
} satisfies Record<string, Column>;

/** What the strategy in force goes by, and what came of it. */
function columnsFor(frame: WatchFrame): (keyof typeof COLUMNS)[] {
  if (!frame.sensors) return ['ratio', 'threat', 'error'];
  if (followsQueue(frame)) return ['ratio', 'error', 'looks'];
  return [frame.queue[0]?.asset === undefined ? 'unseen' : 'threat', 'error', hasCameras(frame) ? 'shown' : 'looks'];
}

/** As on the map. */
function markOf({ hiddenBy, tentative, level }: ShownTrack): string {
  return `dot threat-${level} ${hiddenBy ? 'cross' : tentative ? 'triangle' : ''}`;
}

interface Props {
  frame: WatchFrame;
  tracks: ShownTrack[];
  selected?: TrackId;
  onSelect: (id: TrackId | undefined) => void;
}

/** Only the rows in view exist, so a long list costs little. */
export function TrackList({ frame, tracks, selected, onSelect }: Props): JSX.Element {
  const [list, { height }] = useSize();
  const [scrolled, setScrolled] = useState(0);
  // A row may hold another track by the end of a click, and a press alone may be the start of a swipe.
  const pressed = useRef<TrackId | undefined>(undefined);
  const at = tracks.findIndex(({ id }) => id === selected);
  const first = Math.floor(scrolled / ROW_HEIGHT);
  const columns = columnsFor(frame);
  if (tracks.some(({ altitude }) => altitude !== undefined)) columns.unshift('altitude');
  const title = followsQueue(frame) ? 'Queue' : 'Tracks';

  useLayoutEffect(() => {
    if (at >= 0)
      list.current!.scrollTop = Math.min(Math.max(scrolled, (at + 1) * ROW_HEIGHT - height), at * ROW_HEIGHT);
  }, [selected, height]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') onSelect(undefined);
    if (!Object.hasOwn(STEPS, event.key) || tracks.length === 0) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(at + STEPS[event.key], tracks.length - 1));
    onSelect(tracks[next].id);
  };

  return (
    <section class="panel track-list" aria-label={title} style={{ '--columns': columns.length }}>
      <h2>
        {title}
        <small>
          {tracks.length < frame.trackCount && `first ${tracks.length.toLocaleString('en')} of `}
          {counted(frame.trackCount, 'track')}
        </small>
      </h2>
      <div class="heads">
        <span />
        {columns.map((key) => (
          <span key={key} title={COLUMNS[key].meaning}>
            {COLUMNS[key].name}
          </span>
        ))}
      </div>
      <div
        class="rows"
        ref={list}
        role="listbox"
        aria-label={title}
        tabIndex={0}
        aria-activedescendant={at < 0 ? undefined : `track-row-${at}`}
        onKeyDown={onKeyDown}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        <div style={{ height: `${tracks.length * ROW_HEIGHT}px` }}>
          {tracks.slice(first, first + Math.ceil(height / ROW_HEIGHT) + 1).map((track, offset) => {
            const place = first + offset;
            return (
              <div
                key={place}
                id={`track-row-${place}`}
                class={`row ${track.lit ?? ''}`}
                style={{ top: `${place * ROW_HEIGHT}px` }}
                role="option"
                aria-selected={place === at}
                aria-posinset={place + 1}
                aria-setsize={tracks.length}
                onPointerDown={() => (pressed.current = track.id)}
                onClick={({ detail }) => onSelect(detail > 0 ? pressed.current : track.id)}
              >
                <span class="name" title={String(track.id)}>
                  <i class={markOf(track)} />
                  <bdi class="id">{track.name}</bdi>
                  {track.hiddenBy && (
                    <small class="hint" title={fullCause(track, frame)}>
                      out of view
                    </small>
                  )}
                  {track.tentative && <small class="hint">tentative</small>}
                </span>
                {columns.map((key) => (
                  <span key={key} data-column={key} class={key === 'error' && isOutsideGoal(track) ? 'outside' : ''}>
                    {COLUMNS[key].text(track, frame) ?? '–'}
                  </span>
                ))}
              </div>
            );
          })}
        </div>
      </div>
    </section>
  );
}
