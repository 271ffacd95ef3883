import type { Purpose, SensorLook } from '../model/sensor-look.js';
import type { TrackId } from '../model/track.js';
import type { Radar } from './radar.js';
import type { Track } from './tracker.js';

/** One radar's orders for a tick. */
export type Order = Pick<SensorLook, 'purpose' | 'bearingDeg' | 'unwrappedDeg' | 'targets'> &
  Partial<Pick<SensorLook, 'sensor' | 'elevationDeg' | 'startSeconds' | 'seconds'>> & {
    /** Whose it is, in a baseline's orders among an array's. */
    radar?: string;
  };

/** The part of a reply that a radar acts on. */
export interface Orders {
  next: TrackId | null;
  allocation?: Record<string, number>;
  looks?: Order[];
}

/** What a radar did, and the share of the tick that it gave to each track it looked for. */
interface Aim {
  purpose: Purpose;
  shares: Map<TrackId, number>;
}

/** The bearing on which a track is expected a tick from now. */
export function bearingAhead(radar: Radar, { estimate }: Track, seconds = radar.settings.tickSeconds): number {
  return radar.bearingTo(estimate[0] + seconds * estimate[1], estimate[2] + seconds * estimate[3]);
}

/** The altitude at which a track is expected. One with no height is on the mission's ground. */
export function altitudeOf(radar: Radar, { estimate, height }: Track): number {
  return height?.at()[0] ?? radar.map.heightAt(estimate[0], estimate[2]);
}

export function elevationOf(radar: Radar, track: Track): number {
  return radar.elevationTo(track.estimate[0], track.estimate[2], altitudeOf(radar, track));
}

/** A look for a track along this bearing, or a slew towards it while the drive cannot get there. */
export function turnTo(radar: Radar, track: Track, wantedDeg: number): Order {
  const { bearingDeg, arrives } = radar.towards(wantedDeg);
  const { elevationDeg, arrives: isLevel } = radar.tiltTowards(elevationOf(radar, track));
  if (arrives && isLevel) return { purpose: 'track', bearingDeg, elevationDeg, targets: [track.id] };
  return { purpose: 'slew', bearingDeg, elevationDeg, targets: [] };
}

/** Without `looks`, the first radar turns towards `next` by itself. */
function orderFromNext(radar: Radar, next: TrackId | null, tracks: Track[]): Order | undefined {
  const track = tracks.find(({ id }) => id === next);
  // A track that the tracker no longer has still costs the tick.
  if (!track) return next === null ? undefined : { purpose: 'track', bearingDeg: radar.drive.expectedDeg, targets: [] };
  return turnTo(radar, track, bearingAhead(radar, track, 0));
}

/** Points the radar at `index` of the mission's sensors as a reply says. The tracks have been predicted to this tick. */
export function aim(radar: Radar, index: number, { next, allocation, looks }: Orders, tracks: Track[]): Aim {
  const own = looks?.find((look) => (look.sensor ?? look.radar) === radar.id);
  const given = looks ? (own ?? looks[index]) : orderFromNext(radar, index === 0 ? next : null, tracks);
  // A baseline names no sensor, and works in level angles already.
  const order = given && 'sensor' in given ? radar.level(given as SensorLook) : given;
  if (order && order.bearingDeg !== null) radar.drive.send(order.bearingDeg, order.unwrappedDeg);
  if (typeof order?.elevationDeg === 'number') radar.tilt?.send(order.elevationDeg, order.elevationDeg);
  radar.drive.run();
  radar.tilt?.run();
  if (!order || order.bearingDeg === null) return { purpose: 'idle', shares: new Map() };
  const { purpose, targets } = order;
  if (radar.settings.beamWidthDeg !== undefined) return { purpose, shares: new Map(targets.map((id) => [id, 1])) };
  if (purpose === 'slew') return { purpose, shares: new Map() };
  if (!allocation) return { purpose, shares: new Map(targets.slice(0, 1).map((id) => [id, 1])) };
  const sharing = tracks.filter(({ id }) => Object.hasOwn(allocation, id) && allocation[id] > 0);
  return { purpose, shares: new Map(sharing.map(({ id }) => [id, allocation[id]])) };
}
