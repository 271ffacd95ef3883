import type { TrackId } from '../../model/track.js';
import type { ViewOrders } from '../../wire/schemas/view.js';
import type { WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { nameAmong } from '../names.js';

/** An order to the cameras about one track, and the one that takes it back. */
export interface Order {
  track: TrackId;
  label: string;
  title: string;
  /** Said once it has been taken. */
  receipt: string;
  orders: ViewOrders;
  undo: ViewOrders;
}

/** The order that gives a camera back the hold that it has now. */
function restoring({ id: sensor, camera }: WatchedSensor): ViewOrders {
  return camera!.held === undefined ? { release: sensor } : { hold: { track: camera!.held, sensor } };
}

const holderOf = ({ sensors = [] }: WatchFrame, track: TrackId): WatchedSensor | undefined =>
  sensors.find(({ camera }) => camera?.held === track);

const isDone = ({ tracks }: WatchFrame, track: TrackId): boolean => tracks.some(({ id, done }) => id === track && done);

/** Holds a camera on the track, or releases it if it is held there. `where` ends the label. */
export function holdOrder(frame: WatchFrame, track: TrackId, sensor: WatchedSensor, where = ''): Order {
  const name = nameAmong(frame.tracks, track) + where;
  const holder = holderOf(frame, track);
  if (holder === sensor) {
    const words = {
      label: `Release ${name}`,
      title: 'The camera goes on to other tracks',
      receipt: `Released ${name}.`,
    };
    return { track, ...words, orders: { release: sensor.id }, undo: restoring(sensor) };
  }
  // A hold also takes the track from another camera, and ends its being done.
  const undo = { ...(holder && restoring(holder)), ...restoring(sensor), ...(isDone(frame, track) && { done: track }) };
  const words = { label: `Hold ${name}`, title: 'Keep the camera on this track', receipt: `Holding ${name}.` };
  return { track, ...words, orders: { hold: { track, sensor: sensor.id } }, undo };
}

/** Marks the track as done, or takes that back if it is. */
export function doneOrder(frame: WatchFrame, track: TrackId): Order {
  const name = nameAmong(frame.tracks, track);
  const holder = holderOf(frame, track);
  if (isDone(frame, track)) {
    const words = { label: `Show ${name} again`, title: 'It takes its turn again', receipt: `${name} will be shown.` };
    return { track, ...words, orders: { undone: track }, undo: { done: track } };
  }
  const words = { label: `Done with ${name}`, title: 'Show this track no more', receipt: `${name} is done.` };
  return { track, ...words, orders: { done: track }, undo: { undone: track, ...(holder && restoring(holder)) } };
}
