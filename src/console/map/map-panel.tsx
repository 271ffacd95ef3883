import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TrackId } from '../../model/track.js';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { useSize, type Size } from '../hooks.js';
import { formatLength, THEME } from '../theme.js';
import { fitting, panned, roundLength, toScreen, zoomed, type Camera, type View } from './camera.js';
import { drawGround, pathOutline } from './draw-ground.js';
import { drawTracks, ELLIPSE_SIGMAS, LEADER_SECONDS } from './draw-tracks.js';
import { PlatformInset } from './platform-inset.js';

const ZOOM_STEP = 1.5;
const PAN_STEP = 60;
const PICK_RADIUS = 20;
const CLICK_SLOP = 4;

interface Props {
  status?: MissionStatus;
  roads?: number[][];
  frame?: WatchFrame;
  selected?: TrackId;
  onSelect: (id: TrackId | undefined) => void;
}

function clearedPen(canvas: HTMLCanvasElement, { width, height }: Size): CanvasRenderingContext2D {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d')!;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = THEME.font;
  return pen;
}

function trackAt(view: View, frame: WatchFrame | undefined, left: number, top: number): TrackId | undefined {
  let nearest: { id?: TrackId; distance: number } = { distance: PICK_RADIUS };
  for (const { id, state } of frame?.tracks ?? []) {
    const [x, y] = toScreen(view, state[0], state[2]);
    const distance = Math.hypot(x - left, y - top);
    if (distance < nearest.distance) nearest = { id, distance };
  }
  return nearest.id;
}

export function MapPanel({ status, roads, frame, selected, onSelect }: Props): JSX.Element {
  const [box, size] = useSize();
  const ground = useRef<HTMLCanvasElement>(null);
  const moving = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; y: number; from: Camera } | undefined>(undefined);
  const [chosen, setChosen] = useState<Camera>();

  const scene = (): number[][] => [
    ...(status?.assets.map(({ position }) => position) ?? []),
    ...(frame?.tracks.map(({ state }) => [state[0], state[2]]) ?? []),
  ];
  // Until the user takes over, the view is fitted once for each source. Fitting every frame would make it swim.
  const fitted = useMemo(() => fitting(scene(), size), [status, size, frame?.source.id, frame?.trackCount === 0]);
  const view = useMemo(() => ({ ...(chosen ?? fitted), ...size }), [chosen, fitted, size]);

  useEffect(() => drawGround(clearedPen(ground.current!, view), view, status, roads), [view, status, roads]);
  useEffect(() => {
    const pen = clearedPen(moving.current!, view);
    if (frame) drawTracks(pen, view, frame, selected);
  }, [view, frame, selected]);

  const moves: Record<string, () => Camera> = {
    ArrowLeft: () => panned(view, PAN_STEP, 0),
    ArrowRight: () => panned(view, -PAN_STEP, 0),
    ArrowUp: () => panned(view, 0, PAN_STEP),
    ArrowDown: () => panned(view, 0, -PAN_STEP),
    '+': () => zoomed(view, ZOOM_STEP),
    '=': () => zoomed(view, ZOOM_STEP),
    '-': () => zoomed(view, 1 / ZOOM_STEP),
    '0': () => fitting(scene(), size),
  };
  const length = roundLength(view);

  return (
    <section class="panel map" aria-label="Map">
      <div
        class="surface"
        ref={box}
        tabIndex={0}
        role="application"
        aria-label="Map. The arrow keys pan, plus and minus zoom, and 0 fits the scene."
        onKeyDown={(event) => {
          if (!Object.hasOwn(moves, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
          event.preventDefault();
          setChosen(moves[event.key]());
        }}
        onWheel={(event) => {
          event.preventDefault();
          setChosen(
            zoomed(view, ZOOM_STEP ** Math.max(-1, Math.min(-event.deltaY / 200, 1)), event.offsetX, event.offsetY),
          );
        }}
        onPointerDown={({ clientX, clientY, currentTarget, pointerId }) => {
          currentTarget.setPointerCapture(pointerId);
          drag.current = { x: clientX, y: clientY, from: view };
        }}
        onPointerMove={({ clientX, clientY }) => {
          if (drag.current) setChosen(panned(drag.current.from, clientX - drag.current.x, clientY - drag.current.y));
        }}
        onPointerUp={({ clientX, clientY, offsetX, offsetY }) => {
          const moved = drag.current ? Math.hypot(clientX - drag.current.x, clientY - drag.current.y) : Infinity;
          if (moved < CLICK_SLOP) onSelect(trackAt(view, frame, offsetX, offsetY));
        }}
        onLostPointerCapture={() => (drag.current = undefined)}
      >
        <canvas ref={ground} />
        <canvas ref={moving} />
      </div>
      <div class="controls">
        <button aria-label="Zoom in" onClick={() => setChosen(moves['+']())}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => setChosen(moves['-']())}>
          −
        </button>
        <button onClick={() => setChosen(moves['0']())}>Fit scene</button>
        <button onClick={() => status && setChosen(fitting([...scene(), ...pathOutline(status.platform)], size))}>
          Fit path
        </button>
      </div>
      {status && frame?.beam && <PlatformInset status={status} beam={frame.beam} />}
      <div class="key">
        <span class="scale" style={{ width: `${length * view.scale}px` }}>
          {formatLength(length)}
        </span>
        <span>◆ asset, by weight</span>
        <span>
          ▪ track, {LEADER_SECONDS} s of travel, {ELLIPSE_SIGMAS}σ error
        </span>
        <span>◯ under the beam</span>
        <span>↑ north</span>
      </div>
    </section>
  );
}
