import type { JSX } from 'preact';
import { PURPOSES } from '../../model/sensor-look.js';
import type { TrackId } from '../../model/track.js';
import type { WatchedSensor, WatchFrame } from '../../wire/schemas/watch.js';
import { counted, formatShare } from '../format.js';
import type { Site } from '../map/site.js';
import { sensorName } from '../names.js';
import { ArrayTick } from './array-tick.js';
import { CameraControls, type Operate } from './camera-controls.js';
import { hasFailed, SENSOR_FAULTS } from './faults.js';
import { hitsTooSeldom } from './findings.js';
import { lookInWords } from './look-words.js';
import { SideView } from './side-view.js';
import type { ShownTrack } from './tracks.js';

const DRIVES = {
  follows: { tone: 'good', text: '✓ drive follows', meaning: 'Its reported angles keep to its orders.' },
  lags: { tone: 'warn', text: '△ drive lags', meaning: 'It falls behind its orders, or stops short of them.' },
  stalled: { tone: 'bad', text: '✕ drive stalled', meaning: 'Its reported angles do not follow its orders.' },
  unreported: { tone: '', text: 'drive not reported', meaning: 'The tracker sends no angles, so it is taken to obey.' },
};

function pointing({ look, targetCount }: WatchedSensor, tilts: boolean): string {
  const { bearingDeg, elevationDeg, fieldOfViewDeg } = look;
  if (bearingDeg === null) return '';
  const tilt =
    tilts && elevationDeg !== null && `${Math.abs(elevationDeg).toFixed(1)}° ${elevationDeg < 0 ? 'down' : 'up'}`;
  const contents = fieldOfViewDeg
    ? `needs a ${fieldOfViewDeg.toFixed(1)}° picture`
    : targetCount > 1 && `${targetCount} in the beam`;
  return [contents, `${bearingDeg.toFixed(1)}°`, tilt].filter(Boolean).join(' · ');
}

/** What its looks bring, and whether it goes where it is sent. */
function Results({ sensor, passive }: { sensor: WatchedSensor; passive?: boolean }): JSX.Element | null {
  const { hitRate, fault, camera, falseTracksPerLook } = sensor;
  const drive = sensor.drive && DRIVES[sensor.drive];
  const tone = fault === 'sensor-silent' ? 'bad' : hitsTooSeldom(sensor) ? 'warn' : '';
  if (camera && !drive) return null;
  return (
    <p class="results">
      {hitRate ? (
        <span class={tone} title={`Of its last ${counted(hitRate.looks, 'look')} at tracks`}>
          Hit rate <b>{formatShare(hitRate.measured)}</b>, expected {formatShare(hitRate.expected)}
        </span>
      ) : (
        <span>{camera || passive ? 'No detections are expected' : 'No hit rate yet'}</span>
      )}
      {!!falseTracksPerLook && <span>{Number(falseTracksPerLook.toPrecision(2))} false tracks a look</span>}
      {drive && (
        <span class={drive.tone} title={drive.meaning}>
          {drive.text}
        </span>
      )}
    </p>
  );
}

/** Its fault if it has failed, and otherwise why it looks where it does. */
function Note({ sensor }: { sensor: WatchedSensor }): JSX.Element | null {
  if (hasFailed(sensor)) return <span class="error">✕ {SENSOR_FAULTS[sensor.fault!]}</span>;
  if (!sensor.available || sensor.array || sensor.look.why === 'none') return null;
  return (
    <span class="badge" title="The claim that won this look">
      why: {sensor.look.why}
    </span>
  );
}

function TimeByPurpose({ shares }: Pick<WatchedSensor, 'shares'>): JSX.Element {
  const spent = PURPOSES.filter((purpose) => shares[purpose] > 0);
  return (
    <>
      <div class="split">
        {spent.map((purpose) => (
          <i key={purpose} class={purpose} style={{ flexGrow: shares[purpose] }} />
        ))}
      </div>
      <ul class="legend" aria-label="Time by purpose">
        {spent.map((purpose) => (
          <li key={purpose}>
            <i class={`swatch ${purpose}`} />
            {purpose} {formatShare(shares[purpose])}
          </li>
        ))}
      </ul>
    </>
  );
}

interface Props {
  frame: WatchFrame;
  tracks: ShownTrack[];
  site: Site;
  operate: Operate;
  selected?: TrackId;
}

/** What each sensor is about to do, what its looks have brought, and what it has lately spent its time on. */
export function SensorsPanel({ frame, tracks, site, operate, selected }: Props): JSX.Element | null {
  if (!frame.sensors) return null;
  return (
    <section class="panel sensors" aria-label="Sensors" tabIndex={0}>
      {frame.sensors.map((sensor) => {
        const words = lookInWords(sensor, frame, tracks, site);
        const radar = site.sensors.find(({ id }) => id === sensor.id)?.radar;
        const isPencil = radar?.beamHeightDeg !== undefined;
        return (
          <div class="sensor" key={sensor.id}>
            <h2>
              <bdi title={sensor.id}>{sensorName(frame.sensors!, sensor.id)}</bdi>
              <Note sensor={sensor} />
              <small>{!sensor.array && pointing(sensor, isPencil)}</small>
            </h2>
            <p class={`doing ${sensor.look.purpose}`} title={words}>
              {words}
            </p>
            {sensor.camera && <CameraControls sensor={sensor} frame={frame} operate={operate} />}
            {sensor.array && <ArrayTick array={sensor.array} radar={radar} />}
            <Results sensor={sensor} passive={frame.health.passive} />
            <TimeByPurpose shares={sensor.shares} />
            {isPencil && <SideView sensor={sensor} radar={radar} site={site} tracks={tracks} selected={selected} />}
          </div>
        );
      })}
    </section>
  );
}
