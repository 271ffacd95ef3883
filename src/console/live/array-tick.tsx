import type { JSX } from 'preact';
import type { RadarSettings } from '../../model/mission.js';
import { formatShare } from '../format.js';
import './array-tick.css';
import { inMilliseconds, type WatchedArray } from './array-words.js';

/** The coming tick from left to right, as far as its share or its last look, with a bar for each look. */
export function ArrayTick({ array, radar }: { array: WatchedArray; radar?: Partial<RadarSettings> }): JSX.Element {
  const { looks, share } = array;
  const [tickSeconds, overhead] = [radar?.tickSeconds ?? 0.1, radar?.array?.overheadSeconds ?? 0];
  const last = looks.at(-1);
  const span = Math.max(share * tickSeconds, last ? last.startSeconds + last.seconds + overhead : 0) || tickSeconds;
  const percent = (seconds: number): string => `${(100 * seconds) / span}%`;
  return (
    <figure class="array-tick">
      <div role="img" aria-label="The looks of the coming tick">
        {looks.map(({ purpose, why, bearingDeg, startSeconds, seconds, mode, target }, n) => (
          <i
            key={n}
            class={purpose}
            style={{ left: percent(startSeconds), width: percent(seconds) }}
            title={[target ?? purpose, `${bearingDeg.toFixed(1)}°`, mode ?? inMilliseconds(seconds), why].join(' · ')}
          />
        ))}
      </div>
      <figcaption class="hint">
        <small>Its share is {formatShare(share)} of the tick</small>
        <small>{inMilliseconds(span)}</small>
      </figcaption>
    </figure>
  );
}
