import { turn } from '../drive.js';
import { bearingAhead, turnTo } from '../orders.js';
import type { Radar } from '../radar.js';
import type { Track } from '../tracker.js';
import type { Visits } from './revisits.js';
import type { BaselineSettings } from './settings.js';
import { inView, type Steering } from './steering.js';

/**
 * Looks at tentative tracks at one rate and at confirmed ones at another, and keeps a share of the ticks for the scan.
 * Any look that covers a track starts its interval again.
 */
export function confirming(
  radar: Radar,
  { tentativeSeconds, confirmedSeconds, scanShare, first }: BaselineSettings['scan-and-confirm'],
  visits: Visits,
  scan: Steering,
): Steering {
  const { beamWidthDeg, tickSeconds } = radar.settings;
  const lateness = (track: Track, tick: number): number => {
    const last = Math.max(track.measuredOn, visits.get(track)?.on ?? 0);
    return ((tick - last) * tickSeconds) / (track.tentative ? tentativeSeconds : confirmedSeconds) + 1e-9;
  };
  const mostPressing = (tracks: Track[], tick: number): Track | undefined => {
    const due = inView(
      radar,
      tracks.filter((track) => lateness(track, tick) >= 1),
      false,
    );
    const favoured = due.filter(({ tentative }) => first === (tentative ? 'tentative' : 'confirmed'));
    return (favoured.length > 0 ? favoured : due).sort((a, b) => lateness(b, tick) - lateness(a, tick))[0];
  };
  /** The ticks that the scan is owed. */
  let owed = 0;
  let approached: Track | undefined;

  return (tracks, tick) => {
    owed += scanShare;
    const arriving = approached && tracks.includes(approached) ? approached : undefined;
    const track = arriving ?? (owed >= 1 ? undefined : mostPressing(tracks, tick));
    const order = track ? turnTo(radar, track, bearingAhead(radar, track)) : scan(tracks, tick);
    approached = order.purpose === 'slew' ? track : undefined;
    if (order.purpose === 'slew' || order.bearingDeg === null) return order;
    if (!track) owed = Math.max(owed - 1, 0);
    const beamDeg = radar.bearingOf(order.bearingDeg);
    for (const other of tracks) {
      const isCovered = other === track || Math.abs(turn(beamDeg, bearingAhead(radar, other))) <= beamWidthDeg! / 2;
      if (isCovered) visits.set(other, { on: tick, answeredOn: tick, tries: 0, total: 0 });
    }
    return order;
  };
}
