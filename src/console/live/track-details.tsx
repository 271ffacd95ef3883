import type { JSX } from 'preact';
import type { TrackId } from '../../model/track.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { errorEllipse } from '../map/ellipse.js';
import { formatLength } from '../theme.js';

function facts(frame: WatchFrame | undefined, id: TrackId): [string, string][] {
  const track = frame?.tracks.find((one) => one.id === id);
  if (!track) return [];
  const entry = frame?.queue.find((one) => one.id === id);
  const { major, minor } = errorEllipse(track.positionCovariance);
  const [x, vx, y, vy] = track.state;
  return [
    [
      'Threat',
      entry
        ? `${entry.threat.toExponential(2)} ± ${Math.sqrt(entry.threatVariance).toExponential(1)}`
        : 'not ranked yet',
    ],
    ['Driven by asset', entry ? String(entry.asset) : '–'],
    ['Position error, 1σ', `${formatLength(major)} × ${formatLength(minor)}`],
    ['Speed', `${Math.hypot(vx, vy).toFixed(1)} ± ${track.velocitySigma.toFixed(1)} m/s`],
    ['Position', `${x.toFixed(0)} E, ${y.toFixed(0)} N`],
    ['ln|P|', track.logDet.toFixed(2)],
  ];
}

export function TrackDetails({ frame, id }: { frame?: WatchFrame; id?: TrackId }): JSX.Element {
  const rows = id === undefined ? [] : facts(frame, id);
  return (
    <section class="panel details" aria-label="Selected track">
      <h2>
        Track <bdi>{id}</bdi>
      </h2>
      {rows.length === 0 && (
        <p class="hint">{id === undefined ? 'Select one in the queue or on the map.' : 'It is no longer tracked.'}</p>
      )}
      <dl>
        {rows.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
