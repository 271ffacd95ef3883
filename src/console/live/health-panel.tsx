import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MissionStatus } from '../../wire/schemas/mission-status.js';
import type { WatchFrame } from '../../wire/schemas/watch.js';
import { counted, formatSeconds, shortId } from '../format.js';
import { findingsOf, type Finding, type Gauge } from './findings.js';

const FOLDED = 3;
const MARKS = { bad: '✕', warn: '△', past: '·' };

interface Reading {
  name: string;
  value: string;
  note?: string;
}

function readings({ health, trackCount }: WatchFrame, { config }: MissionStatus): Partial<Record<Gauge, Reading>> {
  const { tickRate, longestUnseen, outsideGoal, recent, troubles } = health;
  const rate = (perSecond: number): string => `${Number(perSecond.toPrecision(perSecond < 100 ? 2 : 3))}`;
  const rejected = troubles.reduce((sum, { kind, count }) => sum + (kind === 'rejection' ? count : 0), 0);
  return {
    rate: recent && {
      name: 'Ticks a second',
      value: tickRate === undefined ? '–' : rate(tickRate),
      note: `of ${rate(1 / config.radar!.tickSeconds!)}`,
    },
    rejected: { name: 'Rejected updates', value: rejected.toLocaleString('en') },
    unseen: longestUnseen && {
      name: 'Longest unseen',
      value: formatSeconds(longestUnseen.seconds),
      note: shortId(longestUnseen.id),
    },
    goal:
      outsideGoal === undefined
        ? undefined
        : { name: 'Outside goal', value: `${outsideGoal}`, note: `of ${trackCount}` },
    dwells: recent && { name: 'Dwells at max-ticks', value: `${recent.maxTicks}`, note: `of ${recent.dwells}` },
  };
}

function verdict(findings: Finding[]): { tone: string; text: string } {
  const present = findings.filter(({ tone }) => tone !== 'past');
  if (present.length === 0) {
    return findings.length > 0 ? { tone: '', text: '○ Nothing new' } : { tone: 'good', text: '✓ Healthy' };
  }
  const { tone } = present[0];
  return { tone, text: `${MARKS[tone]} ${counted(present.length, tone === 'bad' ? 'problem' : 'concern')}` };
}

interface Props {
  frame: WatchFrame;
  status: MissionStatus;
  /** Why the frame is out of date, if it is. */
  silence?: Finding;
}

/** Whether the loop works, and if not, why. It is green only when nothing is wrong and nothing has been. */
export function HealthPanel({ frame, status, silence }: Props): JSX.Element {
  const [unfolded, setUnfolded] = useState(false);
  const findings = [...(silence ? [silence] : []), ...findingsOf(frame, status)];
  findings.sort((a, b) => Number(b.tone === 'bad') - Number(a.tone === 'bad'));
  const { tone, text } = verdict(findings);
  return (
    <section class="panel health" aria-label="Health">
      <strong class={`verdict ${tone}`} role="status">
        {text}
      </strong>
      <dl>
        {Object.entries(readings(frame, status)).map(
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
          {findings.slice(0, unfolded ? undefined : FOLDED).map(({ tone, title, cause }, index) => (
            <li key={index} class={tone}>
              <b>
                {MARKS[tone]} {title}
              </b>{' '}
              {cause}
            </li>
          ))}
          {findings.length > FOLDED && (
            <li>
              <button class="link" onClick={() => setUnfolded(!unfolded)}>
                {unfolded ? 'Show fewer' : `Show ${findings.length - FOLDED} more`}
              </button>
            </li>
          )}
        </ul>
      )}
    </section>
  );
}
