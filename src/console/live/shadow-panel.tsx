import type { JSX } from 'preact';
import type { ShadowTotal } from '../../wire/schemas/shadow.js';
import { counted, formatShare } from '../format.js';
import './reasons.css';

function summary({ ticks, agreement, adviceWorth, lookWorth }: ShadowTotal): string {
  const agreed = `agreed on ${formatShare(agreement)} of ${counted(ticks, 'tick')}`;
  return adviceWorth > 0 ? `${agreed}; your looks had ${formatShare(lookWorth / adviceWorth)} of our worth` : agreed;
}

/** How another scheduler's looks have compared with the advice. */
export function ShadowPanel({ totals }: { totals: ShadowTotal[] }): JSX.Element {
  return (
    <section class="panel shadow" aria-label="Shadow">
      <h2>In shadow: the looks shown are advice</h2>
      {totals.length === 0 && <p>No sensor has said where it really looked.</p>}
      {totals.map((total) => (
        <p key={total.sensor}>
          <b>
            <bdi>{total.sensor}</bdi>
          </b>{' '}
          {summary(total)}
        </p>
      ))}
      <p class="hint">Worth is the service's own measure, and not true error.</p>
    </section>
  );
}
