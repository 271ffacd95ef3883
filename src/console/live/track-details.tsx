import type { JSX } from 'preact';
import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { formatAltitude, formatLength, formatPlace, formatSeconds, formatShare } from '../format.js';
import { errorEllipse } from '../map/ellipse.js';
import type { Site } from '../map/site.js';
import { TrackOrders, type Operate } from './camera-controls.js';
import { fullCause } from './faults.js';
import { approach } from './look-words.js';
import { hasCameras, showing, type ShownTrack } from './tracks.js';

/** A track that is likelier than this to be real is not said to be in doubt. */
const SURE = 0.95;

function climbing(climb: number): string {
  return Math.abs(climb) < 0.05
    ? 'level'
    : `${climb > 0 ? 'climbing' : 'sinking'} at ${Math.abs(climb).toFixed(1)} m/s`;
}

/** On the list's scale, where the greatest is 1. */
function threatOf({ entry, threat = 0 }: ShownTrack): string {
  if (!entry) return 'not ranked yet';
  const sigma = (threat * Math.sqrt(entry.threatVariance)) / (entry.threat || 1);
  return `${threat.toFixed(2)} ± ${sigma.toFixed(2)} of the greatest`;
}

function facts(track: ShownTrack, frame: WatchFrame, site: Site): Record<string, string | undefined> {
  const { entry, state, accuracy, unseenSeconds, altitude, climb = 0, existence = 1 } = track;
  const { major, minor } = errorEllipse(track.positionCovariance);
  return {
    Hidden: fullCause(track, frame),
    Status: track.tentative ? 'tentative' : undefined,
    'Chance that it is real': track.tentative || existence < SURE ? formatShare(existence) : undefined,
    Threat: threatOf(track),
    'Unscaled, as in replies': entry?.threat.toExponential(2),
    Approach: approach(track, site),
    'Error ellipse, 1σ': `${formatLength(major)} × ${formatLength(minor)}`,
    Goal: accuracy === undefined ? undefined : formatLength(accuracy),
    Speed: `${Math.hypot(state[1], state[3]).toFixed(1)} ± ${track.velocitySigma.toFixed(1)} m/s`,
    Position: formatPlace([state[0], state[2]]),
    Altitude: altitude === undefined ? undefined : `${formatAltitude(altitude)}, ${climbing(climb)}`,
    Shown: hasCameras(frame) ? showing(track, frame).replace(/^\d.*/, '$& ago') : undefined,
    'Unseen for': unseenSeconds === undefined ? undefined : formatSeconds(unseenSeconds),
  };
}

interface Props {
  id: TrackId;
  frame: WatchFrame;
  tracks: ShownTrack[];
  operate: Operate;
  site: Site;
  onClose: () => void;
}

export function TrackDetails({ id, frame, tracks, operate, site, onClose }: Props): JSX.Element {
  const track = tracks.find((one) => one.id === id);
  return (
    <section class="panel details" aria-label="Selected track">
      <h2>
        <bdi title={String(id)}>{id}</bdi>
        <button class="link" onClick={onClose}>
          Close
        </button>
      </h2>
      {!track && <p class="hint">It is no longer among the tracks shown.</p>}
      <dl>
        {Object.entries(track ? facts(track, frame, site) : {}).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      {track && <TrackOrders key={id} track={track} frame={frame} operate={operate} />}
    </section>
  );
}
