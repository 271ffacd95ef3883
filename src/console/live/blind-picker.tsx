import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { formatLength } from '../format.js';
import { hasBlindGround, type BlindQuery } from '../map/blind.js';
import type { PlacedSensor } from '../map/draw-sensors.js';
import type { Site } from '../map/site.js';

/** Metres above the ground. */
const HEIGHTS = [0, 10, 30, 100, 300, 1000, 3000, 10_000];

/** Whose blind ground the map shades, and the legend's entry that chooses it. There is none where nothing hides. */
export function useBlindPicker(site: Site, sensors: PlacedSensor[]): [BlindQuery | undefined, JSX.Element | null] {
  const [whose, setWhose] = useState('');
  const [height, setHeight] = useState('0');
  if (!sensors.some((sensor) => hasBlindGround(site, sensor))) return [undefined, null];
  const one = sensors.filter(({ id }) => id === whose);
  const chosen = one.length > 0 ? one : sensors.filter(({ live }) => live?.available !== false);
  const picker = (
    <li>
      <i class="swatch hatched" /> out of sight
      {sensors.length > 1 && (
        <select
          aria-label="Out of sight of"
          value={whose}
          onChange={({ currentTarget }) => setWhose(currentTarget.value)}
        >
          <option value="">of all</option>
          {sensors.map(({ id, name }) => (
            <option key={id} value={id}>
              of {name}
            </option>
          ))}
        </select>
      )}
      <select
        aria-label="Out of sight at"
        value={height}
        onChange={({ currentTarget }) => setHeight(currentTarget.value)}
      >
        {HEIGHTS.map((metres) => (
          <option key={metres} value={metres}>
            {metres === 0 ? 'on the ground' : `${formatLength(metres)} up`}
          </option>
        ))}
        <option value="">not drawn</option>
      </select>
    </li>
  );
  return [height === '' ? undefined : { sensors: chosen, height: Number(height) }, picker];
}
