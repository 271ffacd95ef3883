import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Warning } from '../../model/track.js';
import { messageOf } from '../../wire/problem.js';
import type { ViewOrders } from '../../wire/schemas/view.js';
import type { WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { missionPath, request } from '../api.js';
import { singleClick } from '../input.js';
import { nameAmong } from '../names.js';
import { doneOrder, holdOrder, type Order } from './orders.js';
import type { ShownTrack } from './tracks.js';

const NEXT_SHOWN = 4;

/** A press that comes sooner than this after a button has changed its track was meant for the track before. */
const REACTION_MS = 500;

/** Sends orders to the cameras of the stream that is being watched. Undefined if this viewer may not. */
export type Operate = ((orders: ViewOrders) => Promise<{ warnings: Warning[] }>) | undefined;

export function operatorOf(mission: string, { source }: WatchFrame): Operate {
  const path = missionPath(mission, `/streams/${encodeURIComponent(source.id)}/views`);
  return (body) => request(path, { method: 'POST', body });
}

/** False for a moment after `value` has changed. */
function useSettled(value: unknown): boolean {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), REACTION_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled === value;
}

/** A button for each order, and what came of the last one. */
function OrderButtons({ choices, operate }: { choices: Order[]; operate: Operate }): JSX.Element | null {
  const [last, setLast] = useState<{ receipt?: string; undo?: ViewOrders; fault?: string }>({});
  const settled = useSettled(choices.at(0)?.track);
  if (!operate) return null;
  const send = ({ orders, receipt, undo }: { orders: ViewOrders; receipt: string; undo?: ViewOrders }): void =>
    void operate(orders).then(
      ({ warnings: [warning] }) => setLast(warning ? { fault: warning.detail } : { receipt, undo }),
      (error) => setLast({ fault: messageOf(error) }),
    );
  const { receipt, undo, fault } = last;
  return (
    <>
      <div class="orders">
        {choices.map((order, place) => (
          <button
            key={place}
            title={order.title}
            aria-disabled={!settled}
            onClick={singleClick(() => settled && send(order))}
          >
            {order.label}
          </button>
        ))}
      </div>
      <p class={`receipt ${fault ? 'error' : 'hint'}`} role="status">
        {fault ? `✕ ${fault}` : receipt}{' '}
        {undo && (
          <button class="link" onClick={singleClick(() => send({ orders: undo, receipt: 'Undone.' }))}>
            Undo
          </button>
        )}
      </p>
    </>
  );
}

interface Props {
  frame: WatchFrame;
  operate: Operate;
}

/** What comes next for a camera, and orders about the track that it is on. */
export function CameraControls({ sensor, frame, operate }: Props & { sensor: WatchedSensor }): JSX.Element {
  const { on, next, held } = sensor.camera!;
  const track = held ?? on.at(0);
  const coming = next.slice(0, NEXT_SHOWN).map((id) => nameAmong(frame.tracks, id));
  const choices = track === undefined ? [] : [holdOrder(frame, track, sensor), doneOrder(frame, track)];
  return (
    <div class="camera">
      <p class="doing hint">
        {coming.length > 0 && (
          <>
            Next: <bdi>{coming.join(', ')}</bdi>
          </>
        )}
      </p>
      <OrderButtons choices={choices} operate={operate} />
    </div>
  );
}

/** Orders about the selected track, for each camera. */
export function TrackOrders({ track, frame, operate }: Props & { track: ShownTrack }): JSX.Element | null {
  const cameras = frame.sensors?.filter(({ camera }) => camera) ?? [];
  if (cameras.length === 0) return null;
  const holds = cameras.map((sensor) =>
    holdOrder(frame, track.id, sensor, cameras.length > 1 ? ` on ${nameAmong(frame.sensors!, sensor.id)}` : ''),
  );
  return <OrderButtons choices={[...holds, doneOrder(frame, track.id)]} operate={operate} />;
}
