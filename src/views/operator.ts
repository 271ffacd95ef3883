import type { Mission } from '../model/mission.js';
import { TRACK_SIZE, type TrackId, type Warning } from '../model/track.js';
import { isCamera } from '../model/view.js';
import { isStalled, type Beam } from '../planner/beam.js';
import type { KnownTracks } from '../planner/forecast.js';
import { invalidField, quote } from '../wire/problem.js';
import type { Orders, StandingOrders, ViewOrders } from '../wire/schemas/view.js';
import type { Camera } from './camera.js';
import type { Ledger } from './ledger.js';

/** What an operator's orders act on. The cameras are those of the mission in force, by id. */
export interface Desk {
  tracks: KnownTracks;
  ledger: Ledger;
  cameras: Map<string, Camera>;
  beams: Beam[];
}

/** Refuses orders to a mission with no camera, or to a sensor that is not one. */
export function checkOrders(orders: ViewOrders | undefined, { sensors }: Mission): void {
  if (!orders) return;
  const { hold, release } = orders;
  const ids = sensors.filter(isCamera).map(({ id }) => id);
  const given = (['hold', 'release', 'done', 'undone'] as const).find((key) => orders[key] !== undefined);
  if (given && ids.length === 0) throw invalidField(`/${given}`, 'needs a camera: a sensor with radar.view');
  for (const [pointer, id] of Object.entries({ '/hold/sensor': hold?.sensor, '/release': release })) {
    if (typeof id !== 'string' || ids.includes(id)) continue;
    throw invalidField(pointer, `is not a camera of this mission, which has ${ids.map(quote).join(', ')}`);
  }
}

/** Of the cameras that can see the track: the one that is on it, or else one that is not held, or else the nearest. */
function cameraFor({ cameras, beams, tracks }: Desk, id: TrackId, row: number): Camera | undefined {
  const [x, , y] = tracks.data.subarray(row * TRACK_SIZE);
  const ranked = beams
    .filter((beam) => cameras.has(beam.id))
    .map((beam) => {
      const { id: sensor, coverage, platform } = beam;
      const camera = cameras.get(sensor)!;
      const isOn = camera.held === id || camera.view?.targets.includes(id);
      const isBusy = camera.held !== undefined && camera.held !== id;
      const faults = [!!coverage.obstacles[row] || isStalled(beam), isBusy, !isOn];
      const range = Math.hypot(x - platform[0], y - platform[2]);
      return { camera, rank: faults.reduce((sum, fault) => 2 * sum + Number(fault), 0), range };
    });
  return ranked.sort((a, b) => a.rank - b.rank || a.range - b.range)[0]?.camera;
}

/** Takes over the orders of an earlier connection. Tracks and cameras may have gone since, which is no mistake. */
function resume(desk: Desk, { holds, done }: StandingOrders): Warning[] {
  const { tracks, ledger, cameras } = desk;
  const isKnown = (id: TrackId): boolean => tracks.rowOf(id) !== undefined;
  for (const id of done.filter(isKnown)) ledger.write(id, { done: true });
  return holds.flatMap(({ sensor, track }): Warning[] => {
    const camera = cameras.get(sensor);
    if (camera && isKnown(track)) return obey(desk, { hold: { sensor, track } });
    const cause = camera ? 'It has been dropped' : 'The mission has lost that camera';
    return [{ id: track, code: 'hold-ended', detail: `${cause}, so the hold of camera ${quote(sensor)} has ended.` }];
  });
}

/**
 * Carries out the standing orders, then `release`, `done`, `undone` and `hold`. An order for a track that has just gone is
 * warned of.
 */
export function obey(desk: Desk, { standingOrders, hold, release, done = [], undone }: Orders): Warning[] {
  const { tracks, ledger, cameras } = desk;
  const warnings = standingOrders ? resume(desk, standingOrders) : [];
  const isKnown = (id: TrackId, order: string): boolean => {
    if (tracks.rowOf(id) !== undefined) return true;
    warnings.push({ id, code: 'unknown-track', detail: `It is named in "${order}", but is not a known track.` });
    return false;
  };
  const letGo = (id: TrackId): void => {
    for (const camera of cameras.values()) if (camera.held === id) camera.held = undefined;
  };

  for (const [id, camera] of cameras) if (release === true || release === id) camera.held = undefined;
  for (const id of [done].flat().filter((one) => isKnown(one, 'done'))) {
    ledger.write(id, { done: true });
    letGo(id);
  }
  if (undone !== undefined && isKnown(undone, 'undone')) ledger.write(undone, { done: false });
  if (!hold || !isKnown(hold.track, 'hold')) return warnings;
  const { track, sensor } = hold;
  const camera = sensor === undefined ? cameraFor(desk, track, tracks.rowOf(track)!) : cameras.get(sensor);
  if (!camera) {
    const detail = 'That camera is not yet in force on this stream. Send the hold again.';
    return [...warnings, { id: track, code: 'hold-ended', detail }];
  }
  letGo(track);
  ledger.write(track, { done: false });
  [camera.held, camera.next] = [track, []];
  return warnings;
}

const NO_ORDERS = JSON.stringify({ holds: [], done: [] });

/** Keeps a stream's client told of the orders in force, whoever gave them, so that they can outlive the connection. */
export class OrderNews {
  private told = NO_ORDERS;

  /** Adds them to a reply if they have changed since the last. */
  addTo(
    reply: { standingOrders?: StandingOrders },
    { cameras, ledger }: Pick<Desk, 'cameras' | 'ledger'>,
    ids: readonly TrackId[],
  ): void {
    if (cameras.size === 0 && this.told === NO_ORDERS) return;
    const holds = [...cameras].flatMap(([sensor, { held }]) => (held === undefined ? [] : { sensor, track: held }));
    const orders = { holds, done: cameras.size === 0 ? [] : ids.filter((id) => ledger.read(id).done) };
    const text = JSON.stringify(orders);
    if (text !== this.told) reply.standingOrders = orders;
    this.told = text;
  }
}
