import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { counted, formatSeconds, formatShare } from '../format.js';
import { nameAmong } from '../names.js';
import { findingsOf, hitsOf, type Finding, type Gauge } from './findings.js';
import { hasCameras } from './tracks.js';

/** So many findings are listed at first, or all the red ones if they are more. */
const FOLDED = 3;
const MARKS = { bad: '✕', warn: '△', past: '·', note: '·' };

interface Reading {
  name: string;
  value: string;
  note?: string;
}

function hitReading(frame: WatchFrame): Reading | undefined {
  const name = 'Hit rate';
  if (frame.health.passive) return { name, value: '–', note: 'a passive feed' };
  if (frame.health.detections === undefined) return undefined;
  const { looks, expected, measured } = hitsOf(frame);
  if (looks === 0) return { name: 'Detections', value: frame.health.detections.toLocaleString('en') };
  return { name, value: formatShare(measured / looks), note: `expected ${formatShare(expected / looks)}` };
}

function readings({ frame, status: { config }, silence }: Props): Partial<Record<Gauge, Reading>> {
  const { health, trackCount, tracks, strategy } = frame;
  const { longestUnseen, outsideGoal, recent, troubles } = health;
  const rate = (perSecond: number): string => `${Number(perSecond.toPrecision(perSecond < 100 ? 2 : 3))}`;
  const tickRate = !silence ? health.tickRate : silence.gauge === 'rate' ? 0 : undefined;
  const rejected = troubles.reduce((sum, { kind, count }) => sum + (kind === 'rejection' ? count : 0), 0);
  const part = (name: string, count: number, of: number): Reading => ({ name, value: `${count}`, note: `of ${of}` });
  const shown = tracks.filter(({ shownSecondsAgo }) => shownSecondsAgo !== undefined);
  return {
    rate: recent && {
      name: 'Ticks a second',
      value: tickRate === undefined ? '–' : rate(tickRate),
      note: `of ${rate(1 / config.radar!.tickSeconds!)}`,
    },
    hits: hitReading(frame),
    shown: hasCameras(frame) ? part('Tracks shown', shown.length, tracks.length) : undefined,
    rejected: { name: 'Rejected updates', value: rejected.toLocaleString('en') },
    unseen: longestUnseen && {
      name: 'Longest unseen',
      value: formatSeconds(longestUnseen.seconds),
      note: nameAmong(tracks, longestUnseen.id),
    },
    goal: outsideGoal === undefined ? undefined : part('Outside goal', outsideGoal, trackCount),
    dwells: recent && strategy !== 'revisit' ? part('Dwells at max-ticks', recent.maxTicks, recent.dwells) : undefined,
  };
}

function verdict(findings: Finding[], { frame: { health }, silence }: Props): { tone: string; text: string } {
  if (silence?.tone === 'note') return { tone: '', text: '○ Stopped' };
  const count = (wanted: Finding['tone']): number => findings.filter(({ tone }) => tone === wanted).length;
  if (count('bad')) return { tone: 'bad', text: `✕ ${counted(count('bad'), 'problem')}` };
  if (count('warn')) return { tone: 'warn', text: `△ ${counted(count('warn'), 'concern')}` };
  if (health.detections === 0) return { tone: '', text: '○ No detection yet' };
  return count('past') ? { tone: '', text: '○ Nothing new' } : { tone: 'good', text: '✓ Healthy' };
}

interface Props {
  frame: WatchFrame;
  status: MissionStatus;
  /** Why the frame is out of date, if it is. */
  silence?: Finding;
}

/** Whether the loop works, and if not, why. It is green only when it brings results, and nothing has been wrong. */
export function HealthPanel(props: Props): JSX.Element {
  const { frame, status, silence } = props;
  const [unfolded, setUnfolded] = useState(false);
  // What was wrong with a simulation that has ended is past.
  const found = findingsOf(frame, status).map((one): Finding =>
    silence?.tone === 'note' ? { ...one, tone: 'past' } : one,
  );
  const findings = silence ? [silence, ...found] : found;
  const folded = Math.max(FOLDED, findings.filter(({ tone }) => tone === 'bad').length);
  const { tone, text } = verdict(findings, props);
  return (
    <section class="panel health" aria-label="Health">
      <strong class={`verdict ${tone}`} role="status">
        {text}
      </strong>
      <dl>
        {Object.entries(readings(props)).map(
          ([gauge, reading]) =>
            reading && (
              <div key={gauge} class={findings.find((finding) => finding.gauge === gauge)?.tone}>
                <dt>{reading.name}</dt>
                <dd>
                  {reading.value} <bdi>{reading.note}</bdi>
                </dd>
              </div>
            ),
        )}
      </dl>
      {findings.length > 0 && (
        <ul>
          {findings.slice(0, unfolded ? undefined : folded).map(({ tone, title, cause, code, count = 1 }, index) => (
            <li key={index} class={tone}>
              <b>
                {MARKS[tone]} {title}
              </b>{' '}
              {cause}{' '}
              {code && (
                <code>
                  {code}
                  {count > 1 && ` ×${count.toLocaleString('en')}`}
                </code>
              )}
            </li>
          ))}
          {findings.length > folded && (
            <li>
              <button class="link" onClick={() => setUnfolded(!unfolded)}>
                {unfolded ? 'Show fewer' : `Show ${findings.length - folded} more`}
              </button>
            </li>
          )}
        </ul>
      )}
    </section>
  );
}
